"""What the demo says about its leaders."""

from itertools import pairwise

from account import REASONS, Account
from graph import Graph
from leader_selection.msg import LeaderAssignment


def paths(*texts):
    """A graph of two-way paths, each given as its robots' one-letter ids."""
    links = {link for text in texts for a, b in pairwise(text) for link in ((a, b), (b, a))}
    return Graph(frozenset("".join(texts)), frozenset(links))


def assignment(stale=False, **reasons):
    leaders, reasons = list(reasons), list(reasons.values())
    return LeaderAssignment(leaders=leaders, reasons=reasons, satisfied=True, stale=stale)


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
