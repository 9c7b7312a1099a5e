"""The nodes that fly a formation, in whichever simulator."""

from .arguments import ALGORITHM, GOAL, GUARANTEE, RANGE, ROBOT_COUNT

FORMATION: dict[str, dict[str, object]] = {
    "range_topology": {"robots": ROBOT_COUNT, "range": RANGE, "use_sim_time": True},
    "formation_controller": {"robots": ROBOT_COUNT, "goal": GOAL, "use_sim_time": True},
    "leader_selector": {"algorithm": ALGORITHM, "guarantee": GUARANTEE, "use_sim_time": True},
}
