"""./dev and its scripts."""

import os
import shutil
import signal
import subprocess
from pathlib import Path

import pytest
from isolation import claim_domain
from support import ROOT

EXEC = [ROOT / "dev", "exec"]


def run(*command, **options):
    return subprocess.run(command, capture_output=True, text=True, check=False, **options)


@pytest.fixture
def checkout(tmp_path):
    """The scripts and messages, in a folder whose name CMake and search paths cannot carry."""
    folder = tmp_path / "my robots; $HOME [é]: 'v2'"
    for part in ("scripts", "msg"):
        shutil.copytree(ROOT / part, folder / part)
    yield folder
    for link in Path(f"/tmp/leader_selection-{os.getuid()}").glob("*"):
        if link.resolve().is_relative_to(folder.resolve()):
            link.unlink()


def shell(checkout, script):
    return ["bash", "-euc", f'source "$0/scripts/environment.sh"; {script}', checkout]


def test_exec_leaves_the_streams_the_folder_and_the_exit_code_to_the_command(tmp_path):
    script = 'cat; pwd -P; echo "$0"; exit 7'
    result = run(*EXEC, "sh", "-c", script, "two words", input="input\n", cwd=tmp_path)
    assert result.stdout == f"input\n{tmp_path.resolve()}\ntwo words\n"
    assert result.returncode == 7


def test_exec_passes_signals_on():
    script = "trap 'exit 9' TERM; echo ready; while sleep 0.1; do :; done"
    with subprocess.Popen([*EXEC, "sh", "-c", script], stdout=subprocess.PIPE) as process:
        assert process.stdout.readline() == b"ready\n"
        process.send_signal(signal.SIGTERM)
        assert process.wait() == 9


def test_a_nested_call_changes_nothing_that_would_rebuild_r2r():
    for name in ("AMENT_PREFIX_PATH", "CMAKE_PREFIX_PATH"):
        assert run(*EXEC, "printenv", name).stdout.strip() == os.environ[name]


@pytest.mark.parametrize("arguments", [[], ["exec"], ["dmeo"]])
def test_a_wrong_call_prints_the_usage(arguments):
    result = run(ROOT / "dev", *arguments)
    assert (result.returncode, result.stdout) == (2, "")
    assert "Usage:" in result.stderr


def test_an_interrupted_step_starts_again_and_a_finished_one_does_not(checkout):
    step = 'step() { mkdir "$state/x"; echo ran; %s; }; once "$state/x" %s step'
    interrupted = run(*shell(checkout, step % ("kill -KILL $BASHPID", "key")))
    assert interrupted.returncode != 0
    outputs = [run(*shell(checkout, step % (":", key))).stdout for key in ("key", "key", "new")]
    assert outputs == ["ran\n", "", "ran\n"]


def test_concurrent_calls_do_a_step_once(checkout):
    step = 'step() { sleep 0.2; mkdir "$state/x"; echo ran; }; once "$state/x" key step'
    calls = [subprocess.Popen(shell(checkout, step), stdout=subprocess.PIPE) for _ in range(4)]
    assert sorted(call.communicate()[0] for call in calls) == [b"", b"", b"", b"ran\n"]
    assert [call.returncode for call in calls] == [0] * 4


def test_a_changed_field_is_built_anew_and_a_changed_comment_is_not(checkout):
    def prefix_after(addition):
        with (checkout / "msg" / "Link.msg").open("a") as definition:
            definition.write(addition)
        return run(*shell(checkout, 'once() { :; }; use_messages; echo "$messages"')).stdout

    first = prefix_after("")
    assert prefix_after("# a remark\n") == first
    assert prefix_after("bool extra\n") not in (first, "")


def test_missing_system_packages_are_named_in_one_command(tmp_path):
    # A path with no compilers, where nothing may be installed.
    for tool in ("bash", "python3"):
        (tmp_path / tool).symlink_to(shutil.which(tool))
    (tmp_path / "apt-get").symlink_to(shutil.which("false"))
    script = ROOT / "scripts" / "install-system-packages"
    result = run(script, "wheels", env={"PATH": str(tmp_path)})
    assert result.returncode == 1
    assert "apt-get install -y --no-install-recommends cmake make g++ clang" in result.stderr


def test_an_unsupported_distribution_is_named_at_once(tmp_path):
    kilted = {**os.environ, "ROS_DISTRO": "kilted", "AMENT_PREFIX_PATH": str(tmp_path)}
    for command in [[*EXEC, "true"], ["cmake", "-S", ROOT, "-B", tmp_path]]:
        result = run(*command, env=kilted)
        assert result.returncode == 1
        assert "cannot be built for ROS 2" in result.stderr
        assert "jazzy" in result.stderr


def test_no_two_runs_share_a_domain():
    claims = [claim_domain() for _ in range(30)]
    for _, claim in claims:
        claim.close()
    assert len({domain for domain, _ in claims}) == 30
