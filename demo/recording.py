"""What a flight looks like from outside: everything here comes from ROS topics."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Generic, TypeVar

from builtin_interfaces.msg import Time
from leader_selection.msg import LeaderAssignment, Topology
from nav_msgs.msg import Odometry
from rclpy.node import Node
from rclpy.qos import DurabilityPolicy, QoSProfile, qos_profile_sensor_data

T = TypeVar("T")
Point = tuple[float, float]

LATCHED = QoSProfile(depth=100, durability=DurabilityPolicy.TRANSIENT_LOCAL)


def seconds(stamp: Time) -> float:
    return float(stamp.sec + stamp.nanosec * 1e-9)


class History(Generic[T]):
    """Values in order of simulated time."""

    def __init__(self) -> None:
        self.times: list[float] = []
        self.values: list[T] = []

    def add(self, time: float, value: T) -> None:
        self.times.append(time)
        self.values.append(value)

    def at(self, time: float) -> T:
        """The value in force at that time, or the first one if it is earlier than all."""
        return self.values[max(bisect_right(self.times, time) - 1, 0)]

    def __iter__(self) -> Iterator[tuple[float, T]]:
        return zip(self.times, self.values, strict=True)


@dataclass(frozen=True)
class Graph:
    robots: frozenset[str]
    links: frozenset[tuple[str, str]]  # (speaker, listener)

    @classmethod
    def from_message(cls, topology: Topology) -> Graph:
        reports = [report for report in topology.robots if not report.leaving]
        links = ((c.neighbor, report.robot_id) for report in reports for c in report.couplings)
        return cls(frozenset(report.robot_id for report in reports), frozenset(links))

    def group_count(self) -> int:
        """How many parts have no link between them."""
        groups = {robot: frozenset([robot]) for robot in self.robots}
        for speaker, listener in self.links:
            merged = groups[speaker] | groups[listener]
            groups.update(dict.fromkeys(merged, merged))
        return len(set(groups.values()))


class Recording:
    """Every position, every change of graph and every assignment."""

    def __init__(self, node: Node, robots: list[str]) -> None:
        self.now = 0.0
        self.tracks: dict[str, History[Point]] = {robot: History() for robot in robots}
        self.graphs: History[Graph] = History()
        self.assignments: History[LeaderAssignment] = History()
        for robot in robots:
            topic, hear = f"/model/{robot}/odometry", partial(self._hear_odometry, robot)
            node.create_subscription(Odometry, topic, hear, qos_profile_sensor_data)
        node.create_subscription(Topology, "topology", self._hear_topology, 1000)
        node.create_subscription(LeaderAssignment, "leaders", self._hear_assignment, LATCHED)

    def graph_of(self, assignment: LeaderAssignment) -> Graph | None:
        """The graph that it was computed from, or None if that has not been heard yet.

        The selector counts changes of graph from 1, and hears the same reliable messages as we do.
        """
        graphs, index = self.graphs.values, assignment.topology_revision - 1
        return graphs[index] if index < len(graphs) else None

    def _hear_odometry(self, robot: str, odometry: Odometry) -> None:
        time, position = seconds(odometry.header.stamp), odometry.pose.pose.position
        self.now = max(self.now, time)
        self.tracks[robot].add(time, (position.x, position.y))

    def _hear_topology(self, topology: Topology) -> None:
        graph = Graph.from_message(topology)
        if self.graphs.values[-1:] != [graph]:
            self.graphs.add(seconds(topology.header.stamp), graph)

    def _hear_assignment(self, assignment: LeaderAssignment) -> None:
        self.assignments.add(seconds(assignment.header.stamp), assignment)
