"""Flies a formation on real ROS 2: a leader fails, and the fleet splits, rejoins and arrives."""

from __future__ import annotations

import argparse
import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory

import rclpy
from leader_selection.msg import LeaderAssignment
from picture import Picture
from rclpy.executors import SingleThreadedExecutor
from rclpy.signals import SignalHandlerOptions
from recording import Graph, Recording
from scenario import NODES, PARAMETERS, Flight, FlightError

PICTURE = Path(__file__).resolve().parents[1] / "target" / "demo.svg"
LONGEST_STANDSTILL = 30.0  # real seconds in which simulated time does not move


def say(seconds: float, text: str) -> None:
    print(f"{seconds:5.1f} s  {text}", flush=True)


def describe(assignment: LeaderAssignment, graph: Graph) -> str:
    groups = graph.group_count()
    fleet = f"{len(graph.robots)} robots in {groups} group{'' if groups == 1 else 's'}"
    verdict = "proven controllable" if assignment.satisfied else "NOT proven"
    return f"    {fleet + ':':<22} leaders {' '.join(assignment.leaders):<9} {verdict}"


class Account:
    """Prints each assignment that says something new."""

    def __init__(self, recording: Recording) -> None:
        self._recording, self._read, self._last = recording, 0, ""

    def catch_up(self) -> None:
        for seconds, assignment in list(self._recording.assignments)[self._read :]:
            graph = self._recording.graph_of(assignment)
            if graph is None:
                return
            self._read += 1
            line = describe(assignment, graph)
            if line != self._last:
                say(seconds, line)
            self._last = line


class Demo:
    """Starts the nodes, and leaves it to `cleanup` to end them."""

    def __init__(self, cleanup: ExitStack) -> None:
        self._logs = Path(cleanup.enter_context(TemporaryDirectory()))
        os.environ["ROS_LOG_DIR"] = str(self._logs)
        self._processes = {name: self._start(name, cleanup) for name in NODES}
        rclpy.init(signal_handler_options=SignalHandlerOptions.NO)
        cleanup.callback(rclpy.shutdown)
        node = rclpy.create_node("demo", start_parameter_services=False)
        cleanup.callback(node.destroy_node)
        self._executor = SingleThreadedExecutor()
        self._executor.add_node(node)
        self.flight = Flight(node, self._wait_until, say)
        self._account = Account(self.flight.recording)

    def _start(self, name: str, cleanup: ExitStack) -> subprocess.Popen[bytes]:
        command = [name, "--ros-args", "--params-file", str(PARAMETERS)]
        with (self._logs / name).open("wb") as log:
            process = subprocess.Popen(command, stdout=log, stderr=subprocess.STDOUT)
        cleanup.callback(stop, process)
        return process

    def _wait_until(self, condition: Callable[[], bool], what: str) -> None:
        simulated, moved_at = self.flight.recording.now, time.monotonic()
        while not condition():
            self._executor.spin_once(timeout_sec=0.1)
            self._account.catch_up()
            for name, process in self._processes.items():
                if process.poll() is not None:
                    output = (self._logs / name).read_text(errors="replace")
                    raise FlightError(f"{name} ended with code {process.returncode}\n{output}")
            if self.flight.recording.now > simulated:
                simulated, moved_at = self.flight.recording.now, time.monotonic()
            elif time.monotonic() > moved_at + LONGEST_STANDSTILL:
                raise FlightError(f"nothing moved for {LONGEST_STANDSTILL:g} s, awaiting: {what}")


def stop(process: subprocess.Popen[bytes]) -> None:
    process.terminate()
    try:
        process.wait(timeout=5)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()


def fly(picture: Path) -> int:
    print("Seven robots fly in a V, on ROS 2. Times are simulated.\n", flush=True)
    with ExitStack() as cleanup:
        flight, exit_code = Demo(cleanup).flight, 0
        try:
            flight.fly()
        except FlightError as error:
            print(f"The formation did not arrive: {error}", file=sys.stderr)
            exit_code = 1
    if flight.recording.now > 0:
        Picture(flight.recording, flight.moments).write(picture)
        print(f"\nPicture: {picture}")
    return exit_code


def main() -> int:
    parser = argparse.ArgumentParser(prog="./dev demo", description=__doc__)
    parser.add_argument("--picture", type=Path, default=PICTURE, help="where to write the SVG")
    arguments = parser.parse_args()
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        # Leaving by an exception is what ends the nodes.
        signal.signal(number, lambda number, _: sys.exit(128 + number))
    try:
        return fly(arguments.picture)
    except OSError as error:
        print(f"demo: {error}", file=sys.stderr)
        return 2


if __name__ == "__main__":
    sys.exit(main())
