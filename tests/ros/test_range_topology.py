"""range_topology against rclpy, alone and with the real selector."""

import math

import pytest
from diagnostic_msgs.msg import DiagnosticStatus
from formation_client import Robots, heard
from leader_selection.msg import Controllability, LeaderAssignment, RobotReport, Topology
from rosgraph_msgs.msg import Clock
from support import LATCHED
from visualization_msgs.msg import Marker, MarkerArray

LINE = {"a": (0, 0), "b": (1, 0), "c": (2, 0)}
LINE_LINKS = {"a": ["b"], "b": ["a", "c"], "c": ["b"]}


def start(ros, **parameters):
    # A loaded machine can keep the test from publishing for a second or more.
    return ros.start("range_topology", {"range": 1.2, "odometry_timeout": 5.0, **parameters})


def wait_for_status(ros, level, text):
    ros.wait_for_status("range_topology: links", lambda s: s.level == level and text in s.message)


def test_robots_are_found_from_their_topics_and_get_leaders(ros):
    ros.start("leader_selector")
    start(ros, odometry_topic="{robot}/odom")
    wait_for_status(ros, DiagnosticStatus.WARN, "No odometry on /{robot}/odom")
    Robots(ros, LINE, topic="/{robot}/odom")
    Robots(ros, {"other": (3, 0)}, topic="/elsewhere/{robot}/odom")
    assignments = ros.subscribe(LeaderAssignment, "leaders", LATCHED)
    assignments.wait_for(lambda it: (len(it.leaders), len(it.followers)) == (1, 2) and it.satisfied)
    assert heard(ros.subscribe(Topology, "topology").wait_for()) == LINE_LINKS


def test_a_robot_whose_odometry_stops_leaves_every_coupling_in_one_message(ros):
    start(ros, robots=list(LINE))
    robots, topology = Robots(ros, LINE), ros.subscribe(Topology, "topology")
    topology.wait_for(lambda it: heard(it) == LINE_LINKS)
    del robots.places["b"]
    changed = topology.wait_for(lambda it: heard(it) != LINE_LINKS)
    assert heard(changed) == {"a": [], "c": []}
    assert [report.robot_id for report in changed.robots if report.leaving] == ["b"]
    wait_for_status(ros, DiagnosticStatus.WARN, "No odometry from b")


@pytest.mark.parametrize(
    ("frame", "error"), [("{}/odom", "set origins.b"), ("odom", "a and b coincide")]
)
def test_odometry_that_starts_at_each_robots_own_zero_needs_origins(ros, frame, error):
    robots = Robots(ros, dict.fromkeys(LINE, (0, 0)))
    robots.frames = {robot: frame.format(robot) for robot in LINE}
    topology = ros.subscribe(Topology, "topology")
    node = start(ros, robots=["a", "b"])
    wait_for_status(ros, DiagnosticStatus.ERROR, error)
    assert node.stop() == 0
    assert not topology.messages

    start(ros, origins={robot: [x, y, 0, 0] for robot, (x, y) in LINE.items()})
    topology.wait_for(lambda it: heard(it) == LINE_LINKS)


def test_a_shared_frame_called_odom_is_doubted(ros):
    Robots(ros, LINE).frames = dict.fromkeys(LINE, "odom")
    start(ros, robots=list(LINE))
    wait_for_status(ros, DiagnosticStatus.WARN, "All robots call their frame odom")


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
        ({"weights": "bearing", "state_dimension": 1}, "must be 2 or 3"),
    ],
)
def test_a_bad_parameter_is_named(ros, parameters, cause):
    node = ros.start("range_topology", parameters, wait=False)
    assert node.wait_for_exit() == 2
    assert cause in node.output()


def test_nobody_times_out_in_a_pause_and_a_reset_forgets_held_links(ros):
    start(ros, robots=["a", "b"], use_sim_time=True, odometry_timeout=0.5, hysteresis=0.5)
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
    assert heard(topology.wait_for(lambda it: it.header.stamp.sec == 0)) == {"a": [], "b": []}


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
