# A formation of six on a 3 x 2 grid, for sim_fleet or Gazebo.
# docs/formation.md describes every parameter.

leader_selector:
  ros__parameters:
    guarantee: strong  # config/leader_selector.yaml has its other parameters

range_topology:
  ros__parameters:
    robots: [r1, r2, r3, r4, r5, r6]
    odometry_topic: /model/{robot}/odometry
    range: 1.2         # metres within which a link forms: along the grid, not across it
    hysteresis: 0.3    # metres beyond the range at which it breaks
    nearest: 0         # hear only this many robots; 0 hears all in range
    weights: identity  # or bearing, with state_dimension 2 or 3 and the guarantee nominal

formation_controller:
  ros__parameters:
    robots: [r1, r2, r3, r4, r5, r6]
    odometry_topic: /model/{robot}/odometry
    command_topic: /model/{robot}/cmd_vel
    spacing: 1.0       # metres between places on the grid; `offsets` gives any other shape
    goal: [4.0, 2.0]   # where the leaders take the formation's origin
    max_speed: 1.0     # metres a second

sim_fleet:
  ros__parameters:
    robots: [r1, r2, r3, r4, r5, r6]
    odometry_topic: /model/{robot}/odometry
    command_topic: /model/{robot}/cmd_vel
    spacing: 1.0
    real_time_factor: 1.0  # 0 pauses
