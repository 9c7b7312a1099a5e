"""The two example robots, with the real selector."""

import pytest
from leader_selection.msg import LeaderAssignment
from support import LATCHED, ROOT

RUST, PYTHON = "robot", ROOT / "examples" / "robot.py"


@pytest.mark.parametrize(("first", "second"), [(RUST, PYTHON), (PYTHON, RUST)], ids=["rs", "py"])
def test_a_robot_reports_obeys_and_leaves(ros, first, second):
    # With no timeout, only its own `leaving` can remove a robot.
    selector = ros.start("leader_selector", {"robot_timeout": 0})
    assignments = ros.subscribe(LeaderAssignment, "leaders", LATCHED)
    head = ros.start(first, name="head", wait=False)
    head.wait_for_output("now leading")
    tail = ros.start(second, {"hears": ["head"]}, name="tail", wait=False)
    tail.wait_for_output("now following")

    assert head.stop() == 0
    assignments.wait_for(lambda it: (it.leaders, it.followers) == (["tail"], []))
    tail.wait_for_output("now leading")

    selector.stop()
    ros.wait_until(lambda: tail.output().rstrip().endswith("now holding"), "tail to hold")
