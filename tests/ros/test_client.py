"""What the client class offers beyond the rules that test_example_robots.py checks."""

import time

import pytest
from leader_selection.msg import Coupling, LeaderAssignment, RobotReport, Topology
from leader_selection_client import Action, FleetMember
from support import LATCHED


def test_members_get_their_roles_and_follow_a_change_of_links(ros):
    ros.start("leader_selector", namespace="/blue")
    head = FleetMember(ros.node, robot_id="head", fleet="/blue")
    tail = FleetMember(ros.node, ["head"], robot_id="tail", fleet="/blue")
    ros.wait_until(lambda: (head.action, tail.action) == (Action.LEAD, Action.FOLLOW))
    tail.hear([])
    ros.wait_until(lambda: (tail.action, tail.follows) == (Action.LEAD, []))


def test_reports_carry_weights_and_wishes_and_end_with_leaving(ros):
    reports = ros.subscribe(Topology, "/topology")
    weighted = Coupling(neighbor="a", coefficients=[2.0])
    member = FleetMember(ros.node, [weighted], role=RobotReport.ROLE_LEADER, preference=1)
    [report] = reports.wait_for().robots
    assert (report.robot_id, report.role, report.preference) == ("test", RobotReport.ROLE_LEADER, 1)
    assert report.couplings == [weighted]

    member.leave()
    member.hear(["b"])
    ros.spin_for(0.5)
    assert reports.messages[-1].robots[0].leaving


def test_a_stall_of_the_robot_does_not_count_as_a_lost_selector(ros):
    member = FleetMember(ros.node)
    reports = ros.subscribe(Topology, "/topology")
    ros.publisher(LeaderAssignment, "/leaders", LATCHED).publish(
        LeaderAssignment(followers=["test"])
    )
    ros.wait_until(lambda: member.action == Action.FOLLOW)
    time.sleep(3.5)
    ros.spin_for(0.3)
    assert reports.messages
    assert member.action == Action.FOLLOW
    ros.wait_until(lambda: member.action == Action.STOP)


def test_bad_arguments_are_named(ros):
    with pytest.raises(TypeError, match=r"such as \['r1'\]"):
        FleetMember(ros.node, "r1")
    with pytest.raises(ValueError, match="below timeout"):
        FleetMember(ros.node, period=5)
