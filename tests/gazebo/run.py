"""Flies gazebo.launch.py's formation in a real Gazebo, and fails unless every step holds."""

import argparse
import json
import math
import os
import signal
import subprocess
import sys
import tempfile
from contextlib import redirect_stdout
from io import StringIO
from itertools import permutations
from pathlib import Path

import harmonic
from launching import is_ours, programs, start_ours
from leader_selection.msg import LeaderAssignment, Topology
from leader_selection_launch.gazebo import MODELS
from leader_selection_launch.plan import shared
from nav_msgs.msg import Odometry
from rosgraph_msgs.msg import Clock
from support import LATCHED, Ros

START = {f"r{place + 1}": (place % 3, place // 3) for place in range(6)}
GOAL = (4.0, 2.0)
LATE = "r6"
# Metres. A rover's axle is 0.1 m behind the point that keeps formation.
TOLERANCE = {"holonomic": 0.05, "differential": 0.15}
HEIGHT = {"holonomic": 0.3, "differential": 0.05}
# Seconds. A busy machine runs Gazebo slower than real time.
STEP_DEADLINE = 180.0
PAUSE = 6.0  # Seconds: twice the selector's robot_timeout.


class Flight:
    """Acts on Gazebo with its own tools, and judges by what the nodes publish."""

    def __init__(self, ros, drive, range_topology, folder):
        self.ros, self.drive, self.folder = ros, drive, folder
        self.present = [robot for robot in START if robot != LATE]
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
        self.spawn(LATE, self.positions["r5"][0] + 1, self.positions["r5"][1])
        self.settle(lambda: True, f"{LATE}, spawned under a new name, joins")
        self.settle(self.has_arrived, "the formation arrives")

    def lose_and_regain_a_follower(self):
        stray = self.assignment().followers[-1]
        self.act(harmonic.move(stray, 14.0, 3.0, HEIGHT[self.drive]))
        self.settle(
            lambda: not self.hears[stray] and stray in self.assignment().leaders,
            f"{stray}, put out of range, is made a leader",
        )
        self.settle(
            lambda: self.has_arrived() and self.no_leader_is_redundant(),
            "it flies back, and redundant leaders are demoted",
        )

    def pause(self):
        self.act(harmonic.pause(True))
        self.ros.spin_for(1.0)  # For what was already on its way.
        stopped, before = self.time, self.assignment()
        self.assignments.clear()
        self.ros.spin_for(PAUSE)
        assert self.time == stopped, "the clock ran in the pause"
        assert self.assignments.messages, "the selector was silent in the pause"
        self.act(harmonic.pause(False))
        self.settle(lambda: self.time > stopped + 1, f"a pause of {PAUSE:g} s changes nothing")
        for during in self.assignments.messages:
            assert during.satisfied and during.revision == before.revision, during
            assert during.followers == before.followers, during

    def remove_and_respawn(self):
        self.act(harmonic.remove("r2"))
        self.present.remove("r2")
        self.settle(lambda: True, "r2 is removed")
        self.spawn("r2", *self.positions["r2"])
        self.settle(self.has_arrived, "r2 is spawned again")

    def reset(self):
        before, run = self.time, self.assignment().run_id
        self.act(harmonic.reset())
        self.present.remove(LATE)
        self.positions.clear()
        self.settle(
            lambda: self.time < before and self.distance_from(GOAL) > 1,
            f"a reset takes all back, with r2 and without {LATE}",
        )
        self.settle(self.has_arrived, "the formation arrives again")
        assert self.assignment().run_id == run, "the selector restarted"

    def spawn(self, robot, x, y):
        model_file = shared("gazebo", MODELS[self.drive])
        self.act(harmonic.spawn(robot, model_file, x, y, HEIGHT[self.drive]))
        self.present = sorted([*self.present, robot])

    def has_arrived(self):
        return self.distance_from(GOAL) < TOLERANCE[self.drive]

    def act(self, command):
        """Runs `gz`, while the bridge goes on."""
        with subprocess.Popen(["gz", *command], stdout=subprocess.DEVNULL) as tool:
            try:
                self.ros.wait_until(lambda: tool.poll() is not None, f"{command} to end")
            finally:
                tool.kill()
        assert tool.returncode == 0, f"{command} failed"

    def settle(self, condition, what):
        """Waits for the condition, with links that fit the poses and leaders that fit the links."""

        def settled():
            if set(self.present) - set(self.positions) or not self.assignments.messages:
                return False
            now = self.assignment()
            whole = sorted(now.leaders + now.followers) == sorted(self.hears) == self.present
            if not whole or not now.satisfied or now.stale:
                return False
            return self.links_fit_the_poses() and condition() and self.suffice(now.leaders)

        self.ros.wait_until(settled, f"this step: {what}", STEP_DEADLINE)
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

        return all(fits(*pair) for pair in permutations(self.present, 2))

    def no_leader_is_redundant(self):
        leaders = set(self.assignment().leaders)
        return len(leaders) == 1 or not any(self.suffice(leaders - {one}) for one in leaders)

    def suffice(self, leaders):
        """Whether `leader-select check` confirms these leaders on the present links."""
        links = [
            {"from": heard, "to": robot} for robot in self.present for heard in self.hears[robot]
        ]
        network = self.folder / "network.json"
        network.write_text(json.dumps({"robots": self.present, "links": links}))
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
        return max(math.dist(self.positions[robot], places[robot]) for robot in self.present)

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


def fly(ros, drive, folder):
    counts = {"robot_count": len(START), "spawn_count": len(START) - 1}
    goal = ",".join(map(str, GOAL))
    planned = programs("gazebo.launch.py", **counts, drive=drive, goal=goal, headless="true")
    gazebo = [program for program in planned if not is_ours(program)]
    for file in [gazebo[0].words[-1], shared("gazebo", MODELS[drive])]:
        check = subprocess.run(["gz", "sdf", "--check", file], capture_output=True, text=True)
        assert (check.stdout.strip(), check.stderr) == ("Valid.", ""), check
    nodes = start_ours(ros, planned)
    with harmonic.running(ros, gazebo, folder):
        print("    time   to goal  links  leaders")
        flight = Flight(ros, drive, nodes["range_topology"], folder)
        flight.fly_to_the_goal()
        flight.lose_and_regain_a_follower()
        flight.pause()
        flight.remove_and_respawn()
        flight.reset()
    for name, node in nodes.items():
        assert node.stop() == 0, f"{name} did not end cleanly"


def main():
    parser = argparse.ArgumentParser(prog="./dev gazebo", description=__doc__)
    parser.add_argument("--drive", choices=MODELS, default="holonomic", help="the kind of robot")
    drive = parser.parse_args().drive
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with tempfile.TemporaryDirectory(prefix="gazebo_") as folder:
        os.environ["ROS_LOG_DIR"] = folder
        ros, logs = Ros(Path(folder)), StringIO()
        try:
            fly(ros, drive, Path(folder))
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
