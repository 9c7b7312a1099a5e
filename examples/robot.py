#!/usr/bin/env python3
"""A robot that reports whom it hears, and obeys its role and the plan.

python3 examples/robot.py --ros-args -r __ns:=/r2 -p "hears:=[r1, r3]"
"""

import rclpy
from leader_selection_client import FleetMember
from rclpy.parameter import Parameter


def main() -> None:
    rclpy.init()
    node = rclpy.create_node("robot")
    hears = node.declare_parameter("hears", Parameter.Type.STRING_ARRAY).value or []

    def switch_controller(member: FleetMember) -> None:
        """A real robot changes its control law here, or reads `member` in its control loop."""
        node.get_logger().info(f"now {member.action.value}, with [{', '.join(member.follows)}]")

    FleetMember(node, hears, on_change=switch_controller).spin()
    rclpy.shutdown()


if __name__ == "__main__":
    main()
