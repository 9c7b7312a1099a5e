"""Live leaders for robots that publish only their poses."""

from leader_selection_launch.arguments import (
    ALGORITHM,
    GUARANTEE,
    ODOMETRY_TOPIC,
    RANGE,
    ROBOTS,
    USE_SIM_TIME,
)
from leader_selection_launch.plan import STACK, VIEWER, Plan

PLAN = Plan(
    nodes={
        "range_topology": {
            "odometry_topic": ODOMETRY_TOPIC,
            "range": RANGE,
            "robots": ROBOTS,
            "use_sim_time": USE_SIM_TIME,
        },
        "leader_selector": {
            "algorithm": ALGORITHM,
            "guarantee": GUARANTEE,
            "use_sim_time": USE_SIM_TIME,
        },
    },
    companions=[VIEWER],
    preset=STACK,
)

generate_launch_description = PLAN.describe
