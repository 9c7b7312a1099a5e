"""The real node, from reports to assignments and diagnostics."""

import math

import yaml
from leader_selection.msg import Coupling, RobotReport
from rcl_interfaces.msg import Log
from selector_client import ERROR, OK, WARN, Selector, line, report, reports
from support import CASES, LATCHED, values


def test_a_fleet_reports_robot_by_robot_and_changes_its_links(ros):
    selector = Selector(ros, demote_after=0.5)
    selector.send(report("r1"))
    first = selector.wait_for_leaders("r1")
    assert (first.revision, first.promoted, first.reasons) == (1, ["r1"], ["source"])
    for count, (robot, neighbor) in enumerate([("r2", "r1"), ("r3", "r2"), ("r10", "r3")], 2):
        selector.send(report(robot, neighbor))
        assignment = selector.wait_for_size(count)
        assert (assignment.leaders, assignment.revision) == (["r1"], 1)
    assert assignment.followers == ["r2", "r3", "r10"]
    assert assignment.satisfied and assignment.proven_minimum
    analysis = selector.wait_for_analysis(assignment)
    assert (analysis.verdict, analysis.nominal_rank, analysis.states) == ("proven", 4, 4)
    assert analysis.critical_robots == ["r1", "r2", "r3"]
    assert (analysis.critical_links[0].speaker, analysis.critical_links[0].listener) == ("r1", "r2")
    selector.wait_for_row("controllability", OK, "Proven controllable")

    selector.send(report("r3"))
    split = selector.wait_for_leaders("r1", "r3")
    assert (split.revision, split.promoted, split.reasons) == (2, ["r3"], ["kept", "source"])
    row = selector.wait_for_row("leaders", OK, "Leading: r1, r3 (2 of 4)")
    assert values(row)["leaders"] == "r1 (kept), r3 (source)"
    assert values(row)["solve time"].endswith(" ms")

    selector.send(report("r3", "r2"))
    rejoined = selector.wait_for_leaders("r1")
    assert (rejoined.revision, rejoined.demoted, rejoined.minimal) == (3, ["r3"], True)


def test_gwls_sbm_and_pem_give_three_different_sets(ros):
    links = yaml.safe_load((CASES / "three_ways.yaml").read_text())["links"]
    expected = yaml.safe_load((CASES / "expected.json").read_text())["three_ways.yaml"]["greedy"]
    selector = Selector(ros, guarantee="symmetry", reduce="none")
    selector.send(*reports([(link["from"], link["to"]) for link in links]))
    assignment = selector.wait_for_size(6)
    for algorithm in ["pem", "sbm", "gwls"]:
        assert selector.node.set_parameter("algorithm", algorithm).successful
        assignment = selector.wait_for_leaders(*sorted(expected[algorithm]))
        assert assignment.satisfied
    assert assignment.algorithm == "gwls"
    assert len({frozenset(leaders) for leaders in expected.values()}) == 3


def test_under_symmetry_an_uncontrollable_set_shows_until_the_guarantee_is_changed(ros):
    selector = Selector(ros, guarantee="symmetry", reduce="none")
    selector.send(*reports(line(6)))
    analysis = selector.wait_for_analysis(selector.wait_for_leaders("r2"))
    assert (analysis.satisfied, analysis.verdict) == (True, "uncontrollable")
    selector.wait_for_row("controllability", ERROR, "Uncontrollable: the rank is 5 of 6")

    assert selector.node.set_parameter("guarantee", "strong").successful
    assert selector.assignments.wait_for(lambda it: it.guarantee == "strong").satisfied
    selector.wait_for_row("controllability", OK, "Proven controllable")


def test_a_neighbour_that_is_not_reporting(ros):
    selector = Selector(ros)
    selector.send(report("r1", "ghost"))
    assignment = selector.wait_for_leaders("r1")
    assert (assignment.satisfied, assignment.unheard) == (False, ["ghost"])
    analysis = selector.wait_for_analysis(assignment)
    assert analysis.nominal_rank == analysis.margin == analysis.NOT_COMPUTED
    selector.wait_for_row("controllability", WARN, "Neighbour not reporting: r1 hears ghost")


def test_roles_make_the_guarantee_impossible(ros):
    selector = Selector(ros)
    selector.send(report("r1"), report("r2", role=RobotReport.ROLE_FOLLOWER))
    assignment = selector.wait_for_leaders("r1")
    assert (assignment.satisfied, assignment.out_of_reach) == (False, ["r2"])
    selector.wait_for_row("controllability", ERROR, "Out of reach: r2")
    selector.node.wait_for_output("Out of reach: r2")


def test_no_robot_has_reported(ros):
    ros.start("leader_selector", namespace="/quiet", arguments=["-r", "topology:=links"])
    row = ros.wait_for_status("quiet/leader_selector: reports")
    assert row.level == WARN
    assert row.message == "No robot has reported: nobody is heard on /quiet/links"


def test_a_bad_report_is_refused_alone_and_logged_to_rosout(ros):
    selector = Selector(ros)
    log = ros.subscribe(Log, "/rosout", LATCHED)
    bad = RobotReport(robot_id="r2", couplings=[Coupling(neighbor="r1", matrix=[math.nan])])
    selector.send(bad, report("<h1>r3"), report("r1"))
    assert selector.wait_for_leaders("r1").followers == []
    refused = values(selector.wait_for_row("reports", WARN, "Report refused"))["refused lately"]
    assert "r2: in the coupling to r1, matrix holds NaN" in refused
    assert "markup" in refused and "<" not in refused
    assert log.wait_for(lambda it: "refused the report of r2" in it.msg).level == Log.WARN


def test_matrix_weights_follow_the_model_file(ros):
    selector = Selector(ros, model_file=CASES / "double_integrator.yaml")
    setup = values(selector.wait_for_row("setup", OK, "Configured"))
    assert setup["model from"].endswith("double_integrator.yaml")
    assert (setup["state dimension"], setup["dynamics"]) == ("2", "[0 1; 0 0]")

    # The position of r1 drives the speed of r2, and the dynamics carry that to its position.
    spring = Coupling(neighbor="r1", matrix=[0.0, 0.0, 1.0, 0.0])
    selector.send(report("r1"), RobotReport(robot_id="r2", couplings=[spring]))
    analysis = selector.wait_for_analysis(selector.wait_for_leaders("r1"))
    assert (analysis.states, analysis.nominal_rank, analysis.strong) == (4, 4, True)
