"""What Gazebo, its bridge, RViz and the aggregator are told agrees with the running nodes."""

from pathlib import Path
from xml.etree import ElementTree

import pytest
import yaml
from launching import is_ours, programs, start_ours
from leader_selection_launch.plan import shared
from support import CASES, ROOT

MARKERS = "visualization_msgs/msg/MarkerArray"


def absent(ros, endpoints):
    """Those of (does a node publish it, topic, type) that no running node has."""

    def exists(published, topic, message_type):
        node = ros.node
        ask = (
            node.get_publishers_info_by_topic if published else node.get_subscriptions_info_by_topic
        )
        return any(endpoint.topic_type == message_type for endpoint in ask(topic))

    return [topic for published, topic, kind in endpoints if not exists(published, topic, kind)]


def bridged(text):
    publishes = {"ROS_TO_GZ": True, "GZ_TO_ROS": False}
    return [
        (publishes[entry["direction"]], entry["topic_name"], entry["ros_type_name"])
        for entry in yaml.safe_load(text)
    ]


def viewed(text):
    displays = yaml.safe_load(text)["Visualization Manager"]["Displays"]
    return [(True, f"/{it['Topic']['Value']}", MARKERS) for it in displays if "Topic" in it]


def gazebo_files(planned):
    server, bridge, _ = (program for program in planned if not is_ours(program))
    return Path(server.words[-1]).read_text(), Path(bridge.parameters["config_file"]).read_text()


def expect_absent(ros, endpoints, topics):
    ros.wait_until(lambda: absent(ros, endpoints) == topics, lambda: absent(ros, endpoints))


def test_the_nodes_use_every_bridged_topic_and_a_wrong_one_is_caught(ros):
    planned = programs("gazebo.launch.py", robot_count=3)
    start_ours(ros, planned)
    _, bridge = gazebo_files(planned)
    assert len(bridged(bridge)) == 1 + 2 * 3
    expect_absent(ros, bridged(bridge), [])
    assert absent(ros, bridged(bridge.replace("r2/odometry", "r2/odom"))) == ["/model/r2/odom"]
    assert len(absent(ros, bridged(bridge.replace("msg/Twist", "msg/TwistStamped")))) == 3


def test_the_view_shows_a_published_topic_and_a_wrong_one_is_caught(ros):
    start_ours(ros, programs("odometry.launch.py"))
    view = shared("config", "formation.rviz").read_text()
    expect_absent(ros, viewed(view), [])
    assert absent(ros, viewed(view.replace("Value: markers", "Value: marks"))) == ["/marks"]


@pytest.mark.parametrize("folder", ["config", "tests/release/parameters"])
def test_the_aggregator_matches_every_diagnostic_row_and_nothing_else(ros, folder):
    config = yaml.safe_load((ROOT / folder / "aggregator.yaml").read_text())
    [group] = config["analyzers"]["ros__parameters"].values()
    start_ours(ros, programs("formation.launch.py", namespace="blue"))
    start_ours(ros, programs("network_file.launch.py", file=CASES / "line.yaml"))

    def rows():
        return {row.name for message in ros.diagnostics.messages for row in message.status}

    def unused():
        return [text for text in group["contains"] if not any(text in row for row in rows())]

    ros.wait_until(lambda: not unused(), lambda: f"rows that contain {unused()}")
    assert [row for row in rows() if not any(text in row for text in group["contains"])] == []


def places(planned):
    world, _ = gazebo_files(planned)
    return {
        model.get("name"): [float(number) for number in model.findtext("pose").split()[:2]]
        for model in ElementTree.fromstring(world).iter("model")
        if model.find("static") is None
    }


@pytest.mark.parametrize(("count", "last"), [(1, [0, 0]), (5, [1, 1]), (10, [1, 2])])
def test_the_world_has_that_many_robots_on_the_grid(count, last):
    robots = places(programs("gazebo.launch.py", robot_count=count))
    assert list(robots) == [f"r{robot + 1}" for robot in range(count)]
    assert robots[f"r{count}"] == last


def test_with_no_count_the_world_has_the_robots_of_the_parameter_file(tmp_path):
    params_file = tmp_path / "own.yaml"
    params_file.write_text("/**: {ros__parameters: {robots: [ant, bee], spacing: 2.5}}")
    planned = programs("gazebo.launch.py", params_file=params_file)
    assert places(planned) == {"ant": [0, 0], "bee": [2.5, 0]}
