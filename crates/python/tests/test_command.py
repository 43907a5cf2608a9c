"""The command that the wheel installs, which must behave as the binary does."""

import os
import resource
import signal
import subprocess
import sysconfig
import time
from pathlib import Path

import pytest

COMMAND = str(Path(sysconfig.get_path("scripts")) / "padic-cf")
SMALL = "primes = [5, 7]\nradicands = { from = 1, to = 100 }\nalgorithms = ['alg5']"
ENDLESS = "primes = [97]\nradicands = [6]\nalgorithms = ['murru']\nmax_steps = 1000000000"


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("small.toml").write_text(SMALL)
    Path("endless.toml").write_text(ENDLESS)


def run(*arguments, **options):
    return subprocess.run([COMMAND, *arguments], capture_output=True, text=True, timeout=100, **options)


@pytest.fixture
def start():
    """Starts the command, and returns once it has begun to compute."""
    children = []

    def start(*arguments, has_begun, ignoring=()):
        def set_signals():
            for number in (signal.SIGINT, signal.SIGHUP):
                signal.signal(number, signal.SIG_IGN if number in ignoring else signal.SIG_DFL)

        child = subprocess.Popen(
            [COMMAND, *arguments], stdout=subprocess.PIPE, stderr=subprocess.PIPE, preexec_fn=set_signals
        )
        children.append(child)
        while not has_begun(child):
            assert child.poll() is None
            time.sleep(0.05)
        return child

    yield start
    for child in children:
        child.kill()
        child.communicate()


def has_a_folder(_):
    return Path("results/endless/.padic-cf").exists()


def test_the_exit_codes_tell_success_a_difference_and_bad_input_apart():
    done = run("expand", "-7/3", "-p", "5")
    assert (done.returncode, done.stderr) == (0, "") and "finite" in done.stdout
    assert run("run", "small.toml").returncode == run("check", "small.toml").returncode == 0
    counts = Path("results/small/counts.csv")
    counts.write_text(counts.read_text().replace("\n5,", "\n5,1"))
    assert run("check", "small.toml").returncode == 1
    refused = run("expand", "sqrt(2)", "-p", "5")
    assert refused.returncode == 2 and refused.stderr.startswith("error: the radicand 2 has no root")
    misspelt = run("expnad")
    assert misspelt.returncode == 2 and "Usage: padic-cf <COMMAND>" in misspelt.stderr


def test_standard_input_and_names_that_are_not_utf_8_come_through():
    assert "973/234" in run("evaluate", "-", "-p", "5", input="[2, 4/5, -3, 34]").stdout
    assert run("run", "small.toml", "--out", b"caf\xe9").returncode == 0
    assert os.path.exists(b"caf\xe9/counts.csv")


def test_a_module_in_the_working_folder_is_not_imported():
    Path("fractions.py").write_text("raise SystemExit(9)")
    assert run("--version").returncode == 0


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGUSR1])
def test_a_signal_stops_a_sweep_in_good_order(start, number):
    child = start("run", "endless.toml", has_begun=has_a_folder)
    child.send_signal(number)
    message = child.communicate(timeout=100)[1].decode()
    assert child.returncode == 128 + number and "interrupted" in message and "Traceback" not in message


def test_a_sweep_under_nohup_outlives_its_terminal(start):
    child = start("run", "endless.toml", has_begun=has_a_folder, ignoring=[signal.SIGHUP])
    child.send_signal(signal.SIGHUP)
    with pytest.raises(subprocess.TimeoutExpired):
        child.wait(timeout=1)


LONG_OUTPUT = ("expand", "sqrt(6)", "-p", "97", "-a", "murru", "--max-steps", "100000")


def test_ctrl_c_ends_an_expansion_at_once(start):
    child = start(*LONG_OUTPUT, has_begun=lambda child: child.stdout.read(1))
    child.send_signal(signal.SIGINT)
    assert child.wait(timeout=100) == -signal.SIGINT and child.stderr.read() == b""


def test_a_reader_that_has_had_enough_is_no_error(start):
    child = start(*LONG_OUTPUT, has_begun=lambda child: child.stdout.read(1))
    child.stdout.close()
    assert child.wait(timeout=100) == 0 and child.stderr.read() == b""


def test_a_limit_on_the_size_of_files_ends_it():
    limited = run("run", "small.toml", preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (10, 10)))
    assert limited.returncode == -signal.SIGXFSZ


def test_with_closed_streams_no_message_lands_in_a_file():
    assert run("run", "small.toml", preexec_fn=lambda: os.closerange(0, 3)).returncode == 0
    assert run("run", "small.toml").stderr.startswith("0 jobs computed")


def test_slurms_scripts_run_the_command_and_not_the_interpreter():
    stand_ins = {"sbatch": 'echo >> calls; cat > "job-$(wc -l < calls)"; wc -l < calls', "squeue": "", "scontrol": ""}
    Path("bin").mkdir()
    for name, body in stand_ins.items():
        Path("bin", name).write_text(f"#!/bin/sh\n{body}\n")
        Path("bin", name).chmod(0o755)
    # As `uv tool install` and pipx do.
    Path("bin/padic-cf").symlink_to(COMMAND)
    path = {"PATH": f"{Path('bin').resolve()}:/usr/bin:/bin"}
    subprocess.run(["bin/padic-cf", "submit", "small.toml", "--shards", "2", "--out", "split"], env=path, check=True)
    Path("bin/padic-cf").unlink()
    for script, task in [("job-1", "0"), ("job-1", "1"), ("job-2", "")]:
        subprocess.run(["/bin/sh", Path(script).resolve()], env={"SLURM_ARRAY_TASK_ID": task}, cwd="bin", check=True)
    assert run("run", "small.toml").returncode == 0
    assert Path("split/jobs.csv").read_bytes() == Path("results/small/jobs.csv").read_bytes()
