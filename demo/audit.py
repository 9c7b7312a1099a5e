"""Checks a flight under a budget from its recorded topics, without trusting the selector."""

from __future__ import annotations

import json
import subprocess
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory

from graph import Graph
from recording import Recording


@dataclass(frozen=True)
class Spell:
    """A time in which no assignment, report or receipt changed anything."""

    start: float
    end: float
    leaders: tuple[str, ...]
    link_share: float
    is_claimed: bool  # the assignment said satisfied, and not stale
    is_proven: bool  # it was claimed, and true of the links in use and the robots still flying


@cache
def leaders_needed(graph: Graph) -> int:
    """No fewer leaders prove this graph: the lower bound of `leader-select`'s exact search."""
    links = [{"from": speaker, "to": listener} for speaker, listener in sorted(graph.links)]
    with TemporaryDirectory() as folder:
        file = Path(folder) / "network.json"
        file.write_text(json.dumps({"robots": sorted(graph.robots), "links": links}))
        command = ["leader-select", "select", str(file), "--json"]
        command += ["--reduce", "minimum", "--time-limit", "2"]
        return json.loads(subprocess.check_output(command))["lower_bound"]


def link_share(recording: Recording, time: float) -> float:
    return len(recording.in_use(time).links) / max(len(recording.graphs.at(time).links), 1)


class Audit:
    """`failures` gives the time at which each failed robot stopped. From then until it is missed,
    the selector cannot know, but the time counts as not proven."""

    def __init__(self, recording: Recording, failures: Mapping[str, float], budget: int) -> None:
        self._recording, self._failures = recording, failures
        self.budget, self.duration = budget, recording.now
        changes = {0.0, self.duration, *failures.values()}
        changes.update(recording.assignments.times, recording.graphs.times, recording.lists.times)
        self.spells = [self._spell(start, end) for start, end in pairwise(sorted(changes))]
        self.needed = [(time, leaders_needed(graph)) for time, graph in recording.graphs]

    def mean(self, value: Callable[[Spell], float]) -> float:
        """The mean over simulated time."""
        return sum(value(it) * (it.end - it.start) for it in self.spells) / self.duration

    def most_leaders(self) -> int:
        """Counts every assignment in flight, also one that was replaced within a step."""
        brief = [len(it.leaders) for time, it in self._recording.assignments if time > 0]
        return max([len(self.spells[0].leaders), *brief])

    def role_changes(self) -> int:
        return sum(len({*old.leaders} ^ {*new.leaders}) for old, new in pairwise(self.spells))

    def longest_gap(self) -> float:
        """The longest time without a proof."""
        longest, proven_until = 0.0, 0.0
        for spell in self.spells:
            if spell.is_proven:
                proven_until = spell.end
            longest = max(longest, spell.end - proven_until)
        return longest

    def summary(self) -> list[tuple[str, str]]:
        needed = [count for _, count in self.needed]
        claimed, proven = self.mean(lambda it: it.is_claimed), self.mean(lambda it: it.is_proven)
        within = self.mean(lambda it: len(it.leaders) <= self.budget)
        shares = [spell.link_share for spell in self.spells]
        used = self.mean(lambda it: it.link_share)
        return [
            ("most leaders in flight", f"{self.most_leaders()}"),
            (f"within the budget of {self.budget}", f"{within:.1%} of the time"),
            ("leaders needed with all links", f"{min(needed)} to {max(needed)}"),
            ("links in use", f"{used:.0%} on average, {min(shares):.0%} at the least"),
            ("said to be proven and not stale", f"{claimed:.1%} of the time"),
            ("and true of the links in use", f"{proven:.1%} of the time"),
            ("longest time without a proof", f"{self.longest_gap():.1f} s"),
            ("role changes", f"{self.role_changes()} in {self.duration:.0f} s"),
        ]

    def _spell(self, start: float, end: float) -> Spell:
        assignment, in_use = self._recording.assignments.at(start), self._recording.in_use(start)
        failed = {robot for robot, time in self._failures.items() if time <= start}
        is_claimed = assignment.satisfied and not assignment.stale
        is_true = in_use.is_proven(assignment.leaders) and not failed & in_use.robots
        share = link_share(self._recording, start)
        leaders = tuple(assignment.leaders)
        return Spell(start, end, leaders, share, is_claimed, is_claimed and is_true)
