"""The selector's parameters, and the file and the manual that list them."""

import re

import pytest
import yaml
from rcl_interfaces.msg import ParameterEvent
from rcl_interfaces.srv import DescribeParameters, ListParameters
from selector_client import WARN, Selector, report
from support import CASES, ROOT

CONFIG = ROOT / "config" / "leader_selector.yaml"
MODEL = {"state_dimension", "dynamics", "basis", "model_file"}


def descriptors(node):
    names = node.call(ListParameters, "list_parameters").result.names
    described = node.call(DescribeParameters, "describe_parameters", names=names).descriptors
    return {it.name: it for it in described if it.name != "use_sim_time"}


def test_every_parameter_is_described_and_in_the_manual(ros):
    described = descriptors(ros.start("leader_selector"))
    manual = (ROOT / "docs" / "selector.md").read_text().split("## Parameters")[1].split("\n## ")[0]
    assert set(re.findall(r"^\| `(\w+)`", manual, re.MULTILINE)) == set(described)
    assert all(it.description for it in described.values())
    read_only = {name for name, it in described.items() if it.read_only}
    assert read_only == MODEL | {"zero_tolerance", "reliability"}
    assert described["settle_time"].floating_point_range[0].to_value == 60.0


def test_the_parameter_file_holds_the_defaults_and_matches_in_any_namespace(ros, tmp_path):
    listed = yaml.safe_load(CONFIG.read_text())["/**"]["ros__parameters"]
    plain = ros.start("leader_selector")
    assert set(listed) == set(descriptors(plain)) - MODEL
    assert {name: plain.get_parameter(name) for name in listed} == listed

    uncommented = tmp_path / "uncommented.yaml"
    text = re.sub(r"# (dynamics|basis):", r"\1:", CONFIG.read_text())
    uncommented.write_text(text.replace("# state_dimension: 1", "state_dimension: 2"))
    node = ros.start("leader_selector", namespace="/a/b", arguments=["--params-file", uncommented])
    assert node.get_parameter("state_dimension") == 2


def test_a_bad_value_is_refused_with_the_reason_and_the_old_one_stays(ros):
    node = ros.start("leader_selector")
    for name, value, reason in [
        ("algorithm", "fastest", "one of gwls, sbm, pem, auto"),
        ("demote_after", -1.0, "from 0 to 3600"),
        ("settle_time", float("nan"), "finite"),
        ("heartbeat", 0.0, "from 0.02 to 60"),
        ("keep_leaders", "yes", "type"),
        ("state_dimension", 3, "read-only"),
    ]:
        before = node.get_parameter(name)
        result = node.set_parameter(name, value)
        assert not result.successful and reason in result.reason
        assert node.get_parameter(name) == before


def test_an_integer_serves_for_a_double_takes_effect_and_is_announced(ros):
    selector = Selector(ros)
    events = ros.subscribe(ParameterEvent, "/parameter_events")
    selector.send(report("r1"))
    selector.wait_for_leaders("r1")
    ros.wait_until(lambda: selector.node.set_parameter("robot_timeout", 1) and events.messages)
    change = events.wait_for(lambda it: it.changed_parameters).changed_parameters[0]
    assert (change.name, change.value.double_value) == ("robot_timeout", 1.0)
    selector.wait_for_size(0)


def test_a_misspelt_name_is_reported(ros):
    selector = Selector(ros, demote_aftre=5.0)
    selector.wait_for_row("setup", WARN, "Unknown parameter: demote_aftre")
    assert "did you mean `demote_after`" in selector.node.output()


@pytest.mark.parametrize(
    ("parameters", "cause"),
    [
        ({"guarantee": "sure"}, "`guarantee` must be one of"),
        ({"state_dimension": 2, "dynamics": [1.0]}, "dynamics has 1 numbers, and needs 4"),
        ({"basis": [1.0, 2.0]}, "not linearly independent"),
        ({"model_file": "missing.yaml"}, "missing.yaml"),
        ({"model_file": CASES / "ring.yaml", "state_dimension": 5}, "disagrees with `model_file`"),
    ],
)
def test_a_bad_start_names_the_cause(ros, parameters, cause):
    node = ros.start("leader_selector", parameters, wait=False)
    assert node.wait_for_exit() == 2
    assert cause in node.output()


def test_logs_obey_the_log_level(ros):
    quiet = ros.start("leader_selector", {"typo": 1}, arguments=["--log-level", "warn"])
    assert "typo" in quiet.output() and "waiting for reports" not in quiet.output()
    talkative = Selector(
        ros, "/talkative", arguments=["--log-level", "talkative.leader_selector:=debug"]
    )
    talkative.send(report("r1"))
    talkative.node.wait_for_output("revision 1: 1 of 1 lead; promoted r1; demoted none")
    talkative.node.wait_for_output("published revision 1")
