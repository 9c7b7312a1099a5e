"""sim_fleet against rclpy."""

import pytest
from geometry_msgs.msg import Twist
from nav_msgs.msg import Odometry
from rosgraph_msgs.msg import Clock


def test_a_robot_starts_on_the_grid_and_moves_as_commanded(ros):
    # A launch file may well give every node use_sim_time.
    ros.start("sim_fleet", {"robots": ["a", "b", "c"], "spacing": 2, "use_sim_time": True})
    odometry = ros.subscribe(Odometry, "/model/c/odometry")
    first = odometry.wait_for()
    assert (first.header.frame_id, first.pose.pose.position.y) == ("world", 2)

    commands, forward = ros.publisher(Twist, "/model/c/cmd_vel"), Twist()
    forward.linear.x = 1.0
    ros.repeat(0.1, lambda: commands.publish(forward))
    moved = odometry.wait_for(lambda it: it.pose.pose.position.x > 0.5)
    assert (moved.pose.pose.position.y, moved.twist.twist.linear.x) == (2, 1)


def test_a_failed_robot_is_silent_until_it_is_revived(ros):
    node = ros.start("sim_fleet", {"robots": ["a", "b"], "failed": {"b": True}})
    a, b = (ros.subscribe(Odometry, f"/model/{robot}/odometry") for robot in "ab")
    ros.wait_for_status("sim_fleet: simulation", lambda it: it.message == "Failed: b")
    ros.wait_until(lambda: len(a.messages) > 25, "a second of a's odometry")
    assert not b.messages
    assert node.set_parameter("failed.b", False).successful
    b.wait_for()


def test_the_clock_is_repeated_in_a_pause_and_then_moves_in_steps(ros):
    node = ros.start("sim_fleet", {"robots": ["a"], "real_time_factor": 0})
    clock = ros.subscribe(Clock, "/clock")
    assert [clock.wait_for() for _ in range(3)] == [Clock()] * 3
    assert node.set_parameter("real_time_factor", 1).successful
    assert clock.wait_for(lambda it: it != Clock()).clock.nanosec % 40_000_000 == 0


@pytest.mark.parametrize(
    ("parameters", "cause"),
    [
        ({}, "`robots` must name the robots"),
        ({"robots": ["a", "b"], "positions": [0, 0]}, "`positions` needs x and y for each of 2"),
    ],
)
def test_a_bad_parameter_is_named(ros, parameters, cause):
    node = ros.start("sim_fleet", parameters, wait=False)
    assert node.wait_for_exit() == 2
    assert cause in node.output()
