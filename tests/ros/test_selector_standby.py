"""Several selectors on one fleet, and a selector that dies or freezes."""

import signal

from leader_selection.msg import LeaderAssignment, SelectorStatus
from rclpy.duration import Duration
from rclpy.event_handler import SubscriptionEventCallbacks
from rclpy.qos import QoSProfile
from selector_client import OK, Selector, line, reports
from support import BEST_EFFORT, LATCHED


def fleet_with_spare(ros):
    """The leader is one that a selector would not choose by itself."""
    robots = reports(line(4))
    robots[-1].leading = True
    first = Selector(ros)
    ros.repeat(0.1, lambda: first.send(*robots))
    before = first.wait_for_leaders("r4")
    robots[-1].leading = False

    ros.start("leader_selector", name="spare")
    wait_until_standing_by(ros, "spare", "/leader_selector")
    ros.wait_for_status("spare: reports", lambda row: row.message == "Reporting: 4 robots")
    ros.wait_for_status(
        "leader_selector: setup", lambda row: any(it.value == "/spare" for it in row.values)
    )
    return first, before


def wait_until_standing_by(ros, name, speaker):
    expected = (OK, f"Standing by: {speaker} is active")
    ros.wait_for_status(f"{name}: leaders", lambda row: (row.level, row.message) == expected)


def test_a_spare_is_silent_until_the_selector_dies_and_then_keeps_its_leaders(ros):
    first, before = fleet_with_spare(ros)
    ros.spin_for(2.0)
    assert {it.run_id for it in first.assignments.messages} == {before.run_id}

    first.node.stop(signal.SIGKILL)
    after = first.assignments.wait_for(lambda it: it.run_id != before.run_id)
    assert (after.leaders, after.satisfied) == (["r4"], True)


def test_a_frozen_selector_stands_by_when_it_wakes_and_withdraws_what_it_latched(ros):
    first, before = fleet_with_spare(ros)
    first.node.process.send_signal(signal.SIGSTOP)
    try:
        heir = first.assignments.wait_for(lambda it: it.run_id != before.run_id)
    finally:
        first.node.process.send_signal(signal.SIGCONT)
    wait_until_standing_by(ros, "leader_selector", "/spare")

    late = ros.subscribe(LeaderAssignment, "/leaders", LATCHED)
    ros.wait_until(lambda: len(late.messages) >= 10, "ten assignments")
    assert {it.run_id for it in late.messages} == {heir.run_id}


def test_a_selector_yields_to_one_that_has_been_active_for_longer(ros):
    selector = Selector(ros)
    selector.send(*reports(line(3)))
    selector.wait_for_leaders("r1")

    publisher = ros.publisher(SelectorStatus, "/leaders/selectors", BEST_EFFORT)
    senior = SelectorStatus(run_id="x", node="/far", active=True, duration=1e6, leaders=["r3"])
    healed = ros.repeat(0.05, lambda: publisher.publish(senior))
    wait_until_standing_by(ros, "leader_selector", "/far")
    healed.cancel()
    selector.wait_for_leaders("r3")


def test_selectors_of_two_remapped_fleets_in_one_namespace_are_both_active(ros):
    first = Selector(ros)
    ros.start("leader_selector", name="other", arguments=["-r", "leaders:=other_leaders"])
    ros.repeat(0.1, lambda: first.send(*reports(line(3))))
    first.wait_for_leaders("r1")
    assert ros.subscribe(LeaderAssignment, "/other_leaders", LATCHED).wait_for().leaders == ["r1"]


def test_a_robot_can_ask_for_a_lease_that_ends_with_the_selector(ros):
    alive = []
    events = SubscriptionEventCallbacks(liveliness=lambda event: alive.append(event.alive_count))
    lease = QoSProfile(depth=1, liveliness_lease_duration=Duration(seconds=1))
    ros.node.create_subscription(
        LeaderAssignment, "/leaders", lambda _: None, lease, event_callbacks=events
    )
    selector = Selector(ros)
    ros.wait_until(lambda: alive[-1:] == [1], "the lease")
    selector.node.stop(signal.SIGKILL)
    # DDS would notice the death of the process by itself only after 20 s.
    ros.wait_until(lambda: alive[-1] == 0, "the end of the lease", timeout=10)


def test_a_stall_of_the_selector_drops_nobody(ros):
    selector = Selector(ros, robot_timeout=2.0)
    reporting = ros.repeat(0.1, lambda: selector.send(*reports(line(3))))
    selector.wait_for_leaders("r1")
    selector.node.process.send_signal(signal.SIGSTOP)
    reporting.cancel()
    ros.spin_for(3.0)
    selector.node.process.send_signal(signal.SIGCONT)

    assert selector.assignments.wait_for(lambda it: it.stale).leaders == ["r1"]
    reporting.reset()
    assert selector.wait_for_leaders("r1").topology_revision == 1
