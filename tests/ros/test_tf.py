"""Poses from TF, with the real selector."""

import math

from diagnostic_msgs.msg import DiagnosticStatus
from formation_client import Tree, satisfied, wait_for_links
from leader_selection.msg import LeaderAssignment
from support import LATCHED

SOUND = {
    **{f"{robot}/odom": ("map", x, 0) for x, robot in enumerate("abc")},
    **{f"{robot}/base_link": (f"{robot}/odom", 0, 0) for robot in "abc"},
}
BROKEN = {
    'connect frame "lost" to "map"': ("lost", 2, 0),
    'loop through frame "c/': ("c/base_link", 2, 0),
    'frame "c/odom" is not finite': ("map", math.nan, 0),
    'frame "c/odom" is old': None,
}


def test_each_kind_of_broken_tf_voids_the_claim_names_the_frame_and_moves_no_role(ros):
    ros.start("leader_selector")
    parameters = {"pose_frame": "{robot}/base_link", "range": 1.2, "odometry_timeout": 2.0}
    ros.start("range_topology", parameters)
    tree, assignments = Tree(ros, SOUND), ros.subscribe(LeaderAssignment, "leaders", LATCHED)
    leaders = assignments.wait_for(lambda it: satisfied(it, 3)).leaders
    assert leaders in (["a"], ["c"])
    assignments.clear()

    for cause, transform in BROKEN.items():
        tree.frames = {child: it for child, it in (SOUND | {"c/odom": transform}).items() if it}
        wait_for_links(ros, DiagnosticStatus.ERROR, cause)
        assignments.wait_for(lambda it: not it.satisfied)
        tree.frames = SOUND
        assignments.wait_for(lambda it: satisfied(it, 3))
    assert all(it.leaders == leaders for it in assignments.messages)


def test_a_named_robot_that_is_missing_from_tf_voids_the_claim_until_it_is_forgotten(ros):
    ros.start("leader_selector")
    Tree(ros, SOUND)
    assignments = ros.subscribe(LeaderAssignment, "leaders", LATCHED)
    parameters = {"pose_frame": "{robot}/base_link", "robots": list("abcd"), "forget_after": 7.0}
    ros.start("range_topology", parameters)
    wait_for_links(ros, DiagnosticStatus.ERROR, 'd (frame "d/base_link" is missing from TF)')
    assert not assignments.wait_for(lambda it: it.leaders).satisfied
    assignments.wait_for(lambda it: satisfied(it, 3))
    wait_for_links(ros, DiagnosticStatus.WARN, "No odometry from d")
