"""What depends on DDS, signals and the clock topic."""

import itertools
import random
import signal
import time

import pytest
from builtin_interfaces.msg import Time
from leader_selection.msg import Controllability, LeaderAssignment, Topology
from rosgraph_msgs.msg import Clock
from selector_client import OK, WARN, Selector, both_ways, line, report, reports, size
from std_msgs.msg import Header
from support import BEST_EFFORT, LATCHED, RELIABLE, values

SLOW_FLEET = 1500


def hard_network(size):
    """No search proves the minimum of a large random graph in a test's lifetime."""
    robots = [f"r{robot}" for robot in range(size)]
    links = set()
    for seed in range(3):
        random.Random(seed).shuffle(robots)
        links |= {tuple(sorted(pair)) for pair in itertools.pairwise(robots)}
    return reports(both_ways(sorted(links)))


def start_slow_solve(ros):
    """`nominal` takes seconds at its largest size, if each direction has a gain of its own."""
    selector = Selector(ros, guarantee="nominal", reliability="reliable", keep_leaders=False)
    selector.send(report("r0"))
    selector.wait_for_leaders("r0")
    robots, gains = hard_network(SLOW_FLEET), random.Random(1)
    for coupling in (coupling for robot in robots for coupling in robot.couplings):
        coupling.coefficients = [gains.uniform(0.5, 2.0)]
    selector.send(*robots)
    selector.wait_for_row("leaders", WARN, "Solve is slow")
    return selector


class Simulator:
    """Repeats one time on /clock, as a paused simulator does."""

    def __init__(self, ros, seconds):
        self.seconds = seconds
        publisher = ros.publisher(Clock, "/clock")
        ros.repeat(0.02, lambda: publisher.publish(Clock(clock=Time(sec=self.seconds))))

    def jump_to(self, seconds, selector):
        self.seconds = seconds
        return selector.assignments.wait_for(lambda it: it.header.stamp.sec == seconds)


def test_a_thousand_robots_report_in_the_same_instant(ros):
    selector = Selector(ros, reliability="reliable")
    for robot in reports(line(1000)):
        selector.send(robot)
    assert selector.wait_for_size(1000).satisfied


@pytest.mark.parametrize("reliability", ["reliable", "best_effort"])
def test_a_burst_that_dds_delivers_while_the_node_is_busy_is_not_dropped(ros, reliability):
    selector = Selector(ros, reliability=reliability, settle_time=0.0)
    # Each of these keeps the node's thread busy for far longer than it takes to send.
    crowd = Topology(robots=[report(f"c{robot}") for robot in range(5000)])
    selector.publisher.publish(crowd)
    for robot in range(1000):
        selector.send(report(f"r{robot}"))
        if robot % 50 == 0:
            ros.spin_for(0.01)
    selector.wait_for_row("reports", OK, "Reporting: 6000 robots")


@pytest.mark.parametrize("stamp", [0, 2_000_000_000])
def test_a_silent_robot_is_dropped_by_arrival_and_never_by_stamp(ros, stamp):
    selector = Selector(ros, robot_timeout=2.0)
    header = Header(stamp=Time(sec=stamp))

    def send(robot):
        selector.publisher.publish(Topology(header=header, robots=[report(robot)]))

    ros.repeat(0.1, lambda: send("talker"))
    sent_at = time.monotonic()
    send("silent")
    selector.wait_for_leaders("silent", "talker")
    assert selector.wait_for_leaders("talker").demoted == ["silent"]
    assert time.monotonic() - sent_at >= 2.0


def test_a_leaving_robot_is_dropped_at_once(ros):
    selector = Selector(ros)
    selector.send(report("r1"), report("r2"))
    selector.wait_for_leaders("r1", "r2")
    selector.send(report("r1", leaving=True))
    selector.wait_for_leaders("r2")


def test_a_restarted_selector_keeps_leading_robots_and_has_a_new_run_id(ros):
    robots = reports(line(4))
    old = Selector(ros)
    old.send(*robots)
    before = old.wait_for_leaders("r1")
    assert old.node.stop() == 0

    robots[-1].leading = True
    new = Selector(ros, startup_wait=1.5)
    for robot in robots:
        new.send(robot)
    after = new.assignments.wait_for(lambda it: it.run_id != before.run_id)
    assert (after.leaders, after.reasons, after.revision) == (["r4"], ["kept"], 1)


def test_a_slow_solve_leaves_reports_diagnostics_and_parameters_served(ros):
    selector = start_slow_solve(ros)
    assert selector.assignments.wait_for(lambda it: it.stale).leaders == ["r0"]
    selector.wait_for_row("controllability", WARN, "Out of date")
    selector.send(report("newcomer"))
    selector.wait_for_row("reports", OK, f"Reporting: {SLOW_FLEET + 1} robots")
    assert selector.node.set_parameter("guarantee", "strong").successful
    assert selector.wait_for_size(SLOW_FLEET + 1).satisfied


