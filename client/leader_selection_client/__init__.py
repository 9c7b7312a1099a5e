"""The robot's side of leader_selection: reports its couplings, and says what it is to do."""

import signal
import time
from collections.abc import Callable, Iterable
from copy import deepcopy
from enum import Enum

import rclpy
from leader_selection.msg import (
    Coupling,
    FollowPlan,
    LeaderAssignment,
    PlanReceipt,
    RobotReport,
    Topology,
)
from rclpy.clock import Clock, ClockType
from rclpy.executors import Executor
from rclpy.node import Node
from rclpy.qos import DurabilityPolicy, QoSProfile

__all__ = ["Action", "FleetMember"]

# Seconds. A longer gap between two ticks is a stall or a clock jump, and counts as this much.
_MAX_STEP = 1.0
# Nothing repeats the last report, so it is sent several times in case some are lost.
_FAREWELLS = 5
# Seconds. DDS drops the messages that a subscriber has not yet taken when their publisher goes.
_LINGER = 0.5
_LATCHED = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)


class Action(Enum):
    """What the robot's controller must do now."""

    LEAD = "leading"
    """Follow the neighbours, and take the operator's input."""
    FOLLOW = "following"
    """Follow the neighbours only."""
    HOLD = "holding"
    """Stay still. The robot is a leader, but the fleet is not proven controllable."""
    STOP = "stopped"
    """Stop. The robot has no role: the selector does not name it, or has been lost."""


class FleetMember:
    """Joins `node` to a fleet. Read `action` and `follows` in the control loop.

    A node in the namespace `/blue/r1` is the robot `r1` of the fleet `/blue`. With no namespace,
    the node's name is the id. `robot_id` and `fleet`, the selector's namespace, override that.

    `on_change` is called whenever `action` or `follows` changes, before the selector is told.
    `period` is the seconds between reports, and `timeout` the seconds without an assignment
    after which the robot stops. `role` and `preference` are those of `RobotReport`.
    """

    def __init__(
        self,
        node: Node,
        hears: Iterable[str | Coupling] = (),
        *,
        on_change: Callable[["FleetMember"], None] = lambda _: None,
        robot_id: str | None = None,
        fleet: str | None = None,
        role: int = RobotReport.ROLE_ANY,
        preference: float = 0.0,
        period: float = 0.2,
        timeout: float = 3.0,
    ) -> None:
        if not 0 < period < timeout:
            raise ValueError(f"period ({period}) must be above 0 and below timeout ({timeout})")
        parent, _, last = node.get_namespace().rpartition("/")
        prefix = (parent if fleet is None else fleet).rstrip("/")
        self.robot_id: str = robot_id or last or node.get_name()
        self._node, self._on_change, self._timeout = node, on_change, timeout
        self._report = RobotReport(robot_id=self.robot_id, role=role, preference=float(preference))
        self._report.couplings = _couplings(hears)
        self._receipt = PlanReceipt(robot_id=self.robot_id, follows_all=True)
        self._action = Action.STOP
        self._announced = (self.action, self.follows)

        # The system clock can be set back, which would suspend both reports and the timeout.
        is_simulated = node.get_parameter("use_sim_time").value
        self._clock = node.get_clock() if is_simulated else Clock(clock_type=ClockType.STEADY_TIME)
        self._ticked_at, self._silence = self._clock.now(), 0.0
        self._max_step = max(period, _MAX_STEP)

        self._reports = node.create_publisher(Topology, f"{prefix}/topology", 1)
        self._receipts = node.create_publisher(PlanReceipt, f"{prefix}/plan_receipts", 1)
        self._subscriptions = [
            node.create_subscription(LeaderAssignment, f"{prefix}/leaders", self._obey, _LATCHED),
            node.create_subscription(FollowPlan, f"{prefix}/follow_plan", self._adopt, _LATCHED),
        ]
        self._timer = node.create_timer(period, self._tick, clock=self._clock)

    @property
    def action(self) -> Action:
        return self._action

    @property
    def follows(self) -> list[str]:
        """The neighbours to follow: those that are heard, less any that the plan leaves out."""
        heard = [coupling.neighbor for coupling in self._report.couplings]
        return [it for it in heard if self._receipt.follows_all or it in self._receipt.follow]

    def hear(self, neighbors: Iterable[str | Coupling]) -> None:
        """Replaces the couplings. Give all that the robot could use. An id has identity weight."""
        couplings = _couplings(neighbors)
        if couplings != self._report.couplings and not self._report.leaving:
            self._report.couplings = couplings
            self._send()

    def leave(self) -> None:
        """Stops the robot and removes it from the fleet. Call it before `rclpy.shutdown`."""
        if self._report.leaving:
            return
        self._report.leaving = True
        self._node.destroy_timer(self._timer)
        for subscription in self._subscriptions:
            self._node.destroy_subscription(subscription)
        self._action = Action.STOP
        for _ in range(_FAREWELLS):
            self._send()
        time.sleep(_LINGER)

    def spin(self, executor: Executor | None = None) -> None:
        """Spins the node until SIGINT, SIGTERM or SIGHUP, and then leaves. For the main thread.

        Under `rclpy.spin`, Ctrl-C shuts ROS down before the robot can say that it is leaving.
        """
        received: list[int] = []
        numbers = [signal.SIGINT, signal.SIGTERM]
        if signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:  # Ignored under nohup.
            numbers.append(signal.SIGHUP)
        before = {
            it: signal.signal(it, lambda number, _: received.append(number)) for it in numbers
        }
        executor = executor or rclpy.get_global_executor()
        executor.add_node(self._node)
        try:
            while not received and self._node.context.ok():
                executor.spin_once(timeout_sec=0.1)
        finally:
            if self._node.context.ok():
                self.leave()
            for number, handler in before.items():
                signal.signal(number, handler)

    def _obey(self, assignment: LeaderAssignment) -> None:
        self._ticked_at, self._silence = self._clock.now(), 0.0
        if self.robot_id in assignment.leaders:
            action = Action.LEAD if assignment.satisfied else Action.HOLD
        else:
            action = Action.FOLLOW if self.robot_id in assignment.followers else Action.STOP
        if action != self._action:
            self._action = action
            self._send()

    def _adopt(self, plan: FollowPlan) -> None:
        own = [entry.follow for entry in plan.robots if entry.robot_id == self.robot_id]
        receipt = PlanReceipt(robot_id=self.robot_id, run_id=plan.run_id, revision=plan.revision)
        receipt.follows_all, receipt.follow = not own, own[0] if own else []
        if receipt != self._receipt:
            self._receipt = receipt
            self._send()

    def _tick(self) -> None:
        before, self._ticked_at = self._ticked_at, self._clock.now()
        step = (self._ticked_at - before).nanoseconds / 1e9
        self._silence += min(max(step, 0.0), self._max_step)
        if self._silence > self._timeout:
            self._action = Action.STOP
        self._send()

    def _send(self) -> None:
        # The controller switches first, because a receipt claims that the list is in force.
        if (now := (self.action, self.follows)) != self._announced:
            self._announced = now
            self._on_change(self)
        self._report.leading = self._action in (Action.LEAD, Action.HOLD)
        self._reports.publish(Topology(robots=[self._report]))
        if not self._report.leaving:
            self._receipts.publish(self._receipt)


def _couplings(neighbors: Iterable[str | Coupling]) -> list[Coupling]:
    if isinstance(neighbors, str):
        raise TypeError(f"give a list of neighbours, such as [{neighbors!r}]")
    return [Coupling(neighbor=it) if isinstance(it, str) else deepcopy(it) for it in neighbors]
