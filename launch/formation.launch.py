"""A formation in the built-in simulator."""

from leader_selection_launch.arguments import ROBOT_COUNT
from leader_selection_launch.formation import FORMATION
from leader_selection_launch.plan import VIEWER, Plan

PLAN = Plan(
    nodes={"sim_fleet": {"robots": ROBOT_COUNT}, **FORMATION},
    default_params_file="formation.yaml",
    companions=[VIEWER],
)

generate_launch_description = PLAN.describe
