"""The second act: 36 robots under a budget of 5 leaders regroup twice, and lose a leader."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

import shapes
import yaml
from act import Act, Say, WaitUntil
from rclpy.node import Node
from recording import Point

PARAMETERS = Path(__file__).with_name("swarm.yaml")
_SELECTOR = yaml.safe_load(PARAMETERS.read_text())["leader_selector"]["ros__parameters"]
BUDGET: int = _SELECTOR["max_leaders"]

START = {f"r{number}": place for number, place in enumerate(shapes.block(), start=1)}
ROBOTS = list(START)
WAYPOINT, GOAL = (2.0, 0.0), (5.0, 0.0)
REAL_TIME_FACTOR = 2.0


def flat(places: Iterable[Point]) -> list[float]:
    return [coordinate for place in places for coordinate in place]


ARGUMENTS = [
    *("--params-file", str(PARAMETERS)),
    *("-p", f"range_topology:robots:={ROBOTS}"),
    *("-p", f"formation_controller:robots:={ROBOTS}"),
    *("-p", f"formation_controller:offsets:={flat(START.values())}"),
    *("-p", f"sim_fleet:robots:={ROBOTS}"),
    *("-p", f"sim_fleet:positions:={flat(START.values())}"),
]


class SwarmFlight(Act):
    stage_limit = 120.0

    def __init__(self, node: Node, wait_until: WaitUntil, say: Say) -> None:
        super().__init__(node, wait_until, say, START)
        self.failures: dict[str, float] = {}  # the simulated time at which each robot was failed

    def fly(self) -> None:
        self._await_the_nodes()
        self._note_once_proven("A block sets out")
        self._regroup("a wedge", shapes.wedge(), WAYPOINT)
        self._set("sim_fleet", "real_time_factor", REAL_TIME_FACTOR)
        self._arrive(ROBOTS, WAYPOINT, "the wedge reaches the waypoint")
        self._note_once_proven("It forms a wedge")
        self._regroup("three rings", shapes.rings(), GOAL)
        self._lose_a_leader()
        self._arrive(self.survivors(), GOAL, "the swarm arrives")
        self._note_once_proven("It arrives in rings")

    def survivors(self) -> list[str]:
        return [robot for robot in ROBOTS if robot not in self.failures]

    def _regroup(self, name: str, shape: list[Point], goal: Point) -> None:
        self._tell(f"the swarm regroups into {name}, on its way to {goal[0]:g} m")
        places = shapes.matched(list(self._offsets.values()), shape)
        self._offsets = dict(zip(ROBOTS, places, strict=True))
        self._set("formation_controller", "offsets", flat(places))
        self._set("formation_controller", "goal", list(goal))

    def _lose_a_leader(self) -> None:
        """The one furthest back fails, so that the swarm leaves it behind."""
        recording = self.recording
        leader = min(self._leaders(), key=lambda robot: recording.tracks[robot].values[-1])
        self._tell(f"leader {leader} fails")
        self.failures[leader] = recording.now
        self._set("sim_fleet", f"failed.{leader}", True)
        self._await(f"{leader} is missed", lambda: leader not in recording.graphs.values[-1].robots)
        self._note_once_proven("It loses a leader")

    def _note_once_proven(self, caption: str) -> None:
        self._await(f"it is proven with {BUDGET} leaders", self._is_proven_within_budget)
        self._note(caption)
        self._tell(f"  {len(self.survivors())} robots, proven, led by {' '.join(self._leaders())}")

    def _is_proven_within_budget(self) -> bool:
        recording = self.recording
        assignment, in_use = recording.assignments.values[-1], recording.in_use(recording.now)
        return (
            assignment.satisfied
            and not assignment.stale
            and len(assignment.leaders) <= BUDGET
            and in_use.robots == {*assignment.leaders, *assignment.followers}
            and in_use.is_proven(assignment.leaders)
        )
