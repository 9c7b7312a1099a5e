"""Flies gazebo.launch.py's formation in a real Gazebo, and fails unless every step holds."""

import argparse
import json
import math
import os
import signal
import subprocess
import sys
import tempfile
from contextlib import closing, redirect_stdout
from io import StringIO
from itertools import permutations
from pathlib import Path

import classic
import harmonic
from launching import is_ours, programs, start_ours
from leader_selection.msg import LeaderAssignment, Topology
from nav_msgs.msg import Odometry
from rosgraph_msgs.msg import Clock
from support import LATCHED, Ros

START = {f"r{place + 1}": (place % 3, place // 3) for place in range(6)}
GOAL = (4.0, 2.0)
TOLERANCE = 0.05  # Metres.
PAUSE = 6.0  # Seconds: twice the selector's robot_timeout.


class Flight:
    """Acts on Gazebo with its own tools, and judges by what the nodes publish."""

    def __init__(self, ros, gazebo, range_topology, folder):
        self.ros, self.gazebo, self.folder = ros, gazebo, folder
        self.forms_within = range_topology.get_parameter("range")
        self.breaks_beyond = self.forms_within + range_topology.get_parameter("hysteresis")
        self.time = 0.0
        self.positions, self.hears = {}, {}
        self.assignments = ros.subscribe(LeaderAssignment, "/leaders", LATCHED)
        ros.node.create_subscription(Clock, "/clock", self._set_time, 1)
        ros.node.create_subscription(Topology, "/topology", self._set_links, 10)
        for robot in START:
            ros.node.create_subscription(
                Odometry, f"/model/{robot}/odometry", self._locator(robot), 1
            )

    def fly_to_the_goal(self):
        self.settle(lambda: self.links() > 0, "poses reach range_topology")
        self.settle(lambda: self.distance_from(GOAL) < TOLERANCE, "the formation arrives")

    def lose_and_regain_a_follower(self):
        stray = self.assignment().followers[-1]
        self.act(self.gazebo.move(stray, 14.0, 3.0, 0.3))
        self.settle(
            lambda: not self.hears[stray] and stray in self.assignment().leaders,
            f"{stray}, put out of range, is made a leader",
        )
        self.settle(
            lambda: self.distance_from(GOAL) < TOLERANCE and self.no_leader_is_needless(),
            "it flies back, and needless leaders are demoted",
        )

    def pause(self):
        self.act(self.gazebo.pause(True))
        self.ros.spin_for(1.0)  # For what was already on its way.
        stopped, before = self.time, self.assignment()
        self.assignments.clear()
        self.ros.spin_for(PAUSE)
        assert self.time == stopped, "the clock ran in the pause"
        assert self.assignments.messages, "the selector was silent in the pause"
        self.act(self.gazebo.pause(False))
        self.settle(lambda: self.time > stopped + 1, f"a pause of {PAUSE:g} s changes nothing")
        for during in self.assignments.messages:
            assert during.satisfied and during.revision == before.revision, during
            assert during.followers == before.followers, during

    def reset(self):
        before, run = self.time, self.assignment().run_id
        self.act(self.gazebo.reset())
        self.settle(
            lambda: self.time < before and self.distance_from(GOAL) > 1,
            "a reset takes the clock and the robots back",
        )
        self.settle(lambda: self.distance_from(GOAL) < TOLERANCE, "the formation arrives again")
        assert self.assignment().run_id == run, "the selector restarted"

    def act(self, command):
        """Runs one of Gazebo's tools, while the bridge goes on."""
        with subprocess.Popen(command, stdout=subprocess.DEVNULL) as tool:
            try:
                self.ros.wait_until(lambda: tool.poll() is not None, f"{command} to end")
            finally:
                tool.kill()
        assert tool.returncode == 0, f"{command} failed"

    def settle(self, condition, what):
        """Waits for the condition, with links that fit the poses and leaders that fit the links."""

        def settled():
            if len(self.positions) < len(START) or not self.assignments.messages:
                return False
            now = self.assignment()
            whole = sorted(now.leaders + now.followers) == sorted(self.hears) == list(START)
            if not whole or not now.satisfied or now.stale:
                return False
            return self.links_fit_the_poses() and condition() and self.suffice(now.leaders)

        self.ros.wait_until(settled, f"this step: {what}")
        leaders, distance = " ".join(self.assignment().leaders), self.distance_from(GOAL)
        print(
            f"{self.time:6.1f} s {distance:7.2f} m {self.links():6}  {leaders:12} {what}",
            flush=True,
        )

    def links_fit_the_poses(self):
        def fits(robot, other):
            apart = math.dist(self.positions[robot], self.positions[other])
            if other in self.hears[robot]:
                return apart <= self.breaks_beyond
            return apart > self.forms_within

        return all(fits(*pair) for pair in permutations(START, 2))

    def no_leader_is_needless(self):
        leaders = set(self.assignment().leaders)
        return len(leaders) == 1 or not any(self.suffice(leaders - {one}) for one in leaders)

    def suffice(self, leaders):
        """Whether `leader-select check` confirms these leaders on the present links."""
        links = [{"from": heard, "to": robot} for robot in START for heard in self.hears[robot]]
        network = self.folder / "network.json"
        network.write_text(json.dumps({"robots": list(START), "links": links}))
        check = ["leader-select", "check", network, "--leaders", ",".join(leaders)]
        status = subprocess.call(check, stdout=subprocess.DEVNULL)
        assert status in (0, 1), f"{check} ended with {status}"
        return status == 0

    def assignment(self):
        return self.assignments.messages[-1]

    def links(self):
        return sum(map(len, self.hears.values()))

    def distance_from(self, origin):
        """Of the robot that is furthest from its place in a formation there."""
        places = {robot: (origin[0] + x, origin[1] + y) for robot, (x, y) in START.items()}
        return max(math.dist(self.positions[robot], places[robot]) for robot in START)

    def _set_time(self, message):
        self.time = message.clock.sec + message.clock.nanosec * 1e-9

    def _set_links(self, topology):
        self.hears = {
            report.robot_id: [coupling.neighbor for coupling in report.couplings]
            for report in topology.robots
            if not report.leaving
        }

    def _locator(self, robot):
        def locate(odometry):
            self.positions[robot] = (odometry.pose.pose.position.x, odometry.pose.pose.position.y)

        return locate


def fly(ros, simulator, folder):
    goal = ",".join(map(str, GOAL))
    planned = programs("gazebo.launch.py", robot_count=len(START), goal=goal, headless="true")
    server, bridge = (program for program in planned if not is_ours(program))
    nodes = start_ours(ros, planned)
    with closing(simulator(ros, server, bridge, folder)) as gazebo:
        print(f"{gazebo.name}, {len(START)} robots\n    time   to goal  links  leaders")
        flight = Flight(ros, gazebo, nodes["range_topology"], folder)
        flight.fly_to_the_goal()
        flight.lose_and_regain_a_follower()
        flight.pause()
        flight.reset()
    for name, node in nodes.items():
        assert node.stop() == 0, f"{name} did not end cleanly"


def main():
    parser = argparse.ArgumentParser(prog="./dev gazebo", description=__doc__)
    parser.add_argument("--classic", action="store_true", help="use Gazebo 11 in any case")
    use_harmonic = not parser.parse_args().classic and harmonic.is_installed()
    if not use_harmonic:
        classic.install()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with tempfile.TemporaryDirectory(prefix="gazebo_") as folder:
        os.environ["ROS_LOG_DIR"] = folder
        ros, logs = Ros(Path(folder)), StringIO()
        try:
            fly(ros, harmonic.Harmonic if use_harmonic else classic.Classic, Path(folder))
            failure = None
        except (AssertionError, BrokenPipeError, KeyboardInterrupt) as error:
            failure = str(error) or "interrupted"
        finally:
            with redirect_stdout(logs):
                ros.close()
    if failure:
        sys.exit(f"{logs.getvalue()}FAILED: {failure}")
    print("Every step held.")


if __name__ == "__main__":
    main()
