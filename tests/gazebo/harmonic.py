"""Gazebo Harmonic and ros_gz_bridge, started as gazebo.launch.py starts them."""

import os
import shutil
import signal
import subprocess
from contextlib import suppress

from ament_index_python import get_packages_with_prefixes
from launching import start


def is_installed():
    if not shutil.which("gz") or "ros_gz_bridge" not in get_packages_with_prefixes():
        return False
    versions = subprocess.run(["gz", "sim", "--versions"], capture_output=True, text=True)
    return versions.stdout.startswith("8.")


class Harmonic:
    name = "Gazebo Harmonic"

    def __init__(self, ros, server, bridge, folder):
        os.environ.update(GZ_IP="127.0.0.1", GZ_PARTITION=folder.name)
        self._server = subprocess.Popen(server.words, start_new_session=True)
        try:
            start(ros, bridge)
        except BaseException:
            self.close()
            raise

    def close(self):
        with suppress(ProcessLookupError):
            os.killpg(self._server.pid, signal.SIGKILL)
        self._server.wait()

    def pause(self, paused):
        return self._request("control", "WorldControl", f"pause: {str(paused).lower()}")

    def reset(self):
        return self._request("control", "WorldControl", "reset: {all: true}")

    def move(self, robot, x, y, z):
        pose = f'name: "{robot}", position: {{x: {x}, y: {y}, z: {z}}}'
        return self._request("set_pose", "Pose", pose)

    def _request(self, service, message_type, request):
        command = ["gz", "service", "-s", f"/world/formation/{service}", "--timeout", "10000"]
        types = ["--reqtype", f"gz.msgs.{message_type}", "--reptype", "gz.msgs.Boolean"]
        return [*command, *types, "--req", request]
