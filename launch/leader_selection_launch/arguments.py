"""The launch arguments, and how their text becomes a parameter's value."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Generic, TypeVar

Value = TypeVar("Value", covariant=True)


@dataclass(frozen=True)
class Argument(Generic[Value]):
    """A launch argument. Left empty it sets nothing, so the parameter file decides."""

    name: str
    description: str
    parse: Callable[[str], Value]
    required: bool = False

    def read(self, given: Mapping[str, str]) -> Value | None:
        text = given.get(self.name, "")
        if not text and self.required:
            raise ValueError(f"give {self.name}:=... ({self.description})")
        try:
            return self.parse(text) if text else None
        except ValueError as error:
            raise ValueError(f"{self.name}:={text}: {error}") from None


def flag(text: str) -> bool:
    if text.lower() not in ("true", "false"):
        raise ValueError("expected true or false")
    return text.lower() == "true"


def existing_file(text: str) -> str:
    # launch_ros only warns of a missing parameter file, and the node would fly on defaults.
    path = Path(text).expanduser().absolute()
    if not path.is_file():
        raise ValueError(f"there is no file {path}")
    return str(path)


def number(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise ValueError(f"expected a number, not '{text}'")
    return value


def words(text: str) -> list[str]:
    """Reads `a,b`, and also `[a, b]` as a parameter file would have it."""
    return [word.strip(" '\"") for word in text.strip(" []").split(",")]


def point(text: str) -> list[float]:
    coordinates = [number(word) for word in words(text)]
    if len(coordinates) != 2:
        raise ValueError("expected x,y")
    return coordinates


def numbered_robots(text: str) -> list[str]:
    if not text.isdecimal() or not 1 <= int(text) <= MAX_ROBOT_COUNT:
        raise ValueError(f"expected a whole number from 1 to {MAX_ROBOT_COUNT}")
    return [f"r{robot}" for robot in range(1, int(text) + 1)]


MAX_ROBOT_COUNT = 1000

NAMESPACE = Argument("namespace", "The namespace of the nodes and their topics", str)
PARAMS_FILE = Argument("params_file", "A parameter file, which every node reads", existing_file)
ALGORITHM = Argument("algorithm", "gwls, sbm, pem or auto", str)
GUARANTEE = Argument("guarantee", "symmetry, nominal or strong", str)
USE_SIM_TIME = Argument("use_sim_time", "true follows /clock", flag)
FILE = Argument("file", "The network file to publish", existing_file, required=True)
UNDIRECTED = Argument("undirected", "true reads each row of an edge list both ways", flag)
ROBOTS = Argument("robots", "Ids, as a,b,c. With none, robots are found by their topics", words)
ODOMETRY_TOPIC = Argument("odometry_topic", "The topic, with {robot} in place of the id", str)
RANGE = Argument("range", "Metres within which robots hear each other", number)
ROBOT_COUNT = Argument("robot_count", "The number of robots, named r1, r2, ...", numbered_robots)
GOAL = Argument("goal", "Where the formation goes, as x,y in metres", point)
RVIZ = Argument("rviz", "true opens RViz", flag)
HEADLESS = Argument("headless", "true runs Gazebo without its window", flag)
