import signal
from contextlib import closing

import pytest
from isolation import isolate
from support import Ros

# Under nohup the nodes would inherit an ignored SIGHUP. They inherit no handler.
if signal.getsignal(signal.SIGHUP) == signal.SIG_IGN:
    signal.signal(signal.SIGHUP, lambda *_: None)


@pytest.fixture
def ros(tmp_path, monkeypatch):
    """An rclpy client in a ROS domain of its own. Stops the nodes that it started."""
    monkeypatch.setenv("ROS_LOG_DIR", str(tmp_path / "log"))
    with isolate(), closing(Ros(tmp_path)) as client:
        yield client
