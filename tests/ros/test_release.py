"""The parameter files of release 644de35 still start the nodes, and still take effect."""

import pytest
import yaml
from support import ROOT

FROZEN = ROOT / "tests" / "release" / "parameters"


def sections(file):
    """The parameters of each node that the file names."""
    document = yaml.safe_load((FROZEN / file).read_text())
    return {
        "leader_selector" if name == "/**" else name: section["ros__parameters"]
        for name, section in document.items()
    }


def flattened(parameters, prefix=""):
    for name, value in parameters.items():
        if isinstance(value, dict):
            yield from flattened(value, f"{prefix}{name}.")
        else:
            yield f"{prefix}{name}", value


def start(ros, executable, file):
    return ros.start(executable, arguments=["--params-file", FROZEN / file])


@pytest.mark.parametrize("file", ["leader_selector.yaml", "formation.yaml", "demo.yaml"])
def test_each_node_takes_every_parameter_of_a_released_file(ros, file):
    for executable, parameters in sections(file).items():
        node = start(ros, executable, file)
        for name, value in flattened(parameters):
            found = node.get_parameter(name)
            assert (list(found) if isinstance(value, list) else found) == value, (executable, name)


def test_the_released_aggregator_file_matches_the_rows_of_every_node(ros):
    [group] = sections("aggregator.yaml")["analyzers"].values()
    for executable in sections("formation.yaml"):
        start(ros, executable, "formation.yaml")
    ros.start("file_topology", {"file": FROZEN.parent / "networks" / "line.yaml"}, "/other")

    def rows():
        return {row.name for message in ros.diagnostics.messages for row in message.status}

    def unused():
        return [text for text in group["contains"] if not any(text in row for row in rows())]

    ros.wait_until(lambda: not unused(), lambda: f"rows that contain {unused()}")
    assert [row for row in rows() if not any(text in row for text in group["contains"])] == []
