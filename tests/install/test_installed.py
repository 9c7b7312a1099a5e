"""Run by tests/install/check, on an install whose sources and build folders are gone."""

import runpy
from contextlib import closing
from pathlib import Path

import leader_selection_client
import pytest
from ament_index_python import get_package_prefix, get_package_share_path
from isolation import isolate
from leader_selection.msg import LeaderAssignment
from leader_selection_client import Action, FleetMember
from support import CASES, LATCHED, ROOT, Ros

SHARE = get_package_share_path("leader_selection")
NODES = Path(get_package_prefix("leader_selection"), "lib", "leader_selection")


def programs(launch_file, **arguments):
    return runpy.run_path(SHARE / "launch" / launch_file)["PLAN"].programs(arguments)


@pytest.mark.parametrize("pattern", ["launch/*.launch.py", "config/*", "gazebo/*"])
def test_files_are_installed(pattern):
    assert sorted(path.name for path in SHARE.glob(pattern) if path.exists()) == sorted(
        path.name for path in ROOT.glob(pattern)
    )


def test_the_formation_finds_its_nodes_and_settings():
    for node in programs("formation.launch.py"):
        assert (NODES / node.executable).is_file()
        assert Path(node.params_file).is_relative_to(SHARE)


def test_the_installed_nodes_select_leaders(tmp_path):
    with isolate(), closing(Ros(tmp_path)) as ros:
        for node in programs("network_file.launch.py", file=str(CASES / "line.yaml")):
            ros.start(NODES / node.executable, node.parameters)
        assignment = ros.subscribe(LeaderAssignment, "/leaders", LATCHED).wait_for()
    assert assignment.satisfied
    assert len(assignment.leaders) == 1


def test_the_installed_client_gets_a_role(tmp_path):
    assert Path(leader_selection_client.__file__).is_relative_to(NODES.parents[1])
    with isolate(), closing(Ros(tmp_path)) as ros:
        ros.start(NODES / "leader_selector")
        member = FleetMember(ros.node)
        ros.wait_until(lambda: member.action == Action.LEAD)
