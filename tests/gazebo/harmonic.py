"""Gazebo Harmonic, its bridge and the watcher, started as gazebo.launch.py starts them."""

import os
import signal
import subprocess
from contextlib import ExitStack, contextmanager, suppress

from launching import start
from leader_selection_launch.gazebo_watch import request
from leader_selection_launch.plan import Command


@contextmanager
def running(ros, programs, folder):
    os.environ.update(GZ_IP="127.0.0.1", GZ_PARTITION=folder.name)
    with ExitStack() as stack:
        for program in programs:
            if isinstance(program, Command):
                process = subprocess.Popen(program.words, start_new_session=True)
                stack.callback(end_with_its_children, process)
            else:
                start(ros, program, wait=False)
        yield


def end_with_its_children(process):
    with suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGINT)
        with suppress(subprocess.TimeoutExpired):
            process.wait(timeout=10)
        os.killpg(process.pid, signal.SIGKILL)
    process.wait()


def pause(paused):
    return request("control", "WorldControl", f"pause: {str(paused).lower()}")


def reset():
    return request("control", "WorldControl", "reset: {all: true}")


def move(robot, x, y, z):
    return request("set_pose", "Pose", f'name: "{robot}", position: {{x: {x}, y: {y}, z: {z}}}')


def remove(robot):
    return request("remove", "Entity", f'name: "{robot}", type: MODEL')


def spawn(robot, model_file, x, y, z):
    pose = f"pose: {{position: {{x: {x}, y: {y}, z: {z}}}}}"
    return request(
        "create", "EntityFactory", f'name: "{robot}", sdf_filename: "{model_file}", {pose}'
    )
