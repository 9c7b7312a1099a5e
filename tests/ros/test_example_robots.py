"""The two example robots obey the same rules. The Python one is a user of the client class."""

import signal

import pytest
from leader_selection.msg import FollowList, FollowPlan, LeaderAssignment, PlanReceipt, Topology
from support import LATCHED, ROOT

RUST, PYTHON = "robot", ROOT / "examples" / "robot.py"


def wait_until_it_is(ros, robot, state):
    ros.wait_until(lambda: robot.output().rstrip().endswith(f"now {state}"), state)


@pytest.mark.parametrize(("first", "second"), [(RUST, PYTHON), (PYTHON, RUST)], ids=["rs", "py"])
def test_a_robot_reports_obeys_and_leaves(ros, first, second):
    # With no timeout, only its own `leaving` can remove a robot.
    selector = ros.start("leader_selector", {"robot_timeout": 0})
    assignments = ros.subscribe(LeaderAssignment, "leaders", LATCHED)
    head = ros.start(first, name="head", wait=False)
    head.wait_for_output("now leading")
    tail = ros.start(second, {"hears": ["head"]}, namespace="/tail", wait=False)
    tail.wait_for_output("now following")

    assert head.stop() == 0
    assignments.wait_for(lambda it: (it.leaders, it.followers) == (["tail"], []))
    # It still hears a robot that does not report, so nothing is proven.
    tail.wait_for_output("now holding")

    selector.stop()
    wait_until_it_is(ros, tail, "stopped, with [head]")


@pytest.fixture(params=[RUST, PYTHON], ids=["rs", "py"])
def robot(request, ros):
    return ros.start(request.param, {"hears": ["a", "b"]}, namespace="/blue/me", wait=False)


def test_each_state_of_the_assignment_has_its_action(ros, robot):
    leaders = ros.publisher(LeaderAssignment, "/blue/leaders", LATCHED)
    reports = ros.subscribe(Topology, "/blue/topology")
    assignment = LeaderAssignment()
    ros.repeat(0.2, lambda: leaders.publish(assignment))
    for fields, action in [
        ({"leaders": ["me"], "satisfied": True}, "leading"),
        ({"leaders": ["me"], "satisfied": False}, "holding"),
        ({"leaders": ["me"], "satisfied": True, "stale": True, "run_id": "new"}, "leading"),
        ({"followers": ["me"], "satisfied": False}, "following"),
        ({"leaders": ["a"], "followers": ["b"], "satisfied": True}, "stopped"),
    ]:
        assignment = LeaderAssignment(**fields)
        wait_until_it_is(ros, robot, f"{action}, with [a, b]")
        reports.clear()
        reports.wait_for(
            lambda it, leads="leaders" in fields and action != "stopped": (
                it.robots[0].leading == leads
            )
        )


def test_a_plan_is_obeyed_confirmed_kept_and_lifted(ros, robot):
    receipts = ros.subscribe(PlanReceipt, "/blue/plan_receipts")
    reports = ros.subscribe(Topology, "/blue/topology")
    assert receipts.wait_for() == PlanReceipt(robot_id="me", follows_all=True)
    plans = ros.publisher(FollowPlan, "/blue/follow_plan", LATCHED)
    ros.publisher(LeaderAssignment, "/blue/leaders", LATCHED).publish(
        LeaderAssignment(followers=["me"])
    )
    robot.wait_for_output("now following")

    plans.publish(
        FollowPlan(run_id="x", revision=4, robots=[FollowList(robot_id="me", follow=["b"])])
    )
    obeyed = PlanReceipt(robot_id="me", run_id="x", revision=4, follow=["b"])
    assert receipts.wait_for(lambda it: it.revision) == obeyed
    assert "with [b]" in robot.output()

    # The assignment was not repeated, so the selector counts as lost.
    wait_until_it_is(ros, robot, "stopped, with [b]")
    receipts.clear()
    reports.clear()
    assert receipts.wait_for() == obeyed
    assert [it.neighbor for it in reports.wait_for().robots[0].couplings] == ["a", "b"]

    plans.publish(FollowPlan(run_id="y", revision=1))
    assert receipts.wait_for(lambda it: it.run_id == "y").follows_all
    wait_until_it_is(ros, robot, "stopped, with [a, b]")


@pytest.mark.parametrize("signal_number", [signal.SIGTERM, signal.SIGHUP])
def test_a_signal_makes_a_robot_leave(ros, robot, signal_number):
    reports = ros.subscribe(Topology, "/blue/topology")
    reports.wait_for()
    assert robot.stop(signal_number) == 0
    reports.wait_for(lambda it: it.robots[0].leaving)
