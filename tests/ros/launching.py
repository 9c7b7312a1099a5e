"""Starts what a launch file names without ROS's `launch`, which the wheels do not have."""

import runpy
from pathlib import Path

import yaml
from ament_index_python import get_package_prefix
from leader_selection_launch.plan import PACKAGE, Node, shared
from rcl_interfaces.srv import ListParameters


def plan_of(launch_file):
    """Of an installed launch file, or of the one at a full path."""
    return runpy.run_path(str(shared("launch") / launch_file))["PLAN"]


def programs(launch_file, **arguments):
    """What a launch file starts for these arguments."""
    plan = plan_of(launch_file)
    assert set(arguments) <= {argument.name for argument in plan.arguments()}
    return plan.programs({name: str(value) for name, value in arguments.items()})


def is_ours(program):
    return isinstance(program, Node) and program.package == PACKAGE


def installed(package, executable):
    """Where launch_ros looks for an executable."""
    return Path(get_package_prefix(package), "lib", package, executable)


def start(ros, node, wait=True):
    """Starts a node with the command line that launch_ros gives it."""
    executable = installed(node.package, node.executable)
    assert executable.is_file(), f"no executable {node.executable}"
    namespace = f"/{node.namespace.strip('/')}" if node.namespace else ""
    arguments = [word for file in node.parameter_files() for word in ("--params-file", file)]
    return ros.start(
        executable, namespace=namespace, name=node.executable, arguments=arguments, wait=wait
    )


def start_ours(ros, programs):
    """Starts this package's nodes, and fails if they were given a name that they do not know."""
    running = {}
    for node in filter(is_ours, programs):
        given = {*node.parameters, *names_in_file(node)}
        running[node.executable] = start(ros, node)
        known = running[node.executable].call(ListParameters, "list_parameters").result.names
        unknown = given - set(known)
        assert not unknown, f"{node.executable} has no parameter {', '.join(sorted(unknown))}"
    return running


def names_in_file(node):
    sections = yaml.safe_load(Path(node.params_file).read_text()) if node.params_file else {}
    for key, section in sections.items():
        name = key.rsplit("/")[-1]
        assert name == "**" or installed(PACKAGE, name).is_file(), f"no executable {name}"
        if name in ("**", node.executable):
            yield from dotted_names(section["ros__parameters"])


def dotted_names(parameters):
    for name, value in parameters.items():
        if isinstance(value, dict):
            yield from (f"{name}.{inner}" for inner in dotted_names(value))
        else:
            yield name
