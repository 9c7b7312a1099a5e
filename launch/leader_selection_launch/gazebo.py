"""Gazebo Harmonic and its bridge, with a world and a topic list written for the fleet."""

import copy
import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import yaml

from .arguments import HEADLESS, NAMESPACE, PARAMS_FILE, ROBOT_COUNT
from .plan import Command, Companion, Given, Node, scratch_file, shared

DEFAULT_SPACING = 1.0


def world(robots: Sequence[str], spacing: float) -> str:
    """The robots on the controller's grid. Spawned later, a reset would remove them."""
    document = ElementTree.parse(shared("gazebo", "world.sdf")).getroot()
    [stage] = document.iter("world")
    [template] = ElementTree.parse(shared("gazebo", "robot.sdf")).iter("model")
    columns = math.ceil(math.sqrt(len(robots)))
    for place, robot in enumerate(robots):
        row, column = divmod(place, columns)
        model = copy.deepcopy(template)
        model.set("name", robot)
        [pose] = model.findall("pose")
        height_and_attitude = (pose.text or "").split()[2:]
        pose.text = " ".join([str(column * spacing), str(row * spacing), *height_and_attitude])
        stage.append(model)
    return ElementTree.tostring(document, encoding="unicode")


def bridged_topics(robots: Sequence[str]) -> list[dict[str, str]]:
    entries = yaml.safe_load(shared("gazebo", "bridge.yaml").read_text())
    by_topic = {
        entry["topic_name"].format(robot=robot): entry for entry in entries for robot in robots
    }
    return [{**entry, "topic_name": topic} for topic, entry in by_topic.items()]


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
    world_file = scratch_file("world.sdf", world(robots, spacing))
    bridge_file = scratch_file("bridge.yaml", yaml.safe_dump(bridged_topics(robots)))

    server_only = ["-s"] if HEADLESS.read(given) else []
    return [
        Command(["gz", "sim", "-r", *server_only, world_file]),
        Node(
            "parameter_bridge",
            {"config_file": bridge_file},
            package="ros_gz_bridge",
            namespace=NAMESPACE.read(given),
        ),
    ]


GAZEBO = Companion([ROBOT_COUNT, HEADLESS], programs)
