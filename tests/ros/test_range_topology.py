"""range_topology against rclpy, alone and with the real selector."""

import math
import re
import signal

import pytest
import yaml
from diagnostic_msgs.msg import DiagnosticStatus
from formation_client import Robots, heard, satisfied, wait_for_links
from geometry_msgs.msg import PoseStamped, PoseWithCovarianceStamped
from leader_selection.msg import (
    Controllability,
    LeaderAssignment,
    PlanReceipt,
    RobotReport,
    Topology,
)
from rosgraph_msgs.msg import Clock
from std_msgs.msg import String
from support import BEST_EFFORT, LATCHED, ROOT
from tf2_msgs.msg import TFMessage
from visualization_msgs.msg import Marker, MarkerArray

LINE = {"a": (0, 0), "b": (1, 0), "c": (2, 0)}
LINE_LINKS = {"a": ["b"], "b": ["a", "c"], "c": ["b"]}


def start(ros, **parameters):
    # A loaded machine can keep the test from publishing for a second or more.
    return ros.start("range_topology", {"range": 1.2, "odometry_timeout": 5.0, **parameters})


def test_robots_are_found_from_their_topics_and_get_leaders(ros):
    ros.start("leader_selector")
    node = start(ros, odometry_topic="{robot}/odom")
    wait_for_links(ros, DiagnosticStatus.WARN, "No odometry on /{robot}/odom")
    Robots(ros, LINE, topic="/{robot}/odom")
    Robots(ros, {"other": (3, 0)}, topic="/elsewhere/{robot}/odom")
    assignments = ros.subscribe(LeaderAssignment, "leaders", LATCHED)
    assignments.wait_for(lambda it: (len(it.leaders), len(it.followers)) == (1, 2) and it.satisfied)
    topology = ros.subscribe(Topology, "topology")
    assert heard(topology.wait_for()) == LINE_LINKS

    assert node.set_parameter("roles.b", "leader").successful
    assert node.set_parameter("preferences.c", 3.0).successful
    assert not node.set_parameter("roles.a", "boss").successful
    assert not node.set_parameter("roles.", "leader").successful
    assert not node.set_parameter("origins.a", [0.0] * 4).successful
    topology.wait_for(lambda it: it.robots[2].preference == 3)
    assignments.wait_for(lambda it: "b" in it.leaders)


@pytest.mark.parametrize("named", [{}, {"robots": list(LINE)}], ids=["found", "named"])
def test_each_pose_type_is_taken_and_another_type_is_named(ros, named):
    Robots(ros, {"a": LINE["a"]})
    Robots(ros, {"b": LINE["b"]}, kind=PoseStamped, qos=BEST_EFFORT)
    wrong = ros.publisher(String, "/model/c/odometry", wait=False)
    start(ros, odometry_timeout=2.0, **named)
    wait_for_links(ros, DiagnosticStatus.WARN, "/model/c/odometry (std_msgs/msg/String)")
    ros.node.destroy_publisher(wrong)
    Robots(ros, {"c": LINE["c"]}, kind=PoseWithCovarianceStamped)
    ros.subscribe(Topology, "topology").wait_for(lambda it: heard(it) == LINE_LINKS)
    wait_for_links(ros, DiagnosticStatus.OK, "3 robots")


def test_a_robot_whose_odometry_stops_leaves_every_coupling_in_one_message(ros):
    start(ros, robots=list(LINE))
    robots, topology = Robots(ros, LINE), ros.subscribe(Topology, "topology")
    topology.wait_for(lambda it: heard(it) == LINE_LINKS)
    del robots.places["b"]
    changed = topology.wait_for(lambda it: heard(it) != LINE_LINKS)
    assert heard(changed) == {"a": [], "c": []}
    assert [report.robot_id for report in changed.robots if report.leaving] == ["b"]
    wait_for_links(ros, DiagnosticStatus.WARN, "No odometry from b")


@pytest.mark.parametrize(
    ("frame", "step", "cause", "remedy"),
    [
        ("{}/odom", 1.0, 'a (frame "a/odom" starts wherever', "origins"),
        ("odom", 1.0, 'a, b, c (each calls its frame "odom"', "frame"),
        ("map", 0.05, 'started in one spot of frame "map"', "origins"),
    ],
)
def test_frames_of_their_own_give_no_graph_until_the_advice_is_pasted(
    ros, tmp_path, frame, step, cause, remedy
):
    robots = Robots(ros, {robot: (x * step, y) for robot, (x, y) in LINE.items()})
    robots.frames = {robot: frame.format(robot) for robot in LINE}
    node = start(ros, robots=list(LINE), odometry_timeout=2.0)
    row = ros.wait_for_status(
        "range_topology: links", lambda it: cause in it.message and '"c": [' in it.message
    )
    assert row.level == DiagnosticStatus.ERROR
    topology = ros.subscribe(Topology, "topology")
    ros.spin_for(0.5)
    assert node.stop() == 0
    assert not any(heard(message) for message in topology.messages)

    [advice] = [it for it in re.findall("`(.*?)`", row.message) if f"{{{remedy}:" in it]
    for x, _ in LINE.values():
        advice = advice.replace("X, Y, Z, YAW", f"{x * (1 - step)}, 0.0, 0.0, 0.0", 1)
    (tmp_path / "pasted.yaml").write_text(advice)
    pasted = ["--params-file", tmp_path / "pasted.yaml"]
    ros.start("range_topology", {"range": 1.2}, arguments=pasted)
    topology.wait_for(lambda it: heard(it) == LINE_LINKS)


