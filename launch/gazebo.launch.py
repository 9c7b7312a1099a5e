"""A formation in Gazebo Harmonic."""

from leader_selection_launch.formation import FORMATION
from leader_selection_launch.gazebo import GAZEBO
from leader_selection_launch.plan import VIEWER, Plan

PLAN = Plan(nodes=FORMATION, default_params_file="formation.yaml", companions=[GAZEBO, VIEWER])

generate_launch_description = PLAN.describe
