"""The first act: seven robots in a V lose the leader at its tip, split, rejoin and arrive."""

from __future__ import annotations

from pathlib import Path

import yaml
from act import Act, Say, WaitUntil
from rclpy.node import Node

PARAMETERS = Path(__file__).with_name("parameters.yaml")
ARGUMENTS = ["--params-file", str(PARAMETERS)]

_CONTROLLER = yaml.safe_load(PARAMETERS.read_text())["formation_controller"]["ros__parameters"]
ROBOTS: list[str] = _CONTROLLER["robots"]
OFFSETS = {robot: _CONTROLLER["offsets"][2 * i : 2 * i + 2] for i, robot in enumerate(ROBOTS)}

TIP = "r4"  # a leader, and the only link between the wings
WINGS = [robot for robot in ROBOTS if robot != TIP]
FAILS_AT_X, WAYPOINT, GOAL = 3.8, (7.0, 0.0), (12.0, 0.0)

REAL_TIME_FACTOR = 2.5


class Flight(Act):
    def __init__(self, node: Node, wait_until: WaitUntil, say: Say) -> None:
        super().__init__(node, wait_until, say, OFFSETS)

    def fly(self) -> None:
        self._set_out()
        self._lose_the_tip()
        self._arrive(WINGS, WAYPOINT, "both wings reach the waypoint")
        self._rejoin()
        self._arrive(ROBOTS, GOAL, "the formation arrives")
        self._await("two leaders are left", lambda: len(self._leaders()) == 2)
        self._note("It arrives")

    def _set_out(self) -> None:
        self._await_the_nodes()
        self._note("It sets out")
        self._tell(f"the formation sets out for a waypoint {WAYPOINT[0]:g} m away")
        self._set("formation_controller", "goal", list(WAYPOINT))
        self._set("sim_fleet", "real_time_factor", REAL_TIME_FACTOR)

    def _lose_the_tip(self) -> None:
        track = self.recording.tracks[TIP]
        self._await("the formation travels", lambda: track.values[-1][0] >= FAILS_AT_X)
        self._tell(f"leader {TIP} fails")
        self._set("sim_fleet", f"failed.{TIP}", True)
        self._await(f"{TIP} is missed", lambda: self._has_answered(groups=2, robots=WINGS))
        self._note(f"{TIP} fails and the fleet splits")

    def _rejoin(self) -> None:
        self._tell(f"{TIP} is revived, and all make for the goal at {GOAL[0]:g} m")
        self._set("formation_controller", "goal", list(GOAL))
        self._set("sim_fleet", f"failed.{TIP}", False)
        self._await("the fleet rejoins", lambda: self._has_answered(groups=1, robots=ROBOTS))
        tip, wing = self.recording.tracks[TIP], self.recording.tracks["r3"]
        self._await(f"{TIP} is in front", lambda: tip.values[-1][0] > wing.values[-1][0] + 0.3)
        self._note(f"{TIP} is back and it rejoins")

    def _has_answered(self, groups: int, robots: list[str]) -> bool:
        assignment = self.recording.assignments.values[-1]
        graph = self.recording.graph_of(assignment)
        return (
            graph is not None
            and assignment.satisfied
            and (graph.group_count(), graph.robots) == (groups, frozenset(robots))
        )
