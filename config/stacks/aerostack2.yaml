# Drones that run Aerostack2, each in a namespace that is its id.
#
# The state estimator publishes each pose in the shared frame `earth`.
#
# Read in aerostack2/aerostack2 (as2_core, as2_state_estimator and as2_motion_controller).

/**/range_topology:
  ros__parameters:
    odometry_topic: /{robot}/self_localization/pose

/**/formation_controller:
  ros__parameters:
    odometry_topic: /{robot}/self_localization/pose
    # Take off and put the motion controller in speed mode first. This node does neither.
    command_topic: /{robot}/motion_reference/twist
    command_frame: world
