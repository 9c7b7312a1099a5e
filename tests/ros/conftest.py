from contextlib import closing

import pytest
from isolation import isolate
from support import Ros


@pytest.fixture
def ros(tmp_path, monkeypatch):
    """An rclpy client in a ROS domain of its own. Stops the nodes that it started."""
    monkeypatch.setenv("ROS_LOG_DIR", str(tmp_path / "log"))
    with isolate(), closing(Ros(tmp_path)) as client:
        yield client
