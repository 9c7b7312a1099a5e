# Robots that Nav2 localises in one map, each in a namespace that is its id.
#
# Nav2 gives each robot its own /ID/tf, with the frames map, odom and base_link. The poses come
# from there, because AMCL publishes amcl_pose only while a robot moves. If all robots share /tf
# and prefix their frames, set `pose_frame: "{robot}/base_link"` in params_file.
#
# Read in ros-navigation/navigation2 (nav2_bringup, nav2_amcl and nav2_util).

/**/range_topology:
  ros__parameters:
    pose_frame: base_link
    odometry_timeout: 3.0  # AMCL repeats its transform only once a scan

/**/formation_controller:
  ros__parameters:
    pose_frame: base_link
    command_topic: /{robot}/cmd_vel  # Twist on Jazzy and TwistStamped later: either is matched
    drive: differential
    max_speed: 0.2
