"""The runtime's clock, graph and publishers, through the node in runtime_probe.rs."""

import itertools
import signal
import time

import pytest
from rclpy.duration import Duration
from rclpy.event_handler import SubscriptionEventCallbacks
from rclpy.qos import QoSProfile
from rosgraph_msgs.msg import Clock
from std_msgs.msg import Empty, Float64
from std_srvs.srv import Trigger
from support import LATCHED, Ros


def test_every_type_of_a_topic_is_listed(ros, tmp_path):
    probe = ros.start("runtime_probe")
    ros.publisher(Empty, "/zone", wait=False)
    other = Ros(tmp_path)
    try:
        other.publisher(Float64, "/zone", wait=False)
        both = "std_msgs/msg/Empty std_msgs/msg/Float64"
        ros.wait_until(lambda: probe.call(Trigger, "types").message == both)
    finally:
        other.close()


def test_a_recreated_publisher_has_dropped_its_latched_message(ros):
    probe = ros.start("runtime_probe")
    ros.subscribe(Empty, "/latched", LATCHED).wait_for()
    assert probe.call(Trigger, "recreate").success
    late = ros.subscribe(Empty, "/latched", LATCHED)
    ros.wait_until(late.subscription.get_publisher_count)
    ros.spin_for(1)
    assert not late.messages


@pytest.mark.parametrize("signal_number", [signal.SIGKILL, signal.SIGSTOP])
def test_the_lease_lapses_when_the_process_dies_or_freezes(ros, signal_number):
    alive = []
    events = SubscriptionEventCallbacks(liveliness=lambda event: alive.append(event.alive_count))
    lease = QoSProfile(depth=1, liveliness_lease_duration=Duration(seconds=1))
    ros.node.create_subscription(Empty, "/latched", lambda _: None, lease, event_callbacks=events)
    probe = ros.start("runtime_probe")
    ros.wait_until(lambda: alive[-1:] == [1])
    probe.process.send_signal(signal_number)
    # DDS would drop the whole participant only after 20 seconds.
    ros.wait_until(lambda: alive[-1] == 0, timeout=10)
    probe.process.send_signal(signal.SIGCONT)


def test_a_stall_of_the_process_does_not_count_as_time(ros):
    now = ros.subscribe(Float64, "/now")
    probe = ros.start("runtime_probe")
    before = now.wait_for().data
    probe.process.send_signal(signal.SIGSTOP)
    time.sleep(3)
    probe.process.send_signal(signal.SIGCONT)
    now.wait_for(lambda it: it.data > before + 2)
    assert max(b.data - a.data for a, b in itertools.pairwise(now.messages)) < 1.5


def test_time_goes_on_through_jumps_and_steps_back_of_the_simulator(ros):
    now = ros.subscribe(Float64, "/now")
    ros.start("runtime_probe", {"use_sim_time": True})
    clock, message = ros.publisher(Clock, "/clock"), Clock()
    seconds = itertools.cycle([100, 99, 5000])

    def jump():
        message.clock.sec = next(seconds)
        clock.publish(message)

    ros.repeat(0.05, jump)
    now.wait_for(lambda it: it.data > 1)
    assert all(0 <= b.data - a.data < 10 for a, b in itertools.pairwise(now.messages))
