"""The demo's second act through all four nodes, and what the demo says about both acts."""

import json
import subprocess
from functools import partial
from itertools import pairwise
from xml.etree import ElementTree

import pytest
from account import REASONS, Account
from act import NODES
from audit import Audit
from graph import Graph
from leader_selection.msg import LeaderAssignment
from recording import Recording
from swarm import ARGUMENTS, BUDGET, GOAL, ROBOTS, SwarmFlight
from swarm_picture import SwarmPicture

# Real seconds. The flight has its own limits, in simulated time.
PATIENCE = 600


def paths(*texts):
    """A graph of two-way paths, each given as its robots' one-letter ids."""
    links = {link for text in texts for a, b in pairwise(text) for link in ((a, b), (b, a))}
    return Graph(frozenset("".join(texts)), frozenset(links))


def assignment(stale=False, **reasons):
    leaders, reasons = list(reasons), list(reasons.values())
    return LeaderAssignment(leaders=leaders, reasons=reasons, satisfied=True, stale=stale)


def is_confirmed(graph, leaders, folder):
    links = [{"from": speaker, "to": listener} for speaker, listener in graph.links]
    file = folder / "network.json"
    file.write_text(json.dumps({"robots": list(graph.robots), "links": links}))
    command = ["leader-select", "check", file, "--leaders", ",".join(leaders)]
    return {0: True, 1: False}[subprocess.run(command, check=False).returncode]


def test_a_swarm_regroups_within_its_budget_and_outlives_a_leader(ros, tmp_path):
    for name in NODES:
        ros.start(name, arguments=ARGUMENTS)
    flight = SwarmFlight(ros.node, partial(ros.wait_until, timeout=PATIENCE), print)
    flight.fly()
    recording, [failed] = flight.recording, flight.failures
    assert len(flight.survivors()) >= 30
    assert flight.error(flight.survivors(), GOAL) <= 0.1
    assert any(failed in it.leaders for it in recording.assignments.values)
    assert recording.graphs.values[-1].robots == set(ROBOTS) - {failed}

    # The proof holds on the links in use, and only because others are ignored.
    for moment in flight.moments:
        leaders = recording.assignments.at(moment.time).leaders
        assert len(leaders) <= BUDGET
        assert is_confirmed(recording.in_use(moment.time), leaders, tmp_path)
        assert not is_confirmed(recording.graphs.at(moment.time), leaders, tmp_path)

    # Each plan names every link to use, so it can be checked whatever the order of messages.
    plans = [plan for plan in recording.plans.values if plan.satisfied and plan.robots]
    assert len(plans) > len(flight.moments)
    for plan in plans:
        links = {(speaker, it.robot_id) for it in plan.robots for speaker in it.follow}
        graph = Graph(frozenset(it.robot_id for it in plan.robots), frozenset(links))
        assert graph.is_proven(plan.leaders), plan

    audit = Audit(recording, flight.failures, BUDGET)
    print(audit.summary())
    SwarmPicture(recording, flight.moments, audit).write(tmp_path / "swarm.svg")
    assert "It loses a leader" in ElementTree.parse(tmp_path / "swarm.svg").getroot().itertext()


def test_the_audit_believes_no_claim_that_is_stale_false_or_about_a_failed_robot(ros):
    recording = Recording(ros.node, list("abc"))
    recording.now = 10.0
    recording.graphs.add(0.0, paths("abca"))
    recording.graphs.add(9.0, paths("ab"))
    recording.assignments.add(0.0, assignment(a="source"))
    # One leader proves the triangle only once a and c have stopped following each other.
    recording.lists.add(1.0, {"a": frozenset("b"), "c": frozenset("b")})
    recording.assignments.add(3.0, assignment(a="kept", stale=True))
    recording.assignments.add(5.0, assignment(a="kept", b="repair", c="repair"))
    recording.assignments.add(5.0, assignment(a="kept"))

    audit = Audit(recording, {"c": 6.0}, budget=1)
    unproven = [(spell.start, spell.end) for spell in audit.spells if not spell.is_proven]
    assert unproven == [(0.0, 1.0), (3.0, 5.0), (6.0, 9.0)]
    assert audit.mean(lambda spell: spell.is_claimed) == pytest.approx(0.8)
    assert audit.mean(lambda spell: spell.link_share) == pytest.approx((2 + 8 * 4 / 6) / 10)
    assert (audit.longest_gap(), audit.most_leaders()) == (3.0, 3)
    assert audit.needed == [(0.0, 2), (9.0, 1)]


def test_the_account_remembers_why_a_leader_was_promoted_and_says_when_it_is_redundant():
    account = Account(recording=None, say=print)

    def reasons(graph, **leaders):
        return [line.strip() for line in account.describe(assignment(**leaders), graph)[1:]]

    first = [f"a: {REASONS['symmetry']}", f"c: {REASONS['role']}"]
    assert reasons(paths("abcde"), a="symmetry", c="role") == first
    assert reasons(paths("abcde"), a="kept", c="role") == first
    split = reasons(paths("abc", "de"), a="kept", c="role", e="source")
    assert split[0] == "a: redundant now, and about to be demoted"
    assert split[2] == f"e: {REASONS['source']}; its group has no other"
    rejoined = reasons(paths("abcde"), a="kept", c="role", e="kept")
    assert rejoined[0] == "a: redundant now: one of a, e is about to be demoted"
    assert reasons(paths("abcde"), c="role", e="kept")[1] == f"e: {REASONS['source']}"
