"""Who hears whom, with a proof of controllability that shares no code with the selector."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from leader_selection.msg import Topology

Lists = Mapping[str, frozenset[str]]
"""The only neighbours that each robot follows. A robot with no list follows all that it hears."""


@dataclass(frozen=True)
class Graph:
    robots: frozenset[str]
    links: frozenset[tuple[str, str]]  # (speaker, listener)

    @classmethod
    def from_message(cls, topology: Topology) -> Graph:
        reports = [report for report in topology.robots if not report.leaving]
        links = ((c.neighbor, report.robot_id) for report in reports for c in report.couplings)
        return cls(frozenset(report.robot_id for report in reports), frozenset(links))

    def in_use(self, lists: Lists) -> Graph:
        links = ((a, b) for a, b in self.links if b not in lists or a in lists[b])
        return Graph(self.robots, frozenset(links))

    def pairs(self) -> set[tuple[str, str]]:
        """The links without their direction."""
        return {(min(link), max(link)) for link in self.links}

    def group_of(self, robot: str) -> frozenset[str]:
        """The robots that are joined to this one by links in either direction."""
        group = {robot}
        while joined := {id for link in self.links if group & {*link} for id in link} - group:
            group |= joined
        return frozenset(group)

    def group_count(self) -> int:
        return len({self.group_of(robot) for robot in self.robots})

    def chains(self, leaders: Iterable[str]) -> list[list[str]]:
        """Zero forcing. A chain starts at each leader, and grows for as long as just one robot
        outside all chains hears its last robot."""
        chains = [[leader] for leader in leaders if leader in self.robots]
        reached = {chain[0] for chain in chains}
        listeners: dict[str, set[str]] = {}
        for speaker, listener in self.links:
            listeners.setdefault(speaker, set()).add(listener)
        has_grown = True
        while has_grown:
            has_grown = False
            for chain in chains:
                outside = listeners.get(chain[-1], set()) - reached
                if len(outside) == 1:
                    chain.extend(outside)
                    reached |= outside
                    has_grown = True
        return chains

    def is_proven(self, leaders: Iterable[str]) -> bool:
        """Whether these leaders control the fleet, whatever the gains on its links."""
        return sum(map(len, self.chains(leaders))) == len(self.robots) > 0