def test_a_short_glitch_is_not_seen_and_a_lasting_one_voids_the_claim_but_moves_no_role(ros):
    selector = ros.start("leader_selector")
    start(ros, robots=list(LINE), glitch_time=2.0)
    robots, assignments = Robots(ros, LINE), ros.subscribe(LeaderAssignment, "leaders", LATCHED)
    leaders = assignments.wait_for(lambda it: satisfied(it, 3)).leaders
    assignments.clear()
    for bad in [LINE["a"], (40, 0), (math.nan, 0)]:
        for place in (bad, LINE["c"]):
            robots.places["c"] = place
            ros.spin_for(0.35)
    assert assignments.messages and all(it.satisfied for it in assignments.messages)

    robots.places["c"] = LINE["a"]
    assignments.wait_for(lambda it: not it.satisfied)
    wait_for_links(ros, DiagnosticStatus.ERROR, "c (it coincides with a)")
    assert all(it.leaders == leaders and len(it.followers) == 2 for it in assignments.messages)

    # A selector that never heard these robots' good reports must claim nothing either.
    old_run = assignments.messages[-1].run_id
    selector.stop()
    ros.start("leader_selector")
    assert not assignments.wait_for(lambda it: it.run_id != old_run and it.leaders).satisfied
    robots.places["c"] = LINE["c"]
    assert assignments.wait_for(lambda it: satisfied(it, 3)).leaders == leaders


def test_a_stall_of_the_node_drops_no_robot(ros):
    node = start(ros, robots=list(LINE), odometry_timeout=2.0)
    robots, topology = Robots(ros, LINE), ros.subscribe(Topology, "topology")
    topology.wait_for(lambda it: heard(it) == LINE_LINKS)
    topology.clear()
    # With the robots silent too, no queued pose can hide a timeout.
    robots.places = {}
    ros.spin_for(0.2)
    node.process.send_signal(signal.SIGSTOP)
    ros.spin_for(2.5)
    node.process.send_signal(signal.SIGCONT)
    before = len(topology.messages)
    ros.wait_until(lambda: len(topology.messages) >= before + 3, "reports after the stall")
    assert all(heard(message) == LINE_LINKS for message in topology.messages[: before + 3])


def test_roles_preferences_and_the_radio_change_in_flight(ros):
    node = start(ros, robots=list(LINE), preferences={"c": 2})
    Robots(ros, LINE)
    assert node.set_parameter("roles.b", "follower").successful
    assert node.set_parameter("range", 2.5).successful
    assert not node.set_parameter("roles.a", "boss").successful
    topology = ros.subscribe(Topology, "topology")
    _, b, c = topology.wait_for(lambda it: heard(it).get("a") == ["b", "c"]).robots
    assert (b.role, c.role, c.preference) == (RobotReport.ROLE_FOLLOWER, RobotReport.ROLE_ANY, 2)


@pytest.mark.parametrize(
    ("parameters", "cause"),
    [
        ({"odometry_topic": "/odom"}, "`odometry_topic` must have {robot}"),
        ({"robots": ["a", "a"]}, "has a twice"),
        ({"robots": ["a-b"]}, "/model/a-b/odometry"),
        ({"robots": ["a"], "origins": {"b": [0, 0, 0, 0]}}, "`origins.b` is for a robot"),
        ({"origins": {"a": [1, 2]}}, "`origins.a` needs four"),
        ({"origins": [0, 0, 0, 0]}, "robot by robot"),
        ({"datum": [120, 45, 0]}, "`datum` is no place on Earth"),
        ({"weights": "bearing", "state_dimension": 1}, "must be 2 or 3"),
    ],
)
def test_a_bad_parameter_is_named(ros, parameters, cause):
    node = ros.start("range_topology", parameters, wait=False)
    assert node.wait_for_exit() == 2
    assert cause in node.output()


def test_nobody_times_out_in_a_pause_and_no_link_is_held_across_a_reset(ros):
    timing = {"use_sim_time": True, "odometry_timeout": 0.5, "glitch_time": 0.0}
    start(ros, robots=["a", "b"], hysteresis=0.5, **timing)
    robots, topology = Robots(ros, {"a": (0, 0), "b": (1, 0)}), ros.subscribe(Topology, "topology")
    clock, time = ros.publisher(Clock, "/clock"), Clock()
    time.clock.sec = 100
    ros.repeat(0.1, lambda: clock.publish(time))
    linked = {"a": ["b"], "b": ["a"]}
    topology.wait_for(lambda it: heard(it) == linked)

    del robots.places["b"]
    topology.clear()
    ros.wait_until(lambda: len(topology.messages) >= 3, "reports during the pause")
    assert all(heard(message) == linked for message in topology.messages)

    robots.places["b"] = (1.5, 0)
    time.clock.sec = 0
    topology.wait_for(lambda it: it.header.stamp.sec == 0 and heard(it) == {"a": [], "b": []})


