"""Stands in for robots that publish their poses."""

import math

from geometry_msgs.msg import PoseStamped, TransformStamped
from nav_msgs.msg import Odometry
from support import LATCHED
from tf2_msgs.msg import TFMessage


class Robots:
    """Repeats each robot's pose. Change `places`, `frames` or `facing` at will."""

    def __init__(self, ros, places, topic="/model/{robot}/odometry", kind=Odometry, qos=1):
        self.places = dict(places)
        self.frames = dict.fromkeys(places, "world")
        self.facing = dict.fromkeys(places, (0.0, 1.0))  # z and w of the quaternion
        self._kind = kind
        self._publishers = {
            robot: ros.publisher(kind, topic.format(robot=robot), qos=qos, wait=False)
            for robot in places
        }
        ros.repeat(0.1, self._publish)

    def _publish(self):
        for robot, place in self.places.items():
            message = self._kind()
            message.header.frame_id = self.frames[robot]
            pose = message.pose if self._kind is PoseStamped else message.pose.pose
            for axis, value in zip("xyz", place, strict=False):
                setattr(pose.position, axis, float(value))
            pose.orientation.z, pose.orientation.w = self.facing[robot]
            self._publishers[robot].publish(message)


class Tree:
    """Repeats a TF tree. `frames` maps each child to (parent, x, yaw): change it at will."""

    def __init__(self, ros, frames, topic="/tf"):
        self.frames = dict(frames)
        self._clock = ros.node.get_clock()
        is_static = topic.endswith("_static")
        self._publisher = ros.publisher(TFMessage, topic, LATCHED if is_static else 100, wait=False)
        if is_static:
            self._publish()
        else:
            ros.repeat(0.1, self._publish)

    def _publish(self):
        message = TFMessage()
        for child, (parent, x, yaw) in self.frames.items():
            stamped = TransformStamped(child_frame_id=child)
            stamped.header.frame_id, stamped.header.stamp = parent, self._clock.now().to_msg()
            stamped.transform.translation.x = float(x)
            rotation = stamped.transform.rotation
            rotation.z, rotation.w = math.sin(yaw / 2), math.cos(yaw / 2)
            message.transforms.append(stamped)
        self._publisher.publish(message)


def heard(topology):
    """Whom each reported robot hears, without the robots whose position is unknown."""
    neighbors = {
        report.robot_id: [coupling.neighbor for coupling in report.couplings]
        for report in topology.robots
        if not report.leaving
    }
    return {robot: others for robot, others in neighbors.items() if others != ["position_unknown"]}


def satisfied(assignment, robots):
    """Whether it is a fresh proof for that many robots."""
    count = len(assignment.leaders) + len(assignment.followers)
    return assignment.satisfied and not assignment.stale and count == robots


def wait_for_links(ros, level, text):
    ros.wait_for_status("range_topology: links", lambda s: s.level == level and text in s.message)
