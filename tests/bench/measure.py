"""Running commands, timing them and printing the rows of the benchmark."""

import os
import re
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

RUNS = 5
missed: list[str] = []


@dataclass
class Run:
    cpu: float  # seconds, user and system
    wall: float
    output: str  # both streams


def run_once(command: list[str], stdin: Path | None = None) -> Run:
    with open("output", "w+b") as output, open(stdin or os.devnull, "rb") as source:
        start = time.perf_counter()
        child = subprocess.Popen(command, stdin=source, stdout=output, stderr=subprocess.STDOUT)
        _, status, usage = os.wait4(child.pid, 0)
        wall = time.perf_counter() - start
        child.returncode = status
        output.seek(0)
        text = output.read().decode(errors="replace")
    if status != 0:
        sys.exit(f"{' '.join(command)[:200]} failed:\n{text[-2000:]}")
    return Run(usage.ru_utime + usage.ru_stime, wall, text)


def best_of(*commands: list[str], runs: int = RUNS) -> list[Run]:
    """Takes the commands in turn, so that a busy spell of the machine falls on all of them."""
    rounds = [[run_once(command) for command in commands] for _ in range(runs)]
    return [Run(min(r.cpu for r in tries), min(r.wall for r in tries), tries[0].output)
            for tries in zip(*rounds)]


def peak_megabytes(command: list[str]) -> float:
    # A child of this process would start with this process's peak.
    output = run_once(["/usr/bin/time", "-f", "peak %M", *command]).output
    return number_in(output, r"peak (\d+)") / 1024


def number_in(text: str, pattern: str) -> float:
    found = re.search(pattern, text)
    if not found:
        sys.exit(f"no '{pattern}' in:\n{text[-2000:]}")
    return float(found[1])


def require(condition: bool, complaint: str) -> None:
    if not condition:
        sys.exit(f"wrong result: {complaint}")


def row(work: str, value: float, unit: str, *, least: float = 0, most: float = 0, detail: str = "") -> None:
    holds = value >= least if least else value <= most
    target = f"at least {least:g}" if least else f"at most {most:g}"
    print(f"| {work} | {value:.3g} {unit} | {target}{'' if holds else ': MISSED'} | {detail} |", flush=True)
    if not holds:
        missed.append(work)


def times(ours: float, theirs: float) -> str:
    return f"{ours * 1000:.4g} ms against {theirs * 1000:.4g} ms"
