"""Starts real nodes and talks to them through rclpy. Every wait is for a condition."""

import signal
import subprocess
import time
from collections import deque
from pathlib import Path

import rclpy
import yaml
from diagnostic_msgs.msg import DiagnosticArray
from rcl_interfaces.srv import GetParameters, SetParameters
from rclpy.executors import SingleThreadedExecutor
from rclpy.parameter import Parameter, parameter_value_to_python
from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy

ROOT = Path(__file__).resolve().parents[2]
CASES = ROOT / "tests" / "cases"

# Seconds. Only a failing test waits this long.
DEADLINE = 60.0

RELIABLE = QoSProfile(depth=2000)
BEST_EFFORT = QoSProfile(depth=2000, reliability=ReliabilityPolicy.BEST_EFFORT)
LATCHED = QoSProfile(depth=2000, durability=DurabilityPolicy.TRANSIENT_LOCAL)


def values(status):
    """The details of a diagnostic row, as a dictionary."""
    return {pair.key: pair.value for pair in status.values}


def parameter(name, value):
    return Parameter(name, value=value).to_parameter_msg()


class Inbox:
    """Everything heard on one topic."""

    def __init__(self, ros, message_type, topic, qos):
        self.messages = []
        self._unread = deque()
        self._ros = ros
        self.subscription = ros.node.create_subscription(message_type, topic, self._receive, qos)

    def _receive(self, message):
        self.messages.append(message)
        self._unread.append(message)

    def wait_for(self, condition=lambda _: True, timeout=DEADLINE):
        """Returns the next message that meets the condition, and passes over earlier ones."""

        def next_match():
            while self._unread:
                if condition(message := self._unread.popleft()):
                    return message
            return None

        def what():
            return f"a message on {self.subscription.topic_name}; last: {self.messages[-1:]}"

        return self._ros.wait_until(next_match, what, timeout)

    def clear(self):
        self.messages.clear()
        self._unread.clear()


class RunningNode:
    """A node in a process of its own."""

    def __init__(self, ros, command, full_name, log):
        self.full_name = full_name
        self._ros = ros
        self._log = log
        with log.open("wb") as output:
            self.process = subprocess.Popen(
                command, stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.STDOUT
            )

    def output(self):
        return self._log.read_text(errors="replace")

    def wait_for_output(self, text):
        self._ros.wait_until(lambda: text in self.output(), f"{text!r} in the output")

    def wait_for_exit(self):
        self._ros.wait_until(lambda: self.process.poll() is not None, "the node to exit")
        return self.process.returncode

    def stop(self, signal_number=signal.SIGINT):
        self.process.send_signal(signal_number)
        return self.wait_for_exit()

    def wait_until_ready(self):
        """A node answers only once it is built."""
        client = self._ros.client(GetParameters, f"{self.full_name}/get_parameters")
        self._ros.wait_until(
            lambda: self.process.poll() is not None or client.service_is_ready(), self.full_name
        )
        assert self.process.poll() is None, self.output()
        self.get_parameter("use_sim_time")

    def call(self, service_type, name, /, **fields):
        return self._ros.call(service_type, f"{self.full_name}/{name}", **fields)

    def get_parameter(self, name):
        response = self.call(GetParameters, "get_parameters", names=[name])
        return parameter_value_to_python(response.values[0])

    def set_parameter(self, name, value):
        changes = [parameter(name, value)]
        return self.call(SetParameters, "set_parameters", parameters=changes).results[0]


