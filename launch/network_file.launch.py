"""Leaders for a network file, with no robots. Edits to the file's links are followed."""

from leader_selection_launch.arguments import ALGORITHM, FILE, GUARANTEE, UNDIRECTED
from leader_selection_launch.plan import Plan

PLAN = Plan(
    nodes={
        "file_topology": {"file": FILE, "undirected": UNDIRECTED},
        # Reports do not carry the model, so the selector reads it from the same file.
        "leader_selector": {"model_file": FILE, "algorithm": ALGORITHM, "guarantee": GUARANTEE},
    },
)

generate_launch_description = PLAN.describe
