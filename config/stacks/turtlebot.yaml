# TurtleBot 3 and 4, each in a namespace that is its id.
#
# Each robot's odometry starts where that robot did. A robot that is localised (AMCL or SLAM) is
# placed through TF: TurtleBot 3 uses /tf with frames such as tb1/odom, and TurtleBot 4 uses
# /tb1/tf. For robots that are not, the diagnostics give the `origins` to put in params_file.
#
# Read in ROBOTIS-GIT/turtlebot3 (turtlebot3_node) and turtlebot/turtlebot4 (its launch files).

/**/range_topology:
  ros__parameters:
    odometry_topic: /{robot}/odom
    odometry_timeout: 3.0  # AMCL repeats its transform only once a scan

/**/formation_controller:
  ros__parameters:
    odometry_topic: /{robot}/odom
    command_topic: /{robot}/cmd_vel  # TwistStamped on Jazzy and Twist on Humble: either is matched
    drive: differential
    max_speed: 0.2
