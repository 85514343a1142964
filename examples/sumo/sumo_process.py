"""Builds the network, starts SUMO, connects TraCI to it, and sees to it that SUMO ends."""

import contextlib
import ctypes
import functools
import os
import signal
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, Iterator

# Where SUMO's own packages and Debian's keep TraCI, for a Python that has none of its own.
if "SUMO_HOME" in os.environ:
    sys.path.append(os.path.join(os.environ["SUMO_HOME"], "tools"))
sys.path.append("/usr/lib/python3/dist-packages")

import traci  # noqa: E402

Connection = Any  # TraCI has no annotations

NETWORK = Path(__file__).resolve().parent / "network"
LOOPBACK = "127.0.0.1"
PATIENCE = 60  # seconds for SUMO to start listening
NO_SCHEMAS = ["--xml-validation", "never"]  # validation may fetch them from the web


@contextlib.contextmanager
def running(step: float, seed: int) -> Iterator[Connection]:
    """Gives a connection to a new SUMO, which ends with the block."""
    with contextlib.ExitStack() as stack:
        with tempfile.TemporaryDirectory() as folder:  # gone once SUMO has loaded it, so a kill leaves nothing
            port = _free_port()
            process = stack.enter_context(subprocess.Popen([
                "sumo", *NO_SCHEMAS, "--xml-validation.net", "never", "--xml-validation.routes", "never",
                "--net-file", _build_network(folder),
                "--route-files", str(NETWORK / "routes.xml"), "--additional-files", str(NETWORK / "detectors.xml"),
                "--step-length", str(step), "--seed", str(seed), "--time-to-teleport", "-1",
                "--no-step-log", "--duration-log.disable", "--remote-port", str(port),
            ], preexec_fn=functools.partial(_die_with, os.getpid()) if sys.platform == "linux" else None))
            stack.callback(process.kill)
            connection = _connect(process, port)
            connection.getVersion()  # SUMO answers when it has loaded
        yield connection
        connection.close()


def _build_network(folder: str) -> str:
    path = os.path.join(folder, "junction.net.xml")
    run = subprocess.run([
        "netconvert", *NO_SCHEMAS, "--node-files", str(NETWORK / "nodes.xml"),
        "--edge-files", str(NETWORK / "edges.xml"), "--output-file", path,
    ], capture_output=True, text=True)
    if run.returncode:
        raise RuntimeError(f"netconvert failed:\n{run.stderr}")
    return path


def _free_port() -> int:
    """SUMO takes port 0 to mean no TraCI, so the system chooses one beforehand."""
    with socket.socket() as probe:
        probe.bind((LOOPBACK, 0))
        return int(probe.getsockname()[1])


def _die_with(parent: int) -> None:
    """A connected SUMO ends when its client does, but one that still waits for a client would wait for ever."""
    set_parent_death_signal = 1
    ctypes.CDLL(None).prctl(set_parent_death_signal, signal.SIGKILL)
    if os.getppid() != parent:  # it has died already
        os._exit(1)


def _connect(process: "subprocess.Popen[bytes]", port: int) -> Connection:
    """SUMO listens on every interface until it has its client, so this tries often. traci.start waits a second."""
    deadline = time.monotonic() + PATIENCE
    while process.poll() is None and time.monotonic() < deadline:
        with contextlib.suppress(traci.FatalTraCIError):
            return traci.connect(port, numRetries=0, host=LOOPBACK, proc=process)
        time.sleep(0.01)
    raise RuntimeError("SUMO did not start; its own messages may say why")
