"""What a launch file starts, as data."""

import atexit
import json
import shutil
import tempfile
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

import yaml
from ament_index_python import get_package_share_directory, get_packages_with_prefixes

from .arguments import NAMESPACE, PARAMS_FILE, RVIZ, Argument

if TYPE_CHECKING:
    from launch import LaunchDescription

PACKAGE = "leader_selection"
NODES = {"file_topology", "formation_controller", "leader_selector", "range_topology", "sim_fleet"}

Given = Mapping[str, str]
"""The text of each launch argument."""


@dataclass(frozen=True)
class Node:
    """A ROS executable. Its `parameters` win over its `params_file`, and that over its `preset`."""

    executable: str
    parameters: Mapping[str, object] = field(default_factory=dict)
    package: str = PACKAGE
    namespace: str | None = None
    params_file: str | None = None
    arguments: Sequence[str] = ()
    preset: str | None = None

    def parameter_files(self) -> list[str]:
        """In the order in which the node reads them."""
        files = [it for it in (self.preset, self.params_file) if it and not self.is_for_others(it)]
        if self.parameters:
            # JSON quotes all text. launch_ros leaves the id y bare, which ROS reads as true.
            sections = {"/**": {"ros__parameters": self.parameters}}
            files.append(scratch_file("arguments.yaml", json.dumps(sections, ensure_ascii=False)))
        return files

    def is_for_others(self, file: str) -> bool:
        """Whether every section names another of our nodes. This one would warn of such a file."""
        try:
            sections = yaml.load(Path(file).read_bytes(), yaml.BaseLoader)
        except yaml.YAMLError:
            return False  # The node will say what is wrong with it.
        names = {key.rsplit("/")[-1] for key in sections} if isinstance(sections, dict) else set()
        return bool(names) and names <= NODES - {self.executable}

    def require_installed(self) -> None:
        if self.package not in get_packages_with_prefixes():
            raise FileNotFoundError(f"the ROS package {self.package} is not installed")


@dataclass(frozen=True)
class Command:
    """Any other program. The launch ends when it does."""

    words: Sequence[str]

    def require_installed(self) -> None:
        if not shutil.which(self.words[0]):
            raise FileNotFoundError(f"the command {self.words[0]} is not installed")


@dataclass(frozen=True)
class Companion:
    """Programs from outside this package, and the arguments that they need."""

    arguments: Sequence[Argument[object]]
    programs: Callable[[Given], Sequence[Node | Command]]


@dataclass(frozen=True)
class Plan:
    """A launch file."""

    nodes: Mapping[str, Mapping[str, object]]
    """For each executable, its parameters: fixed values, or the arguments that set them."""
    default_params_file: str | None = None
    companions: Sequence[Companion] = ()
    preset: Argument[str] | None = None
    """Names a parameter file that the nodes read before the user's."""

    def arguments(self) -> list[Argument[object]]:
        values = [value for parameters in self.nodes.values() for value in parameters.values()]
        named = [value for value in values if isinstance(value, Argument)]
        named += [argument for companion in self.companions for argument in companion.arguments]
        named += [self.preset] if self.preset else []
        return list(dict.fromkeys([*named, NAMESPACE, PARAMS_FILE]))

    def programs(self, given: Given) -> list[Node | Command]:
        if self.default_params_file and not given.get(PARAMS_FILE.name):
            given = {**given, PARAMS_FILE.name: str(shared("config", self.default_params_file))}
        namespace, params_file = NAMESPACE.read(given), PARAMS_FILE.read(given)
        preset = self.preset.read(given) if self.preset else None
        nodes = [
            Node(name, overrides(parameters, given), PACKAGE, namespace, params_file, preset=preset)
            for name, parameters in self.nodes.items()
        ]
        return [*nodes, *(one for other in self.companions for one in other.programs(given))]

    def describe(self) -> "LaunchDescription":
        from .actions import describe  # Late, so that a plan loads without `launch`.

        return describe(self)


def overrides(parameters: Mapping[str, object], given: Given) -> dict[str, object]:
    values = {
        name: value.read(given) if isinstance(value, Argument) else value
        for name, value in parameters.items()
    }
    return {name: value for name, value in values.items() if value is not None}


def shared(*path: str) -> Path:
    """An installed file of this package."""
    return Path(get_package_share_directory(PACKAGE), *path)


def scratch_file(name: str, text: str) -> str:
    """Writes a file that lasts as long as the launch, and returns its path."""
    folder = tempfile.mkdtemp(prefix=f"{PACKAGE}_")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    path = Path(folder, name)
    path.write_text(text, encoding="utf-8")
    return str(path)


def rviz(given: Given) -> list[Node]:
    if not RVIZ.read(given):
        return []
    view = ["-d", str(shared("config", "formation.rviz"))]
    return [Node("rviz2", package="rviz2", namespace=NAMESPACE.read(given), arguments=view)]


def stack_file(name: str) -> str:
    files = {path.stem: path for path in shared("config", "stacks").glob("*.yaml")}
    if name not in files:
        raise ValueError(f"expected one of {', '.join(sorted(files))}")
    return str(files[name])


VIEWER = Companion([RVIZ], rviz)
STACK = Argument(
    "stack", "A preset: aerostack2, crazyswarm2, mavros, nav2, turtlebot or vrpn", stack_file
)
