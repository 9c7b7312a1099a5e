# Motion capture through vrpn_mocap. Each rigid body's name is a robot's id.
#
# List `robots` if other things are tracked too. While markers are hidden, a body may appear at the
# origin or on another robot for a few frames, which `glitch_time` covers.
#
# Read in alvinsunyixiao/vrpn_mocap (tracker.cpp and client.launch.yaml).

/**/range_topology:
  ros__parameters:
    odometry_topic: /vrpn_mocap/{robot}/pose

/**/formation_controller:
  ros__parameters:
    # Also set `command_topic` and `drive`, which depend on the robots.
    odometry_topic: /vrpn_mocap/{robot}/pose