class Ros:
    """The test's side of the conversation. Callbacks run only while the test waits."""

    def __init__(self, folder):
        self._folder = folder
        self._started = []
        self._clients = {}
        self._context = rclpy.Context()
        self._context.init(args=[], initialize_logging=False)
        self.node = rclpy.create_node(
            "test", context=self._context, enable_rosout=False, start_parameter_services=False
        )
        self._executor = SingleThreadedExecutor(context=self._context)
        self._executor.add_node(self.node)
        self.diagnostics = self.subscribe(DiagnosticArray, "/diagnostics")

    def close(self):
        for node in self._started:
            node.process.terminate()
        for node in self._started:
            try:
                node.process.wait(timeout=10)
            except subprocess.TimeoutExpired:
                node.process.kill()
                node.process.wait()
            # pytest shows this if the test failed.
            print(f"--- {node.full_name}, exit {node.process.returncode}\n{node.output()}")
        self._executor.shutdown()
        self.node.destroy_node()
        self._context.shutdown()
        self._context.destroy()

    def start(self, executable, parameters=None, namespace="", arguments=(), name=None, wait=True):
        """Starts a node. `arguments` follow --ros-args, and `name` renames it."""
        stem = self._folder / f"{len(self._started)}-{Path(executable).name}"
        command = [executable, "--ros-args"]
        if parameters:
            plain = {key: str(it) if isinstance(it, Path) else it for key, it in parameters.items()}
            file = stem.with_suffix(".yaml")
            # Quoted, a string such as "1e3" keeps its type.
            file.write_text(yaml.dump({"/**": {"ros__parameters": plain}}, Dumper=_QuotingDumper))
            command += ["--params-file", file]
        if namespace:
            command += ["-r", f"__ns:={namespace}"]
        if name:
            command += ["-r", f"__node:={name}"]
        full_name = f"{namespace}/{name or Path(executable).name}"
        node = RunningNode(self, [*command, *arguments], full_name, stem.with_suffix(".log"))
        self._started.append(node)
        if wait:
            node.wait_until_ready()
        return node

    def wait_until(self, condition, what="a condition", timeout=DEADLINE):
        """Spins until the condition returns something true, and returns that."""
        deadline = time.monotonic() + timeout
        while not (result := condition()):
            if time.monotonic() > deadline:
                raise AssertionError(f"timed out waiting for {what() if callable(what) else what}")
            self._executor.spin_once(timeout_sec=0.02)
        return result

    def spin_for(self, seconds):
        """For showing that something does not happen."""
        end = time.monotonic() + seconds
        self.wait_until(lambda: time.monotonic() >= end, timeout=seconds + DEADLINE)

    def subscribe(self, message_type, topic, qos=RELIABLE):
        return Inbox(self, message_type, topic, qos)

    def publisher(self, message_type, topic, qos=RELIABLE, wait=True):
        publisher = self.node.create_publisher(message_type, topic, qos)
        if wait:
            self.wait_until(publisher.get_subscription_count, f"a subscriber of {topic}")
        return publisher

    def repeat(self, period, action):
        """Runs the action now and then periodically, until the returned timer is cancelled."""
        action()
        return self.node.create_timer(period, action)

    def client(self, service_type, name):
        if name not in self._clients:
            self._clients[name] = self.node.create_client(service_type, name)
        return self._clients[name]

    def call(self, service_type, name, /, **fields):
        client = self.client(service_type, name)
        self.wait_until(client.service_is_ready, f"the service {name}")
        request = service_type.Request(**fields)
        answers = []
        # DDS can lose a call made before the server has discovered the client.
        retry = self.repeat(5.0, lambda: answers.append(client.call_async(request)))
        answer = self.wait_until(lambda: [it for it in answers if it.done()], f"{name} to answer")
        self.node.destroy_timer(retry)
        return answer[0].result()

    def wait_for_status(self, name, condition=lambda _: True):
        """Returns the next diagnostic row of that name that meets the condition."""

        def matching(message):
            return [row for row in message.status if row.name == name and condition(row)]

        return matching(self.diagnostics.wait_for(matching))[0]


class _QuotingDumper(yaml.SafeDumper):
    def ignore_aliases(self, data):
        """rcl's parser takes no aliases."""
        return True


_QuotingDumper.add_representer(
    str, lambda dumper, text: dumper.represent_scalar("tag:yaml.org,2002:str", text, style='"')
)