def test_a_proven_set_goes_out_before_a_long_search_for_the_minimum(ros):
    selector = Selector(ros, reduce="minimum", time_limit=3600.0, keep_leaders=False)
    selector.send(*hard_network(300))
    first = selector.wait_for_size(300)
    assert first.satisfied and not first.proven_minimum

    # Each change gets its own answer, without waiting for the search before it.
    selector.send(report("newcomer"))
    assert selector.wait_for_size(301).satisfied


@pytest.mark.parametrize("signal_number", [signal.SIGINT, signal.SIGTERM])
def test_sigint_or_sigterm_exits_with_zero_even_during_a_slow_solve(ros, signal_number):
    assert start_slow_solve(ros).node.stop(signal_number) == 0


def test_simulated_time_never_starts_then_pauses_and_jumps_and_only_its_steady_run_counts(ros):
    selector = Selector(ros, use_sim_time=True, robot_timeout=0.5)
    selector.wait_for_row("setup", WARN, "No simulated time")
    selector.send(report("r1"))
    selector.wait_for_leaders("r1")

    simulator = Simulator(ros, 1000)
    ros.wait_for_status("leader_selector: setup", lambda it: "paused" in values(it)["clock"])
    assert selector.node.set_parameter("robot_timeout", 5).successful
    for seconds in [2000, 0, 1000]:
        simulator.jump_to(seconds, selector)
        assert selector.assignments.wait_for().leaders == ["r1"]
    assert not any(it.revision > 1 for it in selector.assignments.messages)

    def run_on():
        simulator.seconds += 1

    ros.repeat(0.1, run_on)
    assert selector.wait_for_size(0).demoted == ["r1"]


def test_the_heartbeat_sets_how_often_the_assignment_is_repeated(ros):
    selector = Selector(ros, heartbeat=60.0)
    selector.send(report("r1"))
    selector.wait_for_analysis(selector.wait_for_leaders("r1"))
    ros.spin_for(1.5)
    assert len(selector.assignments.messages) == 1
    assert selector.node.set_parameter("heartbeat", 0.05).successful
    ros.wait_until(lambda: len(selector.assignments.messages) > 20, "repeats")


def test_a_subscriber_that_joins_late_gets_the_present_assignment(ros):
    selector = Selector(ros)
    selector.send(report("r1"), report("r2", "r1"))
    selector.wait_for_analysis(selector.wait_for_leaders("r1"))

    # A repeat would be stamped after the subscription, so try until one is not.
    def is_latched():
        joined = ros.node.get_clock().now().to_msg()
        late = ros.subscribe(LeaderAssignment, "/leaders", LATCHED).wait_for()
        assert late.leaders == ["r1"]
        return (late.header.stamp.sec, late.header.stamp.nanosec) < (joined.sec, joined.nanosec)

    ros.wait_until(is_latched, "an assignment from before the subscription")
    assert ros.subscribe(Controllability, "/controllability", LATCHED).wait_for().strong


def test_the_assignment_and_the_diagnostics_are_repeated(ros):
    selector = Selector(ros)
    selector.send(report("r1"))
    for _ in range(3):
        assert selector.wait_for_leaders("r1").revision == 1
        selector.wait_for_row("leaders", OK, "Leading: r1")


@pytest.mark.parametrize("qos", [RELIABLE, BEST_EFFORT], ids=["reliable", "best_effort"])
def test_both_kinds_of_publisher_are_heard_by_default(ros, qos):
    selector = Selector(ros, qos=qos)
    ros.repeat(0.1, lambda: selector.send(report("r1")))
    selector.wait_for_leaders("r1")


def test_under_reliable_a_publisher_that_cannot_be_heard_is_named(ros):
    selector = Selector(ros, reliability="reliable")
    publisher = ros.publisher(Topology, "/topology", BEST_EFFORT, wait=False)
    selector.wait_for_row("reports", WARN, "Publisher cannot be heard: /test")
    ros.node.destroy_publisher(publisher)
    selector.wait_for_row("reports", WARN, "No robot has reported")


def test_two_fleets_in_two_namespaces_do_not_mix(ros):
    north, south = Selector(ros, "/north"), Selector(ros, "/south")
    north.send(report("n1"))
    south.send(report("s1"))
    for selector, robot in [(north, "n1"), (south, "s1")]:
        row = selector.wait_for_row("leaders", OK, f"Leading: {robot} (1 of 1)")
        assert row.name.startswith(row.hardware_id)
        selector.wait_for_leaders(robot)
        assert all(size(it) == 1 for it in selector.assignments.messages)
    assert len({row.name for it in ros.diagnostics.messages for row in it.status}) == 8
