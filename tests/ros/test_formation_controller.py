"""formation_controller against rclpy, which plays the robots and the selector."""

import math
import signal

import pytest
from diagnostic_msgs.msg import DiagnosticStatus
from formation_client import Robots
from geometry_msgs.msg import Twist, TwistStamped
from leader_selection.msg import (
    Coupling,
    FollowList,
    FollowPlan,
    LeaderAssignment,
    PlanReceipt,
    RobotReport,
    Topology,
)
from nav_msgs.msg import Odometry
from rosgraph_msgs.msg import Clock
from support import BEST_EFFORT, LATCHED


class Pair:
    """a leads towards a far goal. b hears a, and is 0.1 m to the left of its place."""

    def __init__(self, ros, listening="ab", **parameters):
        defaults = {"robots": ["a", "b"], "goal": [100, 0], "max_speed": 0.5}
        self.node = ros.start("formation_controller", defaults | parameters)
        self.robots = Robots(ros, {"a": (0, 0), "b": (1, 0.1)})
        self.commands = {id: ros.subscribe(Twist, f"/model/{id}/cmd_vel") for id in listening}
        self.coupling = Coupling(neighbor="a")
        topology = ros.publisher(Topology, "topology")
        ros.repeat(0.1, lambda: topology.publish(self._topology()))
        leaders = ros.publisher(LeaderAssignment, "leaders", LATCHED)
        self.assignment = LeaderAssignment(leaders=["a"], followers=["b"], satisfied=True)
        self.selector = ros.repeat(0.1, lambda: leaders.publish(self.assignment))

    def _topology(self):
        follower = RobotReport(robot_id="b", couplings=[self.coupling])
        return Topology(robots=[RobotReport(robot_id="a"), follower])

    def expect(self, robot, x, y):
        commands = self.commands[robot]
        commands.clear()
        commands.wait_for(lambda it: (it.linear.x, it.linear.y) == pytest.approx((x, y)))


def wait_for_status(ros, text):
    return ros.wait_for_status("formation_controller: control", lambda it: text in it.message)


def test_commands_follow_the_role_the_speed_limit_and_the_robots_heading(ros):
    pair = Pair(ros)
    pair.expect("a", 0.5, 0)
    pair.expect("b", 0, -0.2)
    pair.robots.facing["a"] = (math.sqrt(0.5), math.sqrt(0.5))
    pair.expect("a", 0, -0.5)
    assert "two numbers" in pair.node.set_parameter("goal", [1.0]).reason
    assert pair.node.set_parameter("goal", [0.0, 9.0]).successful
    pair.expect("a", 0.5, 0)


def test_stale_odometry_and_a_stale_assignment_each_stop_a_robot(ros):
    pair = Pair(ros)
    pair.expect("b", 0, -0.2)
    del pair.robots.places["b"]
    wait_for_status(ros, "Stopped: b (no fresh odometry)")
    pair.expect("b", 0, 0)
    pair.expect("a", 0.5, 0)
    pair.selector.cancel()
    wait_for_status(ros, "a (no fresh assignment)")
    pair.expect("a", 0, 0)


def test_a_stale_proof_is_flown_on_and_without_one_only_followers_move(ros):
    pair = Pair(ros)
    pair.assignment.stale = True
    pair.expect("a", 0.5, 0)
    pair.assignment.satisfied = False
    wait_for_status(ros, "a (leaders hold still")
    pair.expect("a", 0, 0)
    pair.expect("b", 0, -0.2)


def test_a_plan_is_obeyed_and_confirmed_and_outlasts_the_selector(ros):
    pair, receipts = Pair(ros), ros.subscribe(PlanReceipt, "plan_receipts")
    receipts.wait_for(lambda it: it == PlanReceipt(robot_id="b", follows_all=True))
    pair.expect("b", 0, -0.2)

    plans = ros.publisher(FollowPlan, "follow_plan", LATCHED)
    only_c = [FollowList(robot_id="b", follow=["c"])]
    plans.publish(FollowPlan(run_id="x", revision=7, robots=only_c))
    confirmed = PlanReceipt(robot_id="b", run_id="x", revision=7, follow=["c"])
    receipts.wait_for(lambda it: it == confirmed)
    receipts.wait_for(lambda it: (it.robot_id, it.revision, it.follows_all) == ("a", 7, True))
    pair.expect("b", 0, 0)

    pair.selector.cancel()
    wait_for_status(ros, "no fresh assignment")
    receipts.clear()
    assert receipts.wait_for(lambda it: it.robot_id == "b") == confirmed

    pair.selector.reset()
    plans.publish(FollowPlan(run_id="y", revision=1))
    receipts.wait_for(lambda it: (it.robot_id, it.run_id, it.follows_all) == ("b", "y", True))
    pair.expect("b", 0, -0.2)


