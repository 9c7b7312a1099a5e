"""file_topology, heard by rclpy."""

import os
import signal
import subprocess

import pytest
from diagnostic_msgs.msg import DiagnosticStatus
from leader_selection.msg import LeaderAssignment, RobotReport, Topology
from support import CASES, LATCHED, values

ROW = "file_topology: file"
LINE = "from,to\na,b\nb,c\n"


def heard(topology):
    """Whom each robot that stays hears."""
    return {
        report.robot_id: [coupling.neighbor for coupling in report.couplings]
        for report in topology.robots
        if not report.leaving
    }


def leaving(topology):
    return [report.robot_id for report in topology.robots if report.leaving]


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "network.csv"
    path.write_text(LINE)
    return path


@pytest.fixture
def topology(ros):
    return ros.subscribe(Topology, "/topology")


@pytest.fixture
def node(ros, file, topology):
    started = ros.start("file_topology", {"file": file, "period": 0.1})
    topology.wait_for()
    return started


def test_reports_carry_weights_roles_and_promises(ros, tmp_path, topology):
    file = tmp_path / "network.yaml"
    file.write_text("""
        state_dimension: 2
        basis: [[[1, 0], [0, 1]], [[0, 1], [-1, 0]]]
        robots: [{id: r1, role: leader}, {id: r2, role: follower, preference: 0.5}, r3, alone]
        links:
          - {from: r1, to: r2, coefficients: [0.1, 0], invertible: true}
          - {from: r2, to: r3, coefficients: [1, 1], pattern_only: true}
    """)
    ros.start("file_topology", {"file": file})
    message = topology.wait_for()
    assert heard(message) == {"alone": [], "r1": [], "r2": ["r1"], "r3": ["r2"]}
    _, r1, r2, r3 = message.robots
    roles = [RobotReport.ROLE_LEADER, RobotReport.ROLE_FOLLOWER, RobotReport.ROLE_ANY]
    assert [r1.role, r2.role, r3.role] == roles
    assert r2.preference == 0.5
    assert list(r2.couplings[0].coefficients) == [0.1, 0]
    assert (r2.couplings[0].invertible, r2.couplings[0].pattern_only) == (True, False)
    assert (r3.couplings[0].invertible, r3.couplings[0].pattern_only) == (False, True)


def test_reports_are_repeated(ros, node, topology):
    for _ in range(3):
        assert heard(topology.wait_for()) == {"a": [], "b": ["a"], "c": ["b"]}
    row = ros.wait_for_status(ROW)
    assert (row.level, row.message) == (DiagnosticStatus.OK, "Publishing 3 robots and 2 links")


def test_undirected_reads_each_link_both_ways(node, topology):
    assert node.set_parameter("undirected", True).successful
    topology.wait_for(lambda it: heard(it) == {"a": ["b"], "b": ["a", "c"], "c": ["b"]})


def test_a_deleted_robot_leaves_and_is_then_forgotten(node, file, topology):
    file.write_text("from,to\na,b\n")
    message = topology.wait_for(leaving)
    assert (heard(message), leaving(message)) == ({"a": [], "b": ["a"]}, ["c"])
    assert leaving(topology.wait_for()) == ["c"]
    topology.wait_for(lambda it: not leaving(it))


def test_a_robot_that_comes_back_stops_leaving(node, file, topology):
    assert node.set_parameter("period", 60).successful
    file.write_text("from,to\na,b\n")
    topology.wait_for(leaving)
    file.write_text(LINE)
    assert leaving(topology.wait_for(lambda it: "c" in heard(it))) == []


