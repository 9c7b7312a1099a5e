"""The flight that the demo shows and the closed-loop test checks."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import yaml
from rcl_interfaces.srv import SetParameters
from rclpy.node import Node
from rclpy.parameter import Parameter
from rclpy.task import Future
from recording import Point, Recording

NODES = ("leader_selector", "range_topology", "formation_controller", "sim_fleet")
PARAMETERS = Path(__file__).with_name("parameters.yaml")

_CONTROLLER = yaml.safe_load(PARAMETERS.read_text())["formation_controller"]["ros__parameters"]
ROBOTS: list[str] = _CONTROLLER["robots"]
OFFSETS = {robot: _CONTROLLER["offsets"][2 * i : 2 * i + 2] for i, robot in enumerate(ROBOTS)}

TIP = "r4"  # a leader, and the only link between the wings
WINGS = [robot for robot in ROBOTS if robot != TIP]
FAILS_AT_X, WAYPOINT, GOAL = 3.8, (7.0, 0.0), (12.0, 0.0)

TOLERANCE = 0.1  # metres from its place, for every robot
STAGE_LIMIT = 30.0  # simulated seconds, so a slow machine only makes the flight take longer
REAL_TIME_FACTOR = 2.5

WaitUntil = Callable[[Callable[[], bool], str], object]
"""Spins the node until the condition holds. The text says what is awaited."""


class FlightError(Exception):
    """The flight did not go to plan."""


@dataclass(frozen=True)
class Moment:
    time: float
    caption: str


class Flight:
    """Gives the orders that an operator would, each once the last has been carried out."""

    def __init__(
        self, node: Node, wait_until: WaitUntil, say: Callable[[float, str], None]
    ) -> None:
        self.recording = Recording(node, ROBOTS)
        self.moments: list[Moment] = []
        self._wait_until, self._say = wait_until, say
        self._setters = {
            name: node.create_client(SetParameters, f"{name}/set_parameters")
            for name in ("formation_controller", "sim_fleet")
        }

    def fly(self) -> None:
        self._set_out()
        self._lose_the_tip()
        self._arrive(WINGS, WAYPOINT, "both wings reach the waypoint")
        self._rejoin()
        self._arrive(ROBOTS, GOAL, "the formation arrives")
        self._await("two leaders are left", lambda: len(self._leaders()) == 2)
        self._note("It arrives")

    def error(self, robots: list[str], goal: Point) -> float:
        """How far the worst of these robots is from its place."""
        places = {id: (goal[0] + OFFSETS[id][0], goal[1] + OFFSETS[id][1]) for id in robots}
        return max(math.dist(self.recording.tracks[id].values[-1], places[id]) for id in robots)

    def _set_out(self) -> None:
        recording = self.recording
        heard = [recording.assignments, recording.graphs, *recording.tracks.values()]
        self._wait_until(lambda: all(it.times for it in heard), "the first assignment")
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

    def _arrive(self, robots: list[str], goal: Point, what: str) -> None:
        self._await(what, lambda: self.error(robots, goal) <= TOLERANCE)
        self._tell(f"{what}, each robot within {TOLERANCE:g} m of its place")

    def _leaders(self) -> list[str]:
        return self.recording.assignments.values[-1].leaders

    def _has_answered(self, groups: int, robots: list[str]) -> bool:
        assignment = self.recording.assignments.values[-1]
        graph = self.recording.graph_of(assignment)
        return (
            graph is not None
            and assignment.satisfied
            and (graph.group_count(), graph.robots) == (groups, frozenset(robots))
        )

    def _await(self, what: str, condition: Callable[[], bool]) -> None:
        deadline = self.recording.now + STAGE_LIMIT
        self._wait_until(lambda: condition() or self.recording.now > deadline, what)
        if not condition():
            self._note("It gives up")
            raise FlightError(f"waited {STAGE_LIMIT:g} simulated seconds in vain until {what}")

    def _set(self, node: str, name: str, value: object) -> None:
        request = SetParameters.Request(
            parameters=[Parameter(name, value=value).to_parameter_msg()]
        )
        setter = self._setters[node]
        calls: list[Future] = []
        retry_at = 0.0

        def is_answered() -> bool:
            nonlocal retry_at
            # DDS can lose a call made before the server has discovered the client.
            if setter.service_is_ready() and time.monotonic() >= retry_at:
                retry_at = time.monotonic() + 2.0
                calls.append(setter.call_async(request))
            return any(call.done() for call in calls)

        self._wait_until(is_answered, f"{node} to take {name}")
        [result] = next(call for call in calls if call.done()).result().results
        if not result.successful:
            raise FlightError(f"{node} refused {name}: {result.reason}")

    def _now(self) -> float:
        return max(self.recording.now, self.recording.assignments.times[-1])

    def _note(self, caption: str) -> None:
        self.moments.append(Moment(self._now(), caption))

    def _tell(self, text: str) -> None:
        self._say(self._now(), text)
