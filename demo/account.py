"""Says who leads in the first act, and why."""

from __future__ import annotations

from act import Say
from graph import Graph
from leader_selection.msg import LeaderAssignment
from recording import Recording

REASONS = {
    "role": "its role says that it must lead",
    "source": "chosen because its group heard no leader",
    "symmetry": "chosen to tell apart robots that looked alike to the leaders",
    "repair": "chosen because the proof did not reach every robot",
    "exchange": "chosen in place of others, for a smaller or preferred set",
    "minimum": "chosen as one of the smallest set",
    "kept": "it was leading already",
}


class Account:
    """Says what is new in each assignment."""

    def __init__(self, recording: Recording, say: Say) -> None:
        self._recording, self._say = recording, say
        self._read = 0
        self._last: list[str] = []
        self._promoted_for: dict[str, str] = {}

    def catch_up(self) -> None:
        assignments = self._recording.assignments
        while self._read < len(assignments.values):
            assignment = assignments.values[self._read]
            graph = self._recording.graph_of(assignment)
            if graph is None:
                return
            lines = self.describe(assignment, graph)
            if lines != self._last:
                self._say(assignments.times[self._read], "\n".join(lines))
            self._read, self._last = self._read + 1, lines

    def describe(self, assignment: LeaderAssignment, graph: Graph) -> list[str]:
        """A line for the fleet, and one for each leader. Give it the assignments in order."""
        # From the next selection on, the assignment says only that a leader was kept.
        self._promoted_for = {
            leader: self._promoted_for.get(leader, reason) if reason == "kept" else reason
            for leader, reason in zip(assignment.leaders, assignment.reasons, strict=True)
        }
        groups = graph.group_count()
        fleet = f"{len(graph.robots)} robots in {groups} group{'' if groups == 1 else 's'}"
        verdict = "proven controllable" if assignment.satisfied else "NOT proven"
        redundant = [leader for leader in assignment.leaders if self._is_redundant(leader, graph)]
        lines = [f"  {fleet}, {verdict}, led by"]
        for leader, reason in self._promoted_for.items():
            if leader not in redundant:
                why = REASONS.get(reason, reason)
            elif len(redundant) == 1:
                why = "redundant now, and about to be demoted"
            else:
                why = f"redundant now: one of {', '.join(redundant)} is about to be demoted"
            if groups > 1 and graph.group_of(leader) & {*assignment.leaders} == {leader}:
                why += "; its group has no other"
            lines.append(f"    {leader}: {why}")
        return lines

    def _is_redundant(self, leader: str, graph: Graph) -> bool:
        others = self._promoted_for.keys() - {leader}
        return self._promoted_for[leader] != "role" and graph.is_proven(others)
