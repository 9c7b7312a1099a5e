"""What a flight looks like from outside: everything here comes from ROS topics."""

from __future__ import annotations

from bisect import bisect_right
from collections import deque
from collections.abc import Iterator
from functools import partial
from typing import Generic, TypeVar

from graph import Graph, Lists
from leader_selection.msg import FollowPlan, LeaderAssignment, PlanReceipt, Topology
from nav_msgs.msg import Odometry
from rclpy.callback_groups import CallbackGroup
from rclpy.node import Node
from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy
from std_msgs.msg import Header

T = TypeVar("T")
Point = tuple[float, float]

LATCHED = QoSProfile(depth=1000, durability=DurabilityPolicy.TRANSIENT_LOCAL)
NEWEST = QoSProfile(depth=1, reliability=ReliabilityPolicy.BEST_EFFORT)

POSITIONS_A_SECOND = 150  # of the whole fleet. rclpy is too slow for all of a swarm's odometry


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


class Sampler(CallbackGroup):
    """Lets each of its subscriptions run once a period, and DDS drop the messages in between."""

    def __init__(self, node: Node, period: float) -> None:
        super().__init__()
        self._served: set[object] = set()
        node.create_timer(period, self._served.clear)

    def can_execute(self, entity: object) -> bool:
        return entity not in self._served

    def beginning_execution(self, entity: object) -> bool:
        self._served.add(entity)
        return True

    def ending_execution(self, entity: object) -> None:
        pass


class Recording:
    """The robots' tracks, every assignment, and every change of graph, plan or lists in force."""

    def __init__(self, node: Node, robots: list[str]) -> None:
        self.now = 0.0
        self.tracks: dict[str, History[Point]] = {robot: History() for robot in robots}
        self.graphs: History[Graph] = History()
        self.assignments: History[LeaderAssignment] = History()
        self.plans: History[FollowPlan] = History()
        self.lists: History[Lists] = History()  # by the robots' own receipts
        self.lists.add(0.0, {})
        sampler = Sampler(node, len(robots) / POSITIONS_A_SECOND)
        for robot in robots:
            topic, hear = f"/model/{robot}/odometry", partial(self._hear_odometry, robot)
            node.create_subscription(Odometry, topic, hear, NEWEST, callback_group=sampler)
        node.create_subscription(Topology, "topology", self._hear_topology, 1000)
        node.create_subscription(LeaderAssignment, "leaders", self._hear_assignment, LATCHED)
        node.create_subscription(FollowPlan, "follow_plan", self._hear_plan, LATCHED)
        self._receipts = node.create_subscription(
            PlanReceipt, "plan_receipts", self._hear_receipts, 5000
        )
        self._unread: deque[PlanReceipt] = deque()
        self._planned_at = {0: 0.0}  # by revision, which is 0 before the first plan

    def in_use(self, time: float) -> Graph:
        return self.graphs.at(time).in_use(self.lists.at(time))

    def graph_of(self, assignment: LeaderAssignment) -> Graph | None:
        """The graph that it was computed from, or None if that has not been heard yet.

        The selector counts changes of graph from 1, and hears the same reliable messages as we do.
        Under a budget it counts changes of the lists too, so this holds only without one.
        """
        graphs, index = self.graphs.values, assignment.topology_revision - 1
        return graphs[index] if index < len(graphs) else None

    def _time_of(self, header: Header) -> float:
        time = float(header.stamp.sec + header.stamp.nanosec * 1e-9)
        self.now = max(self.now, time)
        return time

    def _hear_odometry(self, robot: str, odometry: Odometry) -> None:
        position = odometry.pose.pose.position
        self.tracks[robot].add(self._time_of(odometry.header), (position.x, position.y))

    def _hear_topology(self, topology: Topology) -> None:
        time, graph = self._time_of(topology.header), Graph.from_message(topology)
        if self.graphs.values[-1:] != [graph]:
            self.graphs.add(time, graph)

    def _hear_assignment(self, assignment: LeaderAssignment) -> None:
        self.assignments.add(self._time_of(assignment.header), assignment)

    def _hear_plan(self, plan: FollowPlan) -> None:
        time = self._time_of(plan.header)
        if plan.revision not in self._planned_at:
            self._planned_at[plan.revision] = time
            self.plans.add(time, plan)

    def _hear_receipts(self, first: PlanReceipt) -> None:
        """Empties the queue. The executor takes one message a turn, and would fall behind."""
        self._unread.append(first)
        with self._receipts.handle:
            while taken := self._receipts.handle.take_message(PlanReceipt, False):
                self._unread.append(taken[0])
        # A receipt has no stamp, so it counts from the time of its plan, and waits for that plan.
        while self._unread and self._unread[0].revision <= max(self._planned_at):
            receipt = self._unread.popleft()
            self._note_receipt(receipt, self._planned_at.get(receipt.revision, 0.0))

    def _note_receipt(self, receipt: PlanReceipt, time: float) -> None:
        lists, robot = self.lists.values[-1], receipt.robot_id
        follow = None if receipt.follows_all else frozenset(receipt.follow)
        if lists.get(robot) != follow:
            changed = {id: it for id, it in {**lists, robot: follow}.items() if it is not None}
            self.lists.add(max(time, self.lists.times[-1]), changed)
