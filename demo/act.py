"""What the demo's acts share: giving orders to the nodes, and waiting for their effect."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from rcl_interfaces.srv import SetParameters
from rclpy.node import Node
from rclpy.parameter import Parameter
from rclpy.task import Future
from recording import Point, Recording

NODES = ("leader_selector", "range_topology", "formation_controller", "sim_fleet")

TOLERANCE = 0.1  # metres from its place, for every robot

WaitUntil = Callable[[Callable[[], bool], str], object]
"""Spins the node until the condition holds. The text says what is awaited."""

Say = Callable[[float, str], None]
"""Tells the viewer what happens at a simulated time."""


class FlightError(Exception):
    """The flight did not go to plan."""


@dataclass(frozen=True)
class Moment:
    time: float
    caption: str


class Act:
    """Gives the orders that an operator would, each once the last has been carried out."""

    stage_limit = 30.0  # simulated seconds, so a slow machine only makes the flight take longer

    def __init__(
        self, node: Node, wait_until: WaitUntil, say: Say, offsets: Mapping[str, Point]
    ) -> None:
        self.recording = Recording(node, list(offsets))
        self.moments: list[Moment] = []
        self._wait_until, self._say, self._offsets = wait_until, say, offsets
        self._setters = {
            name: node.create_client(SetParameters, f"{name}/set_parameters")
            for name in ("formation_controller", "sim_fleet")
        }

    def error(self, robots: list[str], goal: Point) -> float:
        """How far the worst of these robots is from its place."""
        places = {id: (goal[0] + x, goal[1] + y) for id, (x, y) in self._offsets.items()}
        return max(math.dist(self.recording.tracks[id].values[-1], places[id]) for id in robots)

    def _await_the_nodes(self) -> None:
        recording = self.recording
        heard = [recording.assignments, recording.graphs, *recording.tracks.values()]
        self._wait_until(lambda: all(it.times for it in heard), "the first assignment")

    def _arrive(self, robots: list[str], goal: Point, what: str) -> None:
        self._await(what, lambda: self.error(robots, goal) <= TOLERANCE)
        self._tell(f"{what}, each robot within {TOLERANCE:g} m of its place")

    def _leaders(self) -> list[str]:
        return self.recording.assignments.values[-1].leaders

    def _await(self, what: str, condition: Callable[[], bool]) -> None:
        deadline = self.recording.now + self.stage_limit
        self._wait_until(lambda: condition() or self.recording.now > deadline, what)
        if not condition():
            self._note("It gives up")
            raise FlightError(f"waited {self.stage_limit:g} simulated s in vain until {what}")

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

    def _note(self, caption: str) -> None:
        self.moments.append(Moment(self.recording.now, caption))

    def _tell(self, text: str) -> None:
        self._say(self.recording.now, text)
