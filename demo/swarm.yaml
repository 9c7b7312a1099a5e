# A swarm under a leader budget. swarm.py adds the robots and their places.

leader_selector:
  ros__parameters:
    use_sim_time: true
    reliability: reliable
    max_leaders: 5
    settle_time: 0.0  # range_topology sends the whole fleet at once

range_topology:
  ros__parameters:
    use_sim_time: true
    range: 1.5  # reaches across the diagonals of the block
    hysteresis: 0.2
    rate: 5.0

formation_controller:
  ros__parameters:
    use_sim_time: true
    goal_gain: 6.0
    goal_speed: 1.0
    max_speed: 1.0

sim_fleet:
  ros__parameters:
    real_time_factor: 0.0  # paused until every node is listening
