"""Debian 11's Gazebo 11 on the launch file's world, with a bridge for the same topics.

The server has a network of its own with only loopback, and is reached through pipes.
"""

import subprocess
import threading
from contextlib import suppress
from pathlib import Path
from xml.etree import ElementTree

import yaml
from geometry_msgs.msg import Twist
from nav_msgs.msg import Odometry
from rclpy.time import Time
from rosgraph_msgs.msg import Clock
from support import ROOT

FOLDER = (ROOT / ".dev" / "gazebo11").resolve()

INSIDE = [
    *("chroot", FOLDER, "/usr/bin/env", "-i", "PATH=/usr/sbin:/usr/bin:/sbin:/bin", "HOME=/root"),
    *("GAZEBO_MASTER_URI=http://127.0.0.1:11345", "GAZEBO_IP=127.0.0.1", "IGN_IP=127.0.0.1"),
    *("GAZEBO_MODEL_DATABASE_URI=", "ALSOFT_DRIVERS=null"),
]


def install():
    if status := subprocess.call([Path(__file__).with_name("install-classic"), FOLDER]):
        raise SystemExit(status)


def with_pipe_plugin(world):
    """The world, with pipe_plugin.cpp in place of Harmonic's plugins."""
    for parent in list(world.iter()):
        for plugin in parent.findall("plugin"):
            parent.remove(plugin)
    attributes = {"name": "pipe", "filename": "/opt/libpipe_plugin.so"}
    ElementTree.SubElement(world.find("world"), "plugin", attributes)
    return ElementTree.tostring(world, encoding="unicode")


class Classic:
    name = "Gazebo 11"

    def __init__(self, ros, server, bridge, folder):
        world = ElementTree.parse(server.words[-1]).getroot()
        self._frame = world.findtext(".//odom_frame")
        self._world_file = FOLDER / "tmp" / f"{folder.name}.sdf"
        self._world_file.write_text(with_pipe_plugin(world))
        self._connect(ros, yaml.safe_load(Path(bridge.parameters["config_file"]).read_text()))
        isolated = ["unshare", "--mount", "--net", "--pid", "--fork", "--kill-child"]
        script = f"ip link set lo up && exec gzserver /tmp/{self._world_file.name}"
        self._server = subprocess.Popen(
            [*isolated, f"--mount-proc={FOLDER}/proc", *INSIDE, "sh", "-c", script],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
            bufsize=1,
        )
        self._reader = threading.Thread(target=self._publish_states)
        self._reader.start()

    def close(self):
        with suppress(BrokenPipeError):
            self._server.stdin.close()  # The plugin then ends the server.
        self._reader.join(timeout=10)
        if self._reader.is_alive():
            self._server.kill()
            self._reader.join()
        self._server.wait()
        self._world_file.unlink()

    def pause(self, paused):
        return self._gz("world", "--pause", str(int(paused)))

    def reset(self):
        return self._gz("world", "--reset-all")

    def move(self, robot, x, y, z):
        return self._gz(
            "model", "--model-name", robot, f"--pose-x={x}", f"--pose-y={y}", f"--pose-z={z}"
        )

    def _gz(self, *words):
        return [
            "nsenter",
            f"--target={self._server.pid}",
            "--mount",
            "--net",
            *INSIDE,
            "gz",
            *words,
        ]

    def _connect(self, ros, entries):
        self._odometry = {}
        for entry in entries:
            topic, message_type = entry["topic_name"], entry["gz_type_name"]
            robot = topic.split("/")[-2]
            if message_type == "gz.msgs.Clock":
                self._clock = ros.node.create_publisher(Clock, topic, 10)
            elif message_type == "gz.msgs.Odometry":
                self._odometry[robot] = ros.node.create_publisher(Odometry, topic, 10)
            else:
                ros.node.create_subscription(Twist, topic, self._commander(robot), 1)

    def _commander(self, robot):
        # The robots never turn, so their frames are parallel to the world's.
        def command(twist):
            if not self._server.stdin.closed:
                print(robot, twist.linear.x, twist.linear.y, file=self._server.stdin)

        return command

    def _publish_states(self):
        for line in self._server.stdout:
            if not line.startswith("state "):
                continue
            _, nanoseconds, *poses = line.split()
            stamp = Time(nanoseconds=int(nanoseconds)).to_msg()
            self._clock.publish(Clock(clock=stamp))
            for robot, x, y in zip(poses[::3], poses[1::3], poses[2::3], strict=True):
                odometry = Odometry()
                odometry.header.stamp, odometry.header.frame_id = stamp, self._frame
                odometry.pose.pose.position.x, odometry.pose.pose.position.y = float(x), float(y)
                self._odometry[robot].publish(odometry)
