# Gathers this package's diagnostics for rqt's Robot Monitor, from any namespace:
#   ros2 run diagnostic_aggregator aggregator_node --ros-args --params-file aggregator.yaml

analyzers:
  ros__parameters:
    # One group for all: the aggregator takes an empty group for a fault, and most fleets
    # run only some of these nodes.
    leader_selection:
      type: diagnostic_aggregator/GenericAnalyzer
      path: Leader selection
      contains:
        - "leader_selector:"
        - "range_topology:"
        - "file_topology:"
        - "formation_controller:"
        - "sim_fleet:"
