#!/usr/bin/env python3
"""Stands in for ros_gz_bridge, which the wheels lack. Takes the same `config_file`."""

import signal
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path

import rclpy
import yaml
from builtin_interfaces.msg import Time
from geometry_msgs.msg import Point, Quaternion, Twist
from nav_msgs.msg import Odometry
from rclpy.executors import ExternalShutdownException
from rosgraph_msgs.msg import Clock

RELAY = Path(sys.argv[0]).with_name("relay")


def message_of(sec, nanosec, frame=None, *pose):
    stamp = Time(sec=int(sec), nanosec=int(nanosec))
    if frame is None:
        return Clock(clock=stamp)
    odometry = Odometry()
    odometry.header.stamp, odometry.header.frame_id = stamp, frame
    x, y, z, qx, qy, qz, qw = map(float, pose)
    odometry.pose.pose.position = Point(x=x, y=y, z=z)
    odometry.pose.pose.orientation = Quaternion(x=qx, y=qy, z=qz, w=qw)
    return odometry


def main():
    rclpy.init()
    node = rclpy.create_node("ros_gz_bridge")
    entries = yaml.safe_load(Path(node.declare_parameter("config_file", "").value).read_text())
    words = [entry[key] for entry in entries for key in ("gz_type_name", "topic_name")]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True, "bufsize": 1}
    relay = subprocess.Popen([RELAY, *words], **pipes, start_new_session=True)

    def commander(topic):
        return lambda it: print(topic, it.linear.x, it.linear.y, it.angular.z, file=relay.stdin)

    publishers = {}
    for entry in entries:
        topic, ros_type = entry["topic_name"], entry["ros_type_name"].rpartition("/")[2]
        if entry["direction"] == "ROS_TO_GZ":
            node.create_subscription(Twist, topic, commander(topic), 1)
        else:
            message_type = {"Clock": Clock, "Odometry": Odometry}[ros_type]
            publishers[topic] = node.create_publisher(message_type, topic, 10)

    def publish():
        with suppress(RuntimeError):  # ROS has been shut down.
            for topic, *fields in map(str.split, relay.stdout):
                publishers[topic].publish(message_of(*fields))

    reader = threading.Thread(target=publish)
    reader.start()
    try:
        with suppress(KeyboardInterrupt, ExternalShutdownException):
            rclpy.spin(node)
    finally:
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # The watcher repeats a Ctrl-C.
        relay.kill()
        reader.join()


if __name__ == "__main__":
    main()
