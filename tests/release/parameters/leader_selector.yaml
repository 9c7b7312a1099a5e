# The parameters of leader_selector, at their defaults. docs/selector.md has their ranges.
# `/**` matches the node under any name and in any namespace.
/**:
  ros__parameters:
    # --- The model. Fixed while the node runs. ---

    # The number of states of each robot, d. The next two examples are for d = 2.
    # state_dimension: 1
    # The matrix A in dx/dt = A x + ..., row-major. Zero if left out.
    # dynamics: [0.0, 1.0, 0.0, 0.0]
    # Linearly independent d x d matrices, one after another. One per entry if left out.
    # basis: [1.0, 0.0, 0.0, 1.0,  0.0, 1.0, -1.0, 0.0]
    # Or take those three from a network file.
    # model_file: my_network.yaml

    # A smaller coefficient counts as absent.
    zero_tolerance: 1.0e-9

    # --- The subscription. Fixed while the node runs. ---

    # best_effort hears every publisher. reliable loses nothing, but hears only reliable ones.
    reliability: best_effort

    # --- What to select. Changing one of the first three selects afresh. ---

    # strong:   controllable with every admissible weight.
    # nominal:  controllable with the reported weights. Use this for bearings.
    # symmetry: the paper's criterion, which proves no controllability.
    guarantee: strong
    # How symmetry is broken: gwls, sbm, pem, or auto to choose by the network's shape.
    algorithm: auto
    # none, minimal (no leader can be dropped) or minimum (the fewest).
    reduce: minimal
    # Seconds that the search for a minimum may take.
    time_limit: 1.0

    # --- Timing, in seconds. ---

    # The silence after which a robot is dropped. 0 is never.
    robot_timeout: 3.0
    # The longest wait after a change, to gather the reports that belong to it.
    settle_time: 0.05
    # The wait from the first report to the first assignment. Keep it above the time between
    # one robot's reports.
    startup_wait: 1.5

    # --- Handovers. ---

    # Start from the present leaders. false selects afresh at every change.
    keep_leaders: true
    # Seconds for which a leader must be needless before it is demoted.
    demote_after: 2.0
    # Leaders that a fresh selection must save, throughout demote_after, to replace the kept one.
    switch_margin: 2
