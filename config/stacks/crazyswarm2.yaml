# Crazyflies through Crazyswarm2.
#
# The server publishes each pose in `world`, at the rate that crazyflies.yaml gives under
# firmware_logging (10 Hz as shipped). Its simulator publishes TF instead: for that, list `robots`
# and set `pose_frame: "{robot}"` in params_file.
#
# There is nothing for formation_controller: Crazyswarm2 takes velocities in messages of its own.
#
# Read in IMRCLab/crazyswarm2 (crazyflie_server.cpp, crazyflies.yaml and crazyflie_sim).

/**/range_topology:
  ros__parameters:
    odometry_topic: /{robot}/pose
