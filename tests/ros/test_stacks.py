"""Each preset against stand-ins with that stack's topic names, types, QoS and frames.

In truth the robots stand 4 m apart in the order r2, r1, r3, which their own frames often hide.
With a range of 5 m, one robot at an end leads.
"""

import math
import re

import pytest
from formation_client import Robots, Tree, heard, satisfied
from geometry_msgs.msg import PoseStamped, Twist, TwistStamped
from launching import programs, start_ours
from leader_selection.msg import LeaderAssignment, Topology
from leader_selection_launch.plan import shared
from rclpy.qos import qos_profile_sensor_data as sensor_data
from sensor_msgs.msg import NavSatFix, NavSatStatus
from support import LATCHED, ROOT

TRUE_X = {"r1": 4, "r2": 0, "r3": 8}
PLACES = {robot: (x, 0) for robot, x in TRUE_X.items()}
LINKS = {"r1": ["r2", "r3"], "r2": ["r1"], "r3": ["r1"]}
METRES_PER_DEGREE_EAST = 78_847  # at 45 degrees north


def turtlebot3(ros):
    robots = Robots(ros, dict.fromkeys(TRUE_X, (1, 0)), "/{robot}/odom", qos=10)
    robots.frames = {robot: f"{robot}/odom" for robot in TRUE_X}
    Tree(ros, {f"{robot}/odom": ("map", x - 1, 0) for robot, x in TRUE_X.items()})


def turtlebot4(ros):
    robots = Robots(ros, dict.fromkeys(TRUE_X, (1, 0)), "/{robot}/odom", qos=sensor_data)
    robots.frames = dict.fromkeys(TRUE_X, "odom")
    for robot, x in TRUE_X.items():
        Tree(ros, {"odom": ("map", x - 1, 0)}, f"/{robot}/tf")


def nav2(ros):
    for robot, x in TRUE_X.items():
        moving = {"odom": ("map", x + 1, math.pi), "base_footprint": ("odom", 1, math.pi)}
        Tree(ros, moving, f"/{robot}/tf")
        Tree(ros, {"base_link": ("base_footprint", 0, 0)}, f"/{robot}/tf_static")


def mavros(ros):
    local = "/{robot}/mavros/local_position/pose"
    drones = Robots(ros, dict.fromkeys(TRUE_X, (0, 0)), local, PoseStamped, sensor_data)
    drones.frames = dict.fromkeys(TRUE_X, "map")
    fixes = {}
    for robot, x in TRUE_X.items():
        fix = NavSatFix(latitude=45.0, longitude=7 + x / METRES_PER_DEGREE_EAST, altitude=300.0)
        fix.header.frame_id, fix.status.status = "base_link", NavSatStatus.STATUS_FIX
        topic = f"/{robot}/mavros/global_position/global"
        publisher = ros.publisher(NavSatFix, topic, sensor_data, wait=False)
        ros.repeat(0.1, lambda it=fix, to=publisher: to.publish(it))
        fixes[robot] = fix
    return fixes


def crazyswarm2(ros):
    Robots(ros, PLACES, "/{robot}/pose", PoseStamped, qos=10)
    Tree(ros, {robot: ("world", x, 0) for robot, x in TRUE_X.items()})


def aerostack2(ros):
    drones = Robots(ros, PLACES, "/{robot}/self_localization/pose", PoseStamped, sensor_data)
    drones.frames = dict.fromkeys(TRUE_X, "earth")


def vrpn(ros):
    Robots(ros, PLACES, "/vrpn_mocap/{robot}/pose", PoseStamped, sensor_data)


# The preset, the stand-ins, and what the base subscribes to: topic, type, QoS and frame.
STACKS = [
    ("turtlebot", turtlebot3, ("cmd_vel", TwistStamped, 10, "base_link")),
    ("turtlebot", turtlebot4, None),
    ("nav2", nav2, ("cmd_vel", Twist, 10, None)),
    ("mavros", mavros, ("mavros/setpoint_velocity/cmd_vel", TwistStamped, sensor_data, "world")),
    ("crazyswarm2", crazyswarm2, None),
    ("aerostack2", aerostack2, ("motion_reference/twist", TwistStamped, sensor_data, "earth")),
    ("vrpn", vrpn, None),
]


def expect_right_leaders(ros):
    assignments = ros.subscribe(LeaderAssignment, "/leaders", LATCHED)
    proof = assignments.wait_for(lambda it: satisfied(it, 3) and len(it.leaders) == 1)
    assert proof.leaders in (["r2"], ["r3"])
    assert heard(ros.subscribe(Topology, "/topology").wait_for()) == LINKS
    return assignments


def test_every_preset_has_stand_ins():
    presets = {path.stem for path in shared("config", "stacks").iterdir()}
    assert presets == {stack for stack, _, _ in STACKS}


@pytest.mark.parametrize(
    ("stack", "stand_ins", "base"), STACKS, ids=[it[1].__name__ for it in STACKS]
)
def test_a_preset_gets_the_right_leaders_and_drives_the_base(ros, stack, stand_ins, base):
    stand_ins(ros)
    nodes = list(start_ours(ros, programs("odometry.launch.py", stack=stack)).values())
    expect_right_leaders(ros)
    if base:
        topic, kind, qos, frame = base
        commands = ros.subscribe(kind, f"/r1/{topic}", qos)
        # r1 is 1 m behind its place between the other two.
        mission = {"robots": list(TRUE_X), "offsets": [5, 0, 0, 0, 8, 0], "datum": [45, 7, 300]}
        preset = ["--params-file", shared("config", "stacks", f"{stack}.yaml")]
        nodes.append(ros.start("formation_controller", mission, arguments=preset))
        forward = commands.wait_for(lambda it: getattr(it, "twist", it).linear.x > 0.19)
        assert kind is Twist or forward.header.frame_id == frame
    for node in nodes:
        assert "parameter" not in node.output()


def test_no_fix_is_no_position_and_a_goal_needs_a_datum(ros):
    fixes = mavros(ros)
    start_ours(ros, programs("odometry.launch.py", stack="mavros", robots="r1,r2,r3"))
    assignments = expect_right_leaders(ros)
    fixes["r3"].status.status = NavSatStatus.STATUS_NO_FIX
    assignments.wait_for(lambda it: not it.satisfied)
    ros.wait_for_status("range_topology: links", lambda it: "r3 (there is no satel" in it.message)

    preset = ["--params-file", shared("config", "stacks", "mavros.yaml")]
    ros.start("formation_controller", {"robots": ["r1"]}, arguments=preset)
    ros.wait_for_status("formation_controller: control", lambda it: "`datum`" in it.message)


def test_the_guides_own_parameter_file_gives_leaders_and_no_warning(ros, tmp_path):
    guide = (ROOT / "docs" / "own-robots.md").read_text()
    [text] = [it for it in re.findall(r"```yaml\n(.*?)```", guide, re.DOTALL) if "origins" in it]
    (tmp_path / "fleet.yaml").write_text(text)
    robots = Robots(ros, {"alpha": (0, 0), "bravo": (0, 0)}, "/{robot}/odom")
    robots.frames = dict.fromkeys(robots.frames, "odom")
    arguments = {"odometry_topic": "/{robot}/odom", "params_file": tmp_path / "fleet.yaml"}
    nodes = start_ours(ros, programs("odometry.launch.py", **arguments))
    ros.subscribe(LeaderAssignment, "/leaders", LATCHED).wait_for(lambda it: satisfied(it, 2))
    ros.wait_for_status("range_topology: links", lambda it: it.level == it.OK)
    for node in nodes.values():
        assert "WARN" not in node.output()
