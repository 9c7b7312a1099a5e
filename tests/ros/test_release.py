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
