"""The selector alone, for robots that report their own couplings. Include it in your own file."""

from leader_selection_launch.arguments import ALGORITHM, GUARANTEE, USE_SIM_TIME
from leader_selection_launch.plan import Plan

PLAN = Plan(
    nodes={
        "leader_selector": {
            "algorithm": ALGORITHM,
            "guarantee": GUARANTEE,
            "use_sim_time": USE_SIM_TIME,
        },
    },
    default_params_file="leader_selector.yaml",
)

generate_launch_description = PLAN.describe
