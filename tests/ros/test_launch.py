"""The launch files start real nodes, with the parameters that the user meant."""

import math
import re

import pytest
from launching import plan_of, programs, start_ours
from leader_selection.msg import LeaderAssignment
from leader_selection_launch.plan import Command, Node, shared
from nav_msgs.msg import Odometry
from support import CASES, LATCHED

LAUNCH_FILES = sorted(path.name for path in shared("launch").glob("*.launch.py"))

# A value for every argument, so that every parameter that a file can set reaches a node.
EVERY_ARGUMENT = {
    "algorithm": "sbm",
    "drive": "differential",
    "file": CASES / "ring.yaml",
    "goal": "1,2",
    "guarantee": "symmetry",
    "headless": "true",
    "namespace": "blue",
    "odometry_topic": "{robot}/odom",
    "params_file": "",
    "range": 2,
    "robot_count": 3,
    "robots": "x,y,true",  # Unquoted, ROS reads the last two as booleans.
    "rviz": "true",
    "stack": "vrpn",
    "spawn_count": 2,
    "undirected": "false",
    "use_sim_time": "true",
}


@pytest.mark.parametrize("launch_file", LAUNCH_FILES)
def test_every_executable_and_parameter_exists_and_takes_its_value(ros, launch_file):
    names = [argument.name for argument in plan_of(launch_file).arguments()]
    planned = programs(launch_file, **{name: EVERY_ARGUMENT[name] for name in names})
    running = start_ours(ros, planned)
    assert running["leader_selector"].get_parameter("algorithm") == "sbm"
    for name, node in running.items():
        [given] = [it.parameters for it in planned if getattr(it, "executable", None) == name]
        assert {parameter: node.get_parameter(parameter) for parameter in given} == given


@pytest.mark.parametrize(
    ("right", "wrong", "complaint"),
    [
        ('"leader_selector":', '"leader_elector":', "no executable leader_elector"),
        ('"guarantee":', '"warranty":', "leader_selector has no parameter warranty"),
        ("leader_selector.yaml", "selector.yaml", "there is no file"),
    ],
)
def test_a_wrong_name_in_a_launch_file_is_caught(ros, tmp_path, right, wrong, complaint):
    broken = tmp_path / "broken.launch.py"
    broken.write_text(shared("launch", "selector.launch.py").read_text().replace(right, wrong))
    with pytest.raises((AssertionError, ValueError), match=complaint):
        start_ours(ros, programs(broken, guarantee="strong"))


@pytest.mark.parametrize(
    ("right", "wrong", "complaint"),
    [
        ("sim_fleet:", "simulator:", "no executable simulator"),
        ("hysteresis:", "slack:", "range_topology has no parameter slack"),
    ],
)
def test_a_wrong_name_in_a_parameter_file_is_caught(ros, tmp_path, right, wrong, complaint):
    broken = tmp_path / "broken.yaml"
    broken.write_text(shared("config", "formation.yaml").read_text().replace(right, wrong))
    with pytest.raises(AssertionError, match=complaint):
        start_ours(ros, programs("formation.launch.py", params_file=broken))


def test_only_an_argument_that_is_given_overrides_the_parameter_file(ros, tmp_path):
    params_file = tmp_path / "own.yaml"
    params_file.write_text(
        "/**: {ros__parameters: {use_sim_time: true}}\n"
        "leader_selector: {ros__parameters: {algorithm: pem, guarantee: nominal}}\n"
    )
    planned = programs("selector.launch.py", params_file=params_file, algorithm="gwls")
    selector = start_ours(ros, planned)["leader_selector"]
    assert selector.get_parameter("algorithm") == "gwls"
    assert selector.get_parameter("guarantee") == "nominal"
    assert selector.get_parameter("use_sim_time") is True


def test_a_network_file_gets_leaders_under_its_own_model(ros):
    planned = programs("network_file.launch.py", file=CASES / "double_integrator.yaml")
    start_ours(ros, planned)
    inbox = ros.subscribe(LeaderAssignment, "/leaders", LATCHED)
    assert len(inbox.wait_for(lambda it: it.satisfied).leaders) == 1


def test_odometry_alone_gets_leaders(ros):
    planned = programs("odometry.launch.py", odometry_topic="/{robot}/odom", range=5)
    start_ours(ros, planned)
    for robot, x in {"ant": 0.0, "bee": 4.0, "cat": 8.0}.items():
        odometry = Odometry()
        odometry.header.frame_id = "map"
        odometry.pose.pose.position.x = x
        publisher = ros.publisher(Odometry, f"/{robot}/odom", wait=False)
        ros.repeat(0.05, lambda it=odometry, to=publisher: to.publish(it))
    inbox = ros.subscribe(LeaderAssignment, "/leaders", LATCHED)
    line = inbox.wait_for(lambda it: it.satisfied and len(it.followers) == 2)
    assert line.leaders in (["ant"], ["cat"])


def test_the_built_in_formation_reaches_its_goal(ros):
    planned = programs("formation.launch.py", robot_count=4, goal="1,-1", namespace="blue")
    start_ours(ros, planned)
    inbox = ros.subscribe(LeaderAssignment, "/blue/leaders", LATCHED)
    inbox.wait_for(lambda it: it.satisfied and len(it.leaders) == len(it.followers) == 2)

    def in_place(odometry):
        position = odometry.pose.pose.position
        return math.dist((position.x, position.y), (2, 0)) < 0.1

    ros.subscribe(Odometry, "/model/r4/odometry").wait_for(in_place)


@pytest.mark.parametrize(
    ("launch_file", "arguments", "complaint"),
    [
        ("network_file.launch.py", {}, "give file:="),
        ("selector.launch.py", {"params_file": "absent.yaml"}, "there is no file"),
        ("selector.launch.py", {"use_sim_time": "yes"}, "use_sim_time:=yes: expected true or"),
        ("odometry.launch.py", {"range": "nan"}, "range:=nan: expected a number"),
        ("odometry.launch.py", {"stack": "px4"}, "stack:=px4: expected one of aerostack2, crazy"),
        ("formation.launch.py", {"goal": "1"}, "goal:=1: expected x,y"),
        ("gazebo.launch.py", {"robot_count": "0"}, "robot_count:=0: expected a whole number"),
        ("gazebo.launch.py", {"params_file": CASES / "ring.yaml"}, "give robot_count:=N"),
        ("gazebo.launch.py", {"params_file": shared("gazebo", "bridge.yaml")}, "no ROS parameter"),
    ],
)
def test_a_bad_argument_is_refused_by_name(launch_file, arguments, complaint):
    with pytest.raises(ValueError, match=re.escape(complaint)):
        programs(launch_file, **arguments)


def test_a_program_that_is_not_installed_is_named():
    with pytest.raises(FileNotFoundError, match="the command absent_tool is not installed"):
        Command(["absent_tool", "sim"]).require_installed()
    with pytest.raises(FileNotFoundError, match="the ROS package absent_pkg is not installed"):
        Node("bridge", package="absent_pkg").require_installed()
    Command(["sh"]).require_installed()
    Node("leader_selector").require_installed()
