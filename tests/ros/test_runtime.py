"""What all nodes share, tried on the simplest: parameters, logs, time and signals."""

import math
import signal

import pytest
from leader_selection.msg import Topology
from rcl_interfaces.msg import Log, ParameterEvent, ParameterType
from rcl_interfaces.srv import (
    DescribeParameters,
    GetParameterTypes,
    ListParameters,
    SetParametersAtomically,
)
from rosgraph_msgs.msg import Clock
from support import CASES, LATCHED, parameter


@pytest.fixture
def start(ros):
    def start_file_topology(*arguments, **options):
        file = {"file": CASES / "line.yaml"}
        return ros.start("file_topology", file, arguments=arguments, **options)

    return start_file_topology


@pytest.fixture
def parameter_file(tmp_path):
    def write(section, line):
        path = tmp_path / "parameters.yaml"
        path.write_text(f"{section}:\n  ros__parameters:\n    {line}\n")
        return "--params-file", path

    return write


def test_parameters_are_listed_and_described(start):
    node = start()
    names = node.call(ListParameters, "list_parameters").result.names
    described = node.call(DescribeParameters, "describe_parameters", names=names).descriptors
    assert all(descriptor.description for descriptor in described)
    types = node.call(GetParameterTypes, "get_parameter_types", names=[*names, "absent"]).types
    assert list(types) == [*(it.type for it in described), ParameterType.PARAMETER_NOT_SET]

    by_name = {descriptor.name: descriptor for descriptor in described}
    assert by_name["period"].type == ParameterType.PARAMETER_DOUBLE
    [period] = by_name["period"].floating_point_range
    assert (period.from_value, period.to_value) == (0.1, 60)
    assert "graphml" in by_name["format"].additional_constraints
    assert {it.name for it in described if it.read_only} == {
        "file",
        "use_sim_time",
        "zero_tolerance",
    }


def test_an_integer_is_accepted_for_a_double(start):
    node = start("-p", "period:=2")
    assert repr(node.get_parameter("period")) == "2.0"
    assert node.set_parameter("period", 3).successful
    assert repr(node.get_parameter("period")) == "3.0"


def test_a_bad_value_is_refused_with_the_reason_and_the_old_one_stays(start):
    node = start()
    for name, value, reason in [
        ("period", 0.0, "`period` must be from 0.1 to 60, not 0"),
        ("period", math.nan, "`period` must be finite"),
        ("period", "fast", "`period` must be of type double, not string"),
        ("period", None, "`period` cannot be deleted"),
        ("format", "xls", "`format` must be one of auto, yaml"),
        ("file", "other.yaml", "`file` is read-only"),
        ("perod", 1.0, "no parameter `perod` (did you mean `period`?)"),
    ]:
        before = node.get_parameter(name)
        result = node.set_parameter(name, value)
        assert not result.successful
        assert reason in result.reason
        assert node.get_parameter(name) == before


def test_an_atomic_change_stands_or_falls_whole(start):
    node = start()
    for period, stands in [(-1.0, False), (2.0, True)]:
        changes = [parameter("undirected", True), parameter("period", period)]
        answer = node.call(SetParametersAtomically, "set_parameters_atomically", parameters=changes)
        assert answer.result.successful == stands
        assert node.get_parameter("undirected") == stands


def test_only_accepted_changes_are_announced(ros, start):
    events = ros.subscribe(ParameterEvent, "/parameter_events")
    node = start(namespace="/a")
    # The topic is volatile, so repeat until discovery has finished.
    ros.wait_until(lambda: node.set_parameter("reverse", False) and events.messages)
    node.set_parameter("period", -1)
    node.set_parameter("period", 5)
    event = events.wait_for(lambda it: "period" in [p.name for p in it.changed_parameters])
    assert event.node == "/a/file_topology"
    assert event.changed_parameters == [parameter("period", 5.0)]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("period: -1", "parameter `period` must be from 0.1 to 60, not -1"),
        ("use_sim_time: 1", "parameter `use_sim_time` must be of type boolean"),
        ("columns: [1, a]", "parameters.yaml"),
    ],
)
def test_a_bad_start_value_is_a_named_error(start, parameter_file, line, cause):
    node = start(*parameter_file("/**", line), wait=False)
    assert node.wait_for_exit() == 2
    assert cause in node.output()
    assert "panicked" not in node.output()