def test_a_save_by_rename_is_followed(node, file, topology):
    draft = file.with_suffix(".new")
    draft.write_text("from,to\na,b\na,c\n")
    draft.replace(file)
    topology.wait_for(lambda it: heard(it)["c"] == ["a"])


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda file: file.write_text("from,to,weight\na,b,1\nb,c,heavy\n"), "heavy"),
        (lambda file: file.write_text("from,to\na,<b>x\n"), "‹b>x"),  # noqa: RUF001 (the look-alike)
        (lambda file: file.write_text("from,to\na,b\0c\n"), "network.csv"),
        (lambda file: file.write_text(""), "network.csv"),
        (lambda file: file.unlink(), "network.csv"),
    ],
    ids=["bad weight", "markup", "nul", "emptied", "deleted"],
)
def test_a_bad_edit_keeps_the_last_good_network(ros, node, file, topology, spoil, cause):
    spoil(file)
    row = ros.wait_for_status(ROW, lambda row: row.level == DiagnosticStatus.WARN)
    assert cause in row.message
    assert values(row)["Robots"] == "3"
    node.wait_for_output("keeping the last good network")
    topology.clear()
    assert heard(topology.wait_for()) == {"a": [], "b": ["a"], "c": ["b"]}

    file.write_text(LINE + "c,d\n")
    topology.wait_for(lambda it: "d" in heard(it))
    ros.wait_for_status(ROW, lambda row: row.level == DiagnosticStatus.OK)


def test_an_edit_to_the_model_asks_for_a_restart(ros, tmp_path):
    file = tmp_path / "network.yaml"
    file.write_text("links: [{from: a, to: b}]\n")
    node = ros.start("file_topology", {"file": file})
    file.write_text("dynamics: [[-1]]\nlinks: [{from: a, to: b}]\n")
    node.wait_for_output("restart file_topology and leader_selector")


def test_a_table_is_read_with_the_flags_of_the_command(ros, file, topology):
    file.write_text("rx,tx\na,b\n")
    ros.start("file_topology", {"file": file, "columns": ["tx", "rx"], "format": "edges"})
    assert heard(topology.wait_for()) == {"a": ["b"], "b": []}


@pytest.mark.parametrize(
    ("name", "cause"),
    [("", "`file` is required"), ("absent.csv", "absent.csv"), ("pipe", "not a regular file")],
)
def test_without_a_good_file_it_does_not_start(ros, tmp_path, name, cause):
    os.mkfifo(tmp_path / "pipe")
    node = ros.start("file_topology", {"file": tmp_path / name} if name else {}, wait=False)
    assert node.wait_for_exit() == 2
    assert cause in node.output()


def test_by_default_fifteen_rounds_fit_in_the_timeout_of_the_selector(ros, file):
    """Then 25% packet loss gives no lapse in ten minutes."""
    period = ros.start("file_topology", {"file": file}).get_parameter("period")
    assert round(ros.start("leader_selector").get_parameter("robot_timeout") / period) >= 15


def test_a_stall_of_both_nodes_drops_no_robot(ros, node):
    assignments = ros.subscribe(LeaderAssignment, "/leaders", LATCHED)
    selector = ros.start("leader_selector")
    before = assignments.wait_for(lambda it: it.satisfied)
    for frozen in (selector, node):
        frozen.process.send_signal(signal.SIGSTOP)
    ros.spin_for(4)
    assignments.clear()
    for frozen in (selector, node):
        frozen.process.send_signal(signal.SIGCONT)
    for _ in range(10):
        after = assignments.wait_for()
        assert (after.satisfied, after.topology_revision) == (True, before.topology_revision)


def test_a_saved_plan_is_replayed_within_its_budget(ros, tmp_path):
    saved = tmp_path / "plan.yaml"
    select = ["leader-select", "select", CASES / "ring.yaml", "--max-leaders", "1", "--save", saved]
    subprocess.run(select, check=True)
    ros.start("file_topology", {"file": saved})
    ros.start("leader_selector", {"model_file": saved})
    assignments = ros.subscribe(LeaderAssignment, "/leaders", LATCHED)
    assignments.wait_for(lambda it: it.satisfied and len(it.leaders) == 1)
