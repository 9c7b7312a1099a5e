"""Keeps every robot in Gazebo connected to ROS. gazebo.launch.py runs it beside the server.

The bridge's topics are fixed when it starts, so a robot with a new name gets a bridge of its own.
A reset brings a removed robot back without its plugins, so such a robot is spawned again.
"""

import json
import re
import signal
import subprocess
import sys
import time
from contextlib import ExitStack
from pathlib import Path
from xml.etree import ElementTree

from ament_index_python import get_package_prefix

from .gazebo import bridge
from .plan import scratch_file

# Only OdometryPublisher uses this topic. The bridge's subscription keeps plain `odometry` listed.
ODOMETRY = re.compile(r"^/model/([^/\s]+)/odometry_with_covariance$", re.MULTILINE)
LISTED_MODEL = re.compile(r"^\s*- (\S+)$", re.MULTILINE)
ROS_NAME = re.compile(r"[A-Za-z]\w*", re.ASCII)
# Seconds between two looks at Gazebo's topics. A look takes two more.
PERIOD = 1.0
STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)


def gz(*words: str) -> str:
    return subprocess.run(["gz", *words], capture_output=True, text=True, check=False).stdout


def request(service: str, message_type: str, text: str) -> list[str]:
    """The arguments of `gz` that call a service of the launch file's world."""
    types = ["--reqtype", f"gz.msgs.{message_type}", "--reptype", "gz.msgs.Boolean"]
    return [
        "service",
        "-s",
        f"/world/formation/{service}",
        "--timeout",
        "10000",
        *types,
        "--req",
        text,
    ]


def respawn(robot: str, model: ElementTree.Element) -> None:
    print(f"{robot} has lost its plugins in a reset: spawning it again", flush=True)
    text = f'<sdf version="1.7">{ElementTree.tostring(model, encoding="unicode")}</sdf>'
    file = scratch_file("model.sdf", text)
    gz(*request("remove", "Entity", f"name: {json.dumps(robot)}, type: MODEL"))
    gz(*request("create", "EntityFactory", f"sdf_filename: {json.dumps(file)}"))


def start_bridge(robot: str, namespace: str, running: ExitStack) -> None:
    if not ROS_NAME.fullmatch(robot):
        print(
            f"cannot bridge {robot!r}: ROS takes a letter, then letters, digits and _", flush=True
        )
        return
    print(f"{robot} is new: bridging its topics", flush=True)
    node = bridge([robot], with_clock=False)
    executable = Path(get_package_prefix(node.package), "lib", node.package, node.executable)
    command = [str(executable), "--ros-args", "--params-file", *node.parameter_files()]
    command += ["-r", f"__node:=bridge_{robot}", "-r", f"__ns:=/{namespace.strip('/')}"]
    process = running.enter_context(subprocess.Popen(command))
    running.callback(process.send_signal, signal.SIGINT)


def watch(world_file: str, namespace: str, running: ExitStack) -> None:
    models = ElementTree.parse(world_file).iterfind("world/model[plugin]")
    at_start = {model.attrib["name"]: model for model in models}
    bridged, suspected = set(at_start), set[str]()
    while True:
        publishing = set(ODOMETRY.findall(gz("topic", "--list")))
        for robot in sorted(publishing - bridged):
            start_bridge(robot, namespace, running)
        bridged |= publishing

        silent = at_start.keys() - publishing
        if silent:
            silent &= set(LISTED_MODEL.findall(gz("model", "--list")))
        # A robot that is being loaded is silent too, so it must be found so twice in a row.
        for robot in sorted(silent & suspected):
            respawn(robot, at_start[robot])
        suspected = silent - suspected
        time.sleep(PERIOD)


def stop(*_: object) -> None:
    # A terminal and `ros2 launch` may both send a signal, and the second must not cut the clean-up.
    for number in STOP_SIGNALS:
        signal.signal(number, signal.SIG_IGN)
    sys.exit()


if __name__ == "__main__":
    for number in STOP_SIGNALS:
        signal.signal(number, stop)
    with ExitStack() as stack:
        watch(sys.argv[1], sys.argv[2], stack)
