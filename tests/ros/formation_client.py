"""Stands in for robots that publish odometry."""

from nav_msgs.msg import Odometry


class Robots:
    """Repeats each robot's odometry. Change `places`, `frames` or `facing` at will."""

    def __init__(self, ros, places, topic="/model/{robot}/odometry"):
        self.places = dict(places)
        self.frames = dict.fromkeys(places, "world")
        self.facing = dict.fromkeys(places, (0.0, 1.0))  # z and w of the quaternion
        self._publishers = {
            robot: ros.publisher(Odometry, topic.format(robot=robot), qos=1, wait=False)
            for robot in places
        }
        ros.repeat(0.1, self._publish)

    def _publish(self):
        for robot, place in self.places.items():
            odometry = Odometry()
            odometry.header.frame_id = self.frames[robot]
            pose = odometry.pose.pose
            for axis, value in zip("xyz", place, strict=False):
                setattr(pose.position, axis, float(value))
            pose.orientation.z, pose.orientation.w = self.facing[robot]
            self._publishers[robot].publish(odometry)


def heard(topology):
    """Whom each reported robot hears."""
    return {
        report.robot_id: [coupling.neighbor for coupling in report.couplings]
        for report in topology.robots
        if not report.leaving
    }