def test_markers_tell_roles_links_and_robots_out_of_reach_apart(ros):
    # a and b hear each other, c hears b, and d is alone but may not lead.
    places = {"a": (0, 0), "b": (0.5, 0), "c": (1.5, 0), "d": (9, 0)}
    ros.start("leader_selector")
    start(ros, robots=list(places), nearest=1, roles={"a": "leader", "d": "follower"})
    Robots(ros, places)

    def xs(drawing, namespace):
        return [marker.pose.position.x for marker in drawing.markers if marker.ns == namespace]

    markers = ros.subscribe(MarkerArray, "markers")
    drawing = markers.wait_for(lambda it: xs(it, "out_of_reach") == [9])
    assert (xs(drawing, "leaders"), xs(drawing, "followers")) == ([0], [0.5, 1.5, 9])
    assert drawing.markers[0].action == Marker.DELETEALL
    assert {marker.header.frame_id for marker in drawing.markers} == {"world"}
    assert [marker.text for marker in drawing.markers if marker.ns == "labels"] == list(places)
    links = {m.type: [point.x for point in m.points] for m in drawing.markers if m.ns == "links"}
    assert links == {Marker.LINE_LIST: [0, 0.5], Marker.ARROW: [0.5, pytest.approx(1.3)]}

    view = yaml.safe_load((ROOT / "config" / "formation.rviz").read_text())
    [attached] = ros.subscribe(TFMessage, "/tf_static", LATCHED).wait_for().transforms
    assert attached.child_frame_id == view["Visualization Manager"]["Global Options"]["Fixed Frame"]
    assert (attached.header.frame_id, attached.transform.rotation.w) == ("world", 1)


def test_markers_tell_used_links_from_ignored_ones(ros):
    start(ros, robots=list(LINE))
    Robots(ros, LINE)
    markers, receipts = (
        ros.subscribe(MarkerArray, "markers"),
        ros.publisher(PlanReceipt, "plan_receipts"),
    )
    lists = [PlanReceipt(robot_id="b", follow=["a"]), PlanReceipt(robot_id="c")]
    ros.repeat(0.1, lambda: [receipts.publish(receipt) for receipt in lists])

    def links(drawing):
        return {it.ns: [point.x for point in it.points] for it in drawing.markers if it.points}

    markers.wait_for(lambda it: links(it) == {"links": [0, 1], "ignored_links": [1, 2]})
    for receipt in lists:
        receipt.follows_all = True
    markers.wait_for(lambda it: links(it) == {"links": [0, 1, 1, 2]})


def test_a_swarm_of_eight_with_bearings_needs_few_leaders_under_nominal(ros):
    corners = [
        (0, 0),
        (1.1, 0.2),
        (2, -0.1),
        (0.3, 1),
        (1.4, 1.2),
        (2.3, 0.8),
        (0.8, 2),
        (1.9, 2.1),
    ]
    places = {f"r{index}": corner for index, corner in enumerate(corners, 1)}
    ros.start("leader_selector", {"guarantee": "nominal", "state_dimension": 2})
    start(ros, robots=list(places), range=1.5, weights="bearing")
    Robots(ros, places)

    results = ros.subscribe(Controllability, "controllability", LATCHED)
    result = results.wait_for(lambda it: it.states == 16 and it.nominal_rank >= 0)
    print(f"leaders {result.leaders}, margin {result.margin}")
    assert (result.satisfied, result.nominal_rank, result.strong) == (True, 16, False)
    assert len(result.leaders) < 8
    assert result.margin > 1e-6
    a, b, c, d = ros.subscribe(Topology, "topology").wait_for().robots[0].couplings[0].matrix
    assert math.isclose(a + d, 1) and math.isclose(a * d, b * c) and b != 0


def test_a_seven_by_seven_lattice_gets_seven_leaders(ros):
    places = {f"cf{n + 1}": (0.5 * (n // 7), 0.5 * (n % 7)) for n in range(49)}
    ros.start("leader_selector", {"keep_leaders": False})
    start(ros, robots=list(places), range=0.6)
    Robots(ros, places)

    assignments = ros.subscribe(LeaderAssignment, "leaders", LATCHED)
    assignment = assignments.wait_for(lambda it: len(it.leaders) + len(it.followers) == 49)
    assert (len(assignment.leaders), assignment.satisfied) == (7, True)
    topology = ros.subscribe(Topology, "topology").wait_for()
    degrees = sorted(map(len, heard(topology).values()))
    assert degrees == [2] * 4 + [3] * 20 + [4] * 25
