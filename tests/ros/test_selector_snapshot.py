"""From a live fleet to a network file, and back."""

import json
import shlex
import subprocess

import pytest
from leader_selection.msg import Coupling, RobotReport
from selector_client import Selector, report

MODEL = {"state_dimension": 2, "dynamics": [0.0, 1.0, 0.0, 0.0]}
IDS = ["007", "no", "it's, #1: [a]", "-1e3", "Łódź 7"]
WEIGHTS = [
    {"matrix": [0.1, 0.2, -0.2, 1 / 3], "invertible": True},
    {"matrix": [0.0, 0.0, 1.5, 0.0]},
    {"matrix": [9e-10, -3e-5, -3e-5, 1.0]},
    {},
]


def awkward_fleet():
    robots = [RobotReport(robot_id=IDS[0], preference=0.1)]
    for speaker, robot, weight in zip(IDS, IDS[1:], WEIGHTS, strict=False):
        robots.append(RobotReport(robot_id=robot, couplings=[Coupling(neighbor=speaker, **weight)]))
    robots[2].role, robots[4].role = RobotReport.ROLE_LEADER, RobotReport.ROLE_FOLLOWER
    return robots


@pytest.mark.parametrize("guarantee", ["strong", "nominal"])
def test_a_snapshot_gives_the_verdict_of_the_node_and_replays(ros, tmp_path, guarantee):
    selector = Selector(ros, guarantee=guarantee, **MODEL)
    selector.send(*awkward_fleet())
    assignment = selector.wait_for_size(len(IDS))
    analysis = selector.wait_for_analysis(assignment)
    snapshot = selector.snapshot()
    assert snapshot.success
    file = tmp_path / "snapshot.yaml"
    file.write_text(snapshot.message)

    command = shlex.split(snapshot.message.splitlines()[0].removeprefix("# "))
    command[command.index("FILE")] = file
    checked = subprocess.run([*command, "--json"], capture_output=True, text=True)
    assert (checked.returncode, analysis.satisfied) == (0, True), checked.stderr
    verdict = json.loads(checked.stdout)
    for key in ["leaders", "strong", "nominal", "forced_states", "nominal_rank"]:
        assert verdict[key] == getattr(analysis, key), key

    replay = Selector(ros, "/replay", guarantee=guarantee, model_file=file)
    ros.start("file_topology", {"file": file}, "/replay")
    assert replay.wait_for_size(len(IDS)).leaders == assignment.leaders
    assert replay.snapshot().message == snapshot.message


def test_a_snapshot_of_a_fleet_that_is_not_wholly_known_says_so(ros):
    selector = Selector(ros)
    assert selector.snapshot().message == "# No robot is reporting.\n"
    selector.send(report("r1", "ghost"))
    selector.wait_for_leaders("r1")
    snapshot = selector.snapshot()
    assert not snapshot.success
    assert snapshot.message.startswith("# Incomplete, so it proves nothing. Unheard: ghost\n")
