"""What only a real process shows: imports, pipes and signals."""

import os
import signal
import subprocess
import sys

import pytest

import popcalc

POPCALC = [sys.executable, "-m", "popcalc"]
PIPES = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}


@pytest.mark.parametrize(
    ("line", "absent"),
    [
        ("lambda 1959:44 1975:34", {"numpy", "scipy"}),
        ("project 0:5 1:7 2:8 -t 3 --format json", {"numpy", "scipy", "rich"}),
        ("extinction-year --n0 9 --r -1 --get time", {"numpy", "scipy", "rich"}),
        ("lifetable --lx 1,0.5 --bx 0,3", {"numpy", "scipy"}),
        ("logistic --r 1 --k 9 --n0 1 -t 2", {"numpy", "scipy"}),
        ("--help", {"numpy", "scipy"}),
    ],
)
def test_formulas_start_without_heavy_imports(line, absent):
    ran = subprocess.run([sys.executable, "-X", "importtime", *POPCALC[1:], *line.split()], **PIPES)
    loaded = {entry.split("|")[-1].strip() for entry in ran.stderr.splitlines()}
    assert ran.returncode == 0 and "typer" in loaded and not absent & loaded


def test_an_open_pipe_is_not_awaited_when_there_is_a_rate():
    with subprocess.Popen(
        [*POPCALC, "lambda", "--r", "0.1", "--get", "r"], stdin=subprocess.PIPE, **PIPES
    ) as run:
        assert (run.wait(60), run.stdout.read()) == (0, "0.1\n")


def test_a_closed_pipe_is_quiet():
    line = "project --n0 5 --r 0 -t 100000 --format csv"
    with subprocess.Popen([*POPCALC, *line.split()], **PIPES) as run:
        assert run.stdout.readline() == "time,year,n\n"
        run.stdout.close()
        assert (run.stderr.read(), run.wait(60)) == ("", 0)


def test_help_on_an_ascii_terminal():
    ran = subprocess.run(
        [*POPCALC, "simulate", "-h"], env={**os.environ, "PYTHONIOENCODING": "ascii"}, **PIPES
    )
    assert ran.returncode == 0 and "--env-sd" in ran.stdout


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_progress_shows_at_a_terminal_and_ctrl_c_stops_cleanly():
    reader, terminal = os.openpty()
    line = "simulate --n0 9 --lambda 1 --env-sd 0.01 --runs 200000 -t 40000"
    environment = {**os.environ, "TERM": "xterm"}
    with subprocess.Popen(
        [*POPCALC, *line.split()],
        stdout=subprocess.PIPE,
        stderr=terminal,
        env=environment,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as run:
        os.close(terminal)
        shown = b""
        while b"Simulating" not in shown:
            shown += os.read(reader, 4096)
        run.send_signal(signal.SIGINT)
        assert (run.wait(60), run.stdout.read()) == (130, b"")
    assert b"Traceback" not in os.read(reader, 65536)
    os.close(reader)


def test_version_and_public_names(cli):
    assert cli("--version").out == f"popcalc {popcalc.__version__}\n"
    assert all(getattr(popcalc, name).__doc__ for name in popcalc.__all__)
