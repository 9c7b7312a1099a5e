# PX4 or ArduPilot through MAVROS, each started with namespace:=ID/mavros.
#
# Every drone calls its own take-off point `map`, so the local poses cannot be compared, and this
# takes the satellite fixes. Indoors, set `odometry_topic: /{robot}/mavros/local_position/pose`
# and each drone's `origins` in params_file.
#
# Read in mavlink/mavros (the plugins global_position, local_position and setpoint_velocity).

/**/range_topology:
  ros__parameters:
    odometry_topic: /{robot}/mavros/global_position/global
    odometry_timeout: 3.0  # telemetry radios are slow

/**/formation_controller:
  ros__parameters:
    # Also set `datum: [LATITUDE, LONGITUDE, ALTITUDE]`. The goal is in metres east and north of it.
    odometry_topic: /{robot}/mavros/global_position/global
    command_topic: /{robot}/mavros/setpoint_velocity/cmd_vel
    command_frame: world  # east and north, with MAVROS's default mav_frame
