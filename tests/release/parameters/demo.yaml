# Seven robots in a V. Each hears only the ones beside it, so r4, at the tip, joins the wings.

leader_selector:
  ros__parameters:
    use_sim_time: true
    reliability: reliable
    robot_timeout: 0.0  # range_topology says when a robot has gone
    startup_wait: 0.0  # range_topology sends the whole fleet at once

range_topology:
  ros__parameters:
    use_sim_time: true
    robots: [r1, r2, r3, r4, r5, r6, r7]
    range: 1.2
    hysteresis: 0.6
    roles: {r4: leader}
    preferences: {r1: 1.0, r7: 1.0}

formation_controller:
  ros__parameters:
    use_sim_time: true
    robots: [r1, r2, r3, r4, r5, r6, r7]
    offsets: [-1.8, 2.4, -1.2, 1.6, -0.6, 0.8, 0.0, 0.0, -0.6, -0.8, -1.2, -1.6, -1.8, -2.4]
    coupling_gain: 3.0
    goal_gain: 3.0
    goal_speed: 1.5
    max_speed: 2.0

sim_fleet:
  ros__parameters:
    robots: [r1, r2, r3, r4, r5, r6, r7]
    positions: [-1.8, 2.4, -1.2, 1.6, -0.6, 0.8, 0.0, 0.0, -0.6, -0.8, -1.2, -1.6, -1.8, -2.4]
    real_time_factor: 0.0  # paused until every node is listening
