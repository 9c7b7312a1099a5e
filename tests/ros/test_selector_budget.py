"""A leader budget over real DDS, with rclpy robots that obey, disobey or fall silent."""

import itertools
import json
import random
import subprocess

from leader_selection.msg import FollowPlan, PlanReceipt
from selector_client import WARN, Selector, both_ways, reports
from support import LATCHED, values

IDS = [f"r{robot}" for robot in range(1, 7)]
CLIQUE = both_ways(list(itertools.combinations(IDS, 2)))


class Robots:
    """They lose a third of their receipts, and send others late and out of order."""

    def __init__(self, ros, selector, deaf=()):
        self.links, self.deaf, self.muted = CLIQUE, deaf, set()
        self.receipts = {robot: PlanReceipt(robot_id=robot, follows_all=True) for robot in IDS}
        self.plans = ros.subscribe(FollowPlan, "/follow_plan", LATCHED)
        self._selector, self._late, self._random = selector, [], random.Random(1)
        self._publisher = ros.publisher(PlanReceipt, "/plan_receipts")
        ros.node.create_subscription(FollowPlan, "/follow_plan", self._obey, LATCHED)
        ros.repeat(0.05, self._report)

    def links_in_use(self):
        def is_used(speaker, receipt):
            return receipt.follows_all or speaker in receipt.follow

        return [link for link in self.links if is_used(link[0], self.receipts[link[1]])]

    def _obey(self, plan):
        lists = {it.robot_id: it.follow for it in plan.robots}
        for robot in set(IDS) - set(self.deaf):
            self.receipts[robot] = PlanReceipt(
                robot_id=robot,
                run_id=plan.run_id,
                revision=plan.revision,
                follows_all=robot not in lists,
                follow=lists.get(robot, []),
            )

    def _report(self):
        self._selector.send(*reports(self.links))
        late, self._late = self._late, []
        for robot in sorted(set(IDS) - self.muted):
            self._random.choice([self._publisher.publish, self._late.append, id])(
                self.receipts[robot]
            )
        for receipt in late:
            self._publisher.publish(receipt)


def is_strong(links, leaders):
    """Zero forcing, written out: a marked robot with one unmarked listener marks it."""
    marked = set(leaders)
    for _ in IDS:
        for robot in list(marked):
            unmarked = {listener for speaker, listener in links if speaker == robot} - marked
            marked |= unmarked if len(unmarked) == 1 else set()
    return marked == set(IDS)


def wait_for_proof(selector, robots, leaders):
    def is_proof(it):
        return it.satisfied and not it.stale and len(it.leaders) == leaders

    selector.assignments.clear()
    assignment = selector.assignments.wait_for(is_proof)
    assert is_strong(robots.links_in_use(), assignment.leaders)
    return assignment


def test_a_budget_is_set_repaired_and_lifted_while_running(ros):
    selector = Selector(ros, robot_timeout=10.0)
    robots = Robots(ros, selector)
    wait_for_proof(selector, robots, leaders=5)
    assert robots.plans.messages == []

    assert selector.node.set_parameter("max_leaders", 1).successful
    before = wait_for_proof(selector, robots, leaders=1)
    assert robots.plans.wait_for(lambda it: it.within_budget).satisfied
    ros.wait_for_status(
        "leader_selector: leaders", lambda it: values(it).get("links in use", "")[:8] == "10 of 30"
    )

    broken = set(robots.links_in_use()[0])
    robots.links = [link for link in CLIQUE if set(link) != broken]
    selector.assignments.wait_for(lambda it: it.topology_revision > before.topology_revision)
    wait_for_proof(selector, robots, leaders=1)

    robots.links = CLIQUE
    assert selector.node.set_parameter("max_leaders", 0).successful
    robots.plans.wait_for(lambda it: not it.robots)
    wait_for_proof(selector, robots, leaders=5)


def test_a_robot_that_disobeys_is_planned_around_and_one_without_receipts_is_unheard(ros):
    selector = Selector(ros, max_leaders=1, robot_timeout=3.0, startup_wait=1.0)
    robots = Robots(ros, selector, deaf=["r3"])
    selector.wait_for_row("leaders", WARN, "Not obeying the plan: r3")
    wait_for_proof(selector, robots, leaders=1)

    robots.muted.add("r5")
    assert not selector.assignments.wait_for(lambda it: it.unheard == ["r5"]).satisfied
    robots.muted.clear()
    wait_for_proof(selector, robots, leaders=1)


def test_a_snapshot_holds_the_links_in_use(ros):
    selector = Selector(ros, max_leaders=1)
    robots = Robots(ros, selector)
    [leader] = wait_for_proof(selector, robots, leaders=1).leaders
    command = ["leader-select", "check", "-", "--leaders", leader, "--json"]
    checked = subprocess.run(
        command, input=selector.snapshot().message, text=True, capture_output=True
    )
    assert json.loads(checked.stdout)["strong"]


def test_a_budget_needs_the_strong_guarantee(ros):
    node = ros.start("leader_selector", {"max_leaders": 3})
    result = node.set_parameter("guarantee", "nominal")
    assert not result.successful and "`max_leaders` needs `guarantee: strong`" in result.reason
