"""Gazebo Harmonic and its bridge, with a world and a topic list written for the fleet."""

import copy
import math
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import yaml

from .arguments import HEADLESS, NAMESPACE, PARAMS_FILE, ROBOT_COUNT, Argument, numbered_robots
from .plan import Command, Companion, Given, Node, scratch_file, shared

DEFAULT_SPACING = 1.0
MODELS = {"holonomic": "robot.sdf", "differential": "rover.sdf"}


def known_drive(text: str) -> str:
    if text not in MODELS:
        raise ValueError(f"expected {' or '.join(MODELS)}")
    return text


DRIVE = Argument("drive", "holonomic for hovering discs, or differential for rovers", known_drive)
SPAWN_COUNT = Argument(
    "spawn_count",
    "How many of the robots are in the world at the start",
    lambda text: len(numbered_robots(text)),
)


def world(robots: Sequence[str], spacing: float, drive: str, count: int | None) -> str:
    """The first `count` robots, on the controller's grid. A reset keeps only these."""
    document = ElementTree.parse(shared("gazebo", "world.sdf")).getroot()
    [stage] = document.iter("world")
    if drive == "differential":
        [gravity] = stage.findall("gravity")
        gravity.text = "0 0 -9.8"
    [template] = ElementTree.parse(shared("gazebo", MODELS[drive])).iter("model")
    columns = math.ceil(math.sqrt(len(robots)))
    for place, robot in enumerate(robots[:count]):
        row, column = divmod(place, columns)
        model = copy.deepcopy(template)
        model.set("name", robot)
        [pose] = model.findall("pose")
        height_and_attitude = (pose.text or "").split()[2:]
        pose.text = " ".join([str(column * spacing), str(row * spacing), *height_and_attitude])
        stage.append(model)
    return ElementTree.tostring(document, encoding="unicode")


def bridge(robots: Sequence[str], namespace: str | None = None, with_clock: bool = True) -> Node:
    entries = yaml.safe_load(shared("gazebo", "bridge.yaml").read_text())
    by_topic = {
        entry["topic_name"].format(robot=robot): entry
        for entry in entries
        for robot in robots
        if with_clock or "{robot}" in entry["topic_name"]
    }
    topics = [{**entry, "topic_name": topic} for topic, entry in by_topic.items()]
    config_file = scratch_file("bridge.yaml", yaml.safe_dump(topics))
    return Node("parameter_bridge", {"config_file": config_file}, "ros_gz_bridge", namespace)


def controller_parameters(params_file: str | None) -> dict[str, Any]:
    """What the file tells formation_controller, with every value as text so that 007 stays 007."""
    text = Path(params_file).read_text(encoding="utf-8") if params_file else ""
    parameters: dict[str, Any] = {}
    try:
        for node, section in (yaml.load(text, yaml.BaseLoader) or {}).items():
            if node.rsplit("/")[-1] in ("**", "formation_controller"):
                parameters.update(section["ros__parameters"])
    except (yaml.YAMLError, AttributeError, KeyError, TypeError) as error:
        raise ValueError(f"{params_file} is no ROS parameter file: {error}") from None
    return parameters


def programs(given: Given) -> list[Node | Command]:
    from_file = controller_parameters(PARAMS_FILE.read(given))
    robots = ROBOT_COUNT.read(given) or from_file.get("robots")
    if not robots:
        raise ValueError("give robot_count:=N, or list formation_controller's robots in the file")

    spacing = float(from_file.get("spacing", DEFAULT_SPACING))
    drive = DRIVE.read(given) or DRIVE.read(from_file) or "holonomic"
    count, namespace = SPAWN_COUNT.read(given), NAMESPACE.read(given)
    world_file = scratch_file("world.sdf", world(robots, spacing, drive, count))

    server_only = ["-s"] if HEADLESS.read(given) else []
    return [
        Command(["gz", "sim", "-r", *server_only, world_file]),
        bridge(robots[:count], namespace),
        Command(
            [sys.executable, "-m", f"{__package__}.gazebo_watch", world_file, f"/{namespace or ''}"]
        ),
    ]


GAZEBO = Companion([ROBOT_COUNT, SPAWN_COUNT, DRIVE, HEADLESS], programs)
