"""Starts the nodes for one act, watches over them, and ends them."""

from __future__ import annotations

import os
import subprocess
import time
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory

import rclpy
from act import NODES, FlightError
from rclpy.executors import SingleThreadedExecutor
from rclpy.signals import SignalHandlerOptions
from recording import Recording

LONGEST_STANDSTILL = 30.0  # real seconds in which simulated time does not move


class Stage:
    """A context in which the four nodes run, each with `arguments` after --ros-args."""

    def __init__(self, arguments: list[str]) -> None:
        self._arguments = arguments

    def __enter__(self) -> Stage:
        with ExitStack() as cleanup:
            self._logs = Path(cleanup.enter_context(TemporaryDirectory()))
            os.environ["ROS_LOG_DIR"] = str(self._logs)
            self._processes = {name: self._start(name, cleanup) for name in NODES}
            context = rclpy.Context()
            rclpy.init(context=context, signal_handler_options=SignalHandlerOptions.NO)
            cleanup.callback(context.shutdown)
            self.node = rclpy.create_node("demo", context=context, start_parameter_services=False)
            cleanup.callback(self.node.destroy_node)
            self._executor = SingleThreadedExecutor(context=context)
            self._executor.add_node(self.node)
            self._cleanup = cleanup.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        self._cleanup.close()

    def watch(self, recording: Recording, on_message: Callable[[], None] = lambda: None) -> None:
        """Comes before `wait_until`, which reads the simulated time from the recording."""
        self._recording, self._on_message = recording, on_message

    def wait_until(self, condition: Callable[[], bool], what: str) -> None:
        simulated, moved_at = self._recording.now, time.monotonic()
        while not condition():
            self._executor.spin_once(timeout_sec=0.1)
            self._on_message()
            for name, process in self._processes.items():
                if process.poll() is not None:
                    output = (self._logs / name).read_text(errors="replace")
                    raise FlightError(f"{name} ended with code {process.returncode}\n{output}")
            if self._recording.now > simulated:
                simulated, moved_at = self._recording.now, time.monotonic()
            elif time.monotonic() > moved_at + LONGEST_STANDSTILL:
                raise FlightError(f"nothing moved for {LONGEST_STANDSTILL:g} s, awaiting: {what}")

    def _start(self, name: str, cleanup: ExitStack) -> subprocess.Popen[bytes]:
        command = [name, "--ros-args", *self._arguments]
        with (self._logs / name).open("wb") as log:
            process = subprocess.Popen(command, stdout=log, stderr=subprocess.STDOUT)
        cleanup.callback(stop, process)
        return process


def stop(process: subprocess.Popen[bytes]) -> None:
    process.terminate()
    try:
        process.wait(timeout=5)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()
