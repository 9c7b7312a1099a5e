"""What the launch files share. It is no public interface: include the launch files instead.

A launch file is a `Plan`, which is plain data, so the tests can start what it names where
ROS's `launch` is not installed. Only `actions` imports `launch`.
"""
