"""A formation in Gazebo Harmonic."""

from leader_selection_launch.formation import FORMATION
from leader_selection_launch.gazebo import DRIVE, GAZEBO
from leader_selection_launch.plan import VIEWER, Plan

PLAN = Plan(
    nodes={
        **FORMATION,
        # With no list, robots are found by their topics, so one that is spawned later is heard.
        "range_topology": {**FORMATION["range_topology"], "robots": []},
        "formation_controller": {**FORMATION["formation_controller"], "drive": DRIVE},
    },
    default_params_file="formation.yaml",
    companions=[GAZEBO, VIEWER],
)

generate_launch_description = PLAN.describe
