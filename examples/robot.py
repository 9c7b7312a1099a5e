#!/usr/bin/env python3
"""A robot that reports whom it hears and obeys the role that it is given.

python3 examples/robot.py --ros-args -r __node:=r2 -p "hears:=[r1, r3]"
"""

import contextlib
import signal

import rclpy
from leader_selection.msg import Coupling, LeaderAssignment, RobotReport, Topology
from rclpy.duration import Duration
from rclpy.node import Node
from rclpy.parameter import Parameter
from rclpy.qos import DurabilityPolicy, QoSProfile
from rclpy.signals import SignalHandlerOptions

# The selector repeats its assignment every second.
ASSIGNMENT_TIMEOUT = Duration(seconds=3)


class Robot(Node):
    def __init__(self) -> None:
        super().__init__("robot")
        self.hears = self.declare_parameter("hears", Parameter.Type.STRING_ARRAY).value or []
        self.role = "holding"
        self.assigned_at = self.get_clock().now()
        self.reports = self.create_publisher(Topology, "topology", 10)
        latched = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)
        self.create_subscription(LeaderAssignment, "leaders", self.obey, latched)
        self.create_timer(0.5, self.tick)

    def obey(self, assignment: LeaderAssignment) -> None:
        if assignment.stale:
            return
        self.assigned_at = self.get_clock().now()
        if self.get_name() in assignment.leaders:
            self.become("leading")
        else:
            self.become("following" if self.get_name() in assignment.followers else "holding")

    def tick(self) -> None:
        if self.get_clock().now() - self.assigned_at > ASSIGNMENT_TIMEOUT:
            self.become("holding")
        self.report()

    def become(self, role: str) -> None:
        """A real robot switches its controller here: only a leader takes the operator's input."""
        if role != self.role:
            self.role = role
            self.get_logger().info(f"now {role}")

    def report(self, leaving: bool = False) -> None:
        # A coupling with no weight is the identity.
        couplings = [Coupling(neighbor=neighbor) for neighbor in self.hears]
        report = RobotReport(robot_id=self.get_name(), couplings=couplings, leaving=leaving)
        report.leading = self.role == "leading"
        self.reports.publish(Topology(robots=[report]))


def main() -> None:
    # rclpy's own Ctrl-C handler would close the publisher before the last report.
    rclpy.init(signal_handler_options=SignalHandlerOptions.NO)
    # Python sets none for a robot that a script starts in the background.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    robot = Robot()
    with contextlib.suppress(KeyboardInterrupt):
        rclpy.spin(robot)
    robot.report(leaving=True)
    robot.destroy_node()
    rclpy.shutdown()


if __name__ == "__main__":
    main()