def test_a_misspelt_name_in_a_file_is_reported(start, parameter_file):
    node = start(*parameter_file("file_topology", "undirectd: true"))
    assert "no parameter `undirectd` (did you mean `undirected`?)" in node.output()


def test_a_misspelt_section_is_reported(start, parameter_file):
    node = start(*parameter_file("file_topolgy", "undirected: true"))
    assert "parameters.yaml` has no parameters for /file_topology" in node.output()


def test_wildcard_sections_apply_and_the_later_value_wins(start, parameter_file):
    section = parameter_file("/*/file_topology", "{period: 7, reverse: true, columns: []}")
    node = start("-p", "period:=6", *section, "-p", "reverse:=false", namespace="/a")
    assert (node.get_parameter("period"), node.get_parameter("reverse")) == (7, False)


def test_logs_reach_the_terminal_and_rosout(ros, start):
    node = start(namespace="/a")
    log = ros.subscribe(Log, "/rosout", LATCHED)
    ros.wait_until(lambda: node.set_parameter("\x1b[2J", 1) and log.messages)
    entry = log.wait_for(lambda it: it.level == Log.WARN)
    assert entry.name == "a.file_topology"
    assert r"no parameter `\u{1b}[2J`" in entry.msg
    assert f"[a.file_topology]: {entry.msg}" in node.output()


@pytest.mark.parametrize("level", ["warn", "file_topology:=warn"])
def test_logs_obey_the_log_level(ros, start, level):
    log = ros.subscribe(Log, "/rosout", LATCHED)
    node = start("--log-level", level)
    node.set_parameter("period", -1)
    assert log.wait_for().level == Log.WARN
    assert "[WARN]" in node.output()
    assert "[INFO]" not in node.output()


def test_rosout_can_be_disabled(ros, start):
    start("--disable-rosout-logs")
    ros.wait_until(lambda: ros.node.count_publishers("/topology"))
    assert ros.node.count_publishers("/rosout") == 0


def test_stamps_follow_simulated_time_forwards_and_back(ros, start):
    topology = ros.subscribe(Topology, "/topology")
    start("-p", "use_sim_time:=true", "-p", "period:=0.1")
    assert topology.wait_for().header.stamp.sec == 0
    clock, now = ros.publisher(Clock, "/clock"), Clock()
    ros.repeat(0.05, lambda: clock.publish(now))
    for now.clock.sec in (1000, 5):
        topology.wait_for(lambda it: it.header.stamp == now.clock)


def test_diagnostics_are_named_with_the_namespace(ros, start):
    start(namespace="/fleet_a")
    assert ros.wait_for_status("fleet_a/file_topology: file").hardware_id


@pytest.mark.parametrize("signal_number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_signal_shuts_ros_down_and_ends_the_node_with_exit_0(start, signal_number):
    node = start("--log-level", "rcl:=debug")
    assert node.stop(signal_number) == 0
    assert "Shutting down ROS client library" in node.output()


def test_a_node_under_nohup_survives_a_hang_up(ros, start):
    before = signal.signal(signal.SIGHUP, signal.SIG_IGN)
    try:
        node = start()
    finally:
        signal.signal(signal.SIGHUP, before)
    node.process.send_signal(signal.SIGHUP)
    ros.spin_for(0.5)
    assert node.process.poll() is None


def test_an_array_of_integers_and_floats_is_named_with_its_fix(start, parameter_file):
    in_a_file = parameter_file("/**", "{a: [1, 2], b: {c: 1}, origins: {r1: [0, 1.5, 0]}}")
    for arguments in [in_a_file, ("-p", "origins.r1:=[0, 1.5, 0]")]:
        node = start(*arguments, wait=False)
        assert node.wait_for_exit() == 2
        assert "parameter `origins.r1`" in node.output()
        assert "write [0.0, 1.5, 0.0]" in node.output()
