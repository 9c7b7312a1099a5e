"""The demo's flight, through all four nodes."""

import json
import os
import signal
import subprocess
import sys
from functools import partial
from xml.etree import ElementTree

import pytest
from act import NODES, FlightError
from leader_selection.msg import LeaderAssignment
from scenario import GOAL, PARAMETERS, ROBOTS, TIP, WAYPOINT, Flight
from support import LATCHED, ROOT

# Real seconds. The flight has its own limits, in simulated time.
PATIENCE = 300


def start(ros, controller_arguments=()):
    for name in NODES:
        more = controller_arguments if name == "formation_controller" else ()
        ros.start(name, arguments=["--params-file", PARAMETERS, *more])
    return Flight(ros.node, partial(ros.wait_until, timeout=PATIENCE), print)


def check(graph, leaders, folder):
    links = [{"from": speaker, "to": listener} for speaker, listener in graph.links]
    file = folder / "network.json"
    file.write_text(json.dumps({"robots": list(graph.robots), "links": links}))
    command = ["leader-select", "check", file, "--leaders", ",".join(leaders)]
    return subprocess.run(command, check=False).returncode


def test_the_formation_arrives_after_a_leader_fails_and_the_fleet_splits(ros, tmp_path):
    flight = start(ros)
    flight.fly()
    assert flight.error(ROBOTS, GOAL) <= 0.1

    recording, claims = flight.recording, {}
    for assignment in list(recording.assignments.values):
        graph = ros.wait_until(partial(recording.graph_of, assignment), "the assignment's graph")
        assert {*assignment.leaders, *assignment.followers} == graph.robots
        if assignment.satisfied:
            claims[graph, tuple(assignment.leaders)] = graph.group_count()
    assert set(claims.values()) == {1, 2, 3}
    for graph, leaders in claims:
        assert check(graph, leaders, tmp_path) == 0, (graph, leaders)

    # The first leaders would not have done for the split fleet.
    first = recording.assignments.values[0].leaders
    split = next(graph for graph, _ in claims if TIP not in graph.robots)
    assert TIP in first
    assert check(split, [leader for leader in first if leader != TIP], tmp_path) == 1


def test_with_the_first_assignment_frozen_it_does_not_arrive(ros):
    flight = start(ros, ["-r", "leaders:=frozen_leaders"])
    frozen = ros.publisher(LeaderAssignment, "frozen_leaders", LATCHED)
    ros.wait_until(lambda: flight.recording.assignments.values, "the first assignment")
    first = flight.recording.assignments.values[0]
    ros.repeat(0.1, lambda: frozen.publish(first))

    with pytest.raises(FlightError, match="both wings reach the waypoint"):
        flight.fly()

    # The controller kept going: only the wing that has no leader is stranded.
    assert first.leaders == ["r1", TIP]
    assert flight.error(["r1", "r2", "r3"], WAYPOINT) <= 0.1
    assert flight.error(["r5"], WAYPOINT) > 1.0


@pytest.fixture
def demo(ros, tmp_path):
    """The demo in a process group of its own, which it must leave empty."""
    command = [sys.executable, ROOT / "demo" / "run.py", "--picture", tmp_path / "demo.svg"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, start_new_session=True) as it:
        yield it
        it.terminate()
    with pytest.raises(ProcessLookupError):
        os.killpg(it.pid, signal.SIGKILL)


def test_the_demo_tells_the_story_and_draws_it(demo, tmp_path):
    account, _ = demo.communicate(timeout=PATIENCE)
    assert demo.returncode == 0
    assert "6 robots in 2 groups" in account
    assert "the formation arrives" in account
    assert "It arrives" in ElementTree.parse(tmp_path / "demo.svg").getroot().itertext()


def test_an_interrupted_demo_fails_and_ends_its_nodes(demo):
    assert any("sets out" in line for line in demo.stdout)
    demo.terminate()
    assert demo.wait(timeout=PATIENCE) == 128 + signal.SIGTERM