def test_a_weight_that_it_cannot_read_stops_that_robot(ros):
    pair = Pair(ros)
    pair.coupling.coefficients = [1.0, 0.0]
    wait_for_status(ros, "b (a weight that is not")
    pair.expect("b", 0, 0)


def test_commands_take_the_subscribers_type_and_the_row_warns_until_there_is_one(ros):
    pair = Pair(ros, listening="a", command_frame="world")
    pair.robots.facing["b"] = (math.sqrt(0.5), math.sqrt(0.5))
    assert (
        wait_for_status(ros, "Nobody subscribes to the commands of b").level
        == DiagnosticStatus.WARN
    )
    stamped = ros.subscribe(TwistStamped, "/model/b/cmd_vel", BEST_EFFORT)
    command = stamped.wait_for(lambda it: it.twist.linear.y == pytest.approx(-0.2))
    assert command.header.frame_id == "world"
    assert command.header.stamp.sec > 0
    pair.expect("a", 0.5, 0)
    assert wait_for_status(ros, "Driving 2 robots").level == DiagnosticStatus.OK


@pytest.mark.parametrize(
    ("base", "stamped", "tolerance"),
    [({"drive": "differential"}, True, 0.12), ({"command_frame": "world"}, False, 0.05)],
    ids=["differential", "world"],
)
def test_the_closed_loop_arrives(ros, base, stamped, tolerance):
    fleet = {"robots": ["a", "b", "c"], "use_sim_time": True}
    ros.start("leader_selector", {"use_sim_time": True})
    ros.start("range_topology", fleet | {"range": 1.2, "hysteresis": 1.0})
    ros.start("formation_controller", fleet | base | {"goal": [-1, 1]})
    ros.start("sim_fleet", fleet | base | {"stamped_commands": stamped, "real_time_factor": 4})
    places = {"a": (-1, 1), "b": (0, 1), "c": (-1, 2)}
    tracks = {id: ros.subscribe(Odometry, f"/model/{id}/odometry", BEST_EFFORT) for id in places}

    def has_arrived(robot):
        at = [it.pose.pose.position for it in tracks[robot].messages[-1:]]
        return at and math.dist((at[0].x, at[0].y), places[robot]) < tolerance

    ros.wait_until(lambda: all(map(has_arrived, places)), "the formation to arrive")
    moves_sideways = any(it.twist.twist.linear.y for it in tracks["a"].messages)
    assert moves_sideways == ("drive" not in base)


def test_the_defaults_survive_ten_minutes_at_a_quarter_of_messages_lost(ros):
    nodes = ["range_topology", "formation_controller", "leader_selector"]
    links, control, selector = (
        ros.start(name, {"robots": ["a"]} if name == "formation_controller" else None).get_parameter
        for name in nodes
    )

    def lapses(rate, timeout):
        """For one robot: a message arrives, and all that follow within the timeout are lost."""
        return 600 * rate * 0.75 * 0.25 ** math.floor(rate * timeout)

    per_robot = [
        lapses(10, links("odometry_timeout")),
        lapses(15, control("odometry_timeout")),
        lapses(links("rate"), selector("robot_timeout")),  # reports, and a receipt with each
        lapses(links("rate"), control("assignment_timeout")),
        lapses(1 / selector("heartbeat"), control("assignment_timeout")),
        lapses(control("rate"), 0.5),  # a base that stops after 0.5 s
    ]
    assert sum(per_robot) < 1e-3


@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGHUP])
def test_the_last_command_is_a_stop(ros, ending):
    # With time to spare, only the shutdown can cause a stop.
    pair = Pair(ros, odometry_timeout=600, assignment_timeout=600)
    pair.expect("a", 0.5, 0)
    assert pair.node.stop(ending) == 0
    pair.commands["a"].wait_for(lambda it: it == Twist())


def test_a_clock_that_dies_stops_the_robots(ros):
    pair = Pair(ros, use_sim_time=True)
    clock, time = ros.publisher(Clock, "/clock"), Clock()

    def tick():
        time.clock.sec, time.clock.nanosec = divmod(next(nanoseconds), 10**9)
        clock.publish(time)

    nanoseconds = iter(range(0, 10**13, 50_000_000))
    ticking = ros.repeat(0.05, tick)
    pair.expect("a", 0.5, 0)
    ticking.cancel()
    pair.expect("a", 0, 0)
