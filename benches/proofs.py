"""Measures what a proof costs on sets of a benchmark suite, for docs/performance.md.

Usage: python3 benches/proofs.py SUITE.csv SET...
"""

import csv
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

PROGRAMS = Path(os.environ.get("CARGO_TARGET_DIR", "target")) / "release"
REPEATS_BELOW_SECONDS = 1


@dataclass(frozen=True)
class Measured:
    """The seconds of one row, and the size of its proof."""

    plain: float
    proving: float
    checking: float
    megabytes: float


def timed(*words: object) -> tuple[float, str]:
    """The wall time and the output of a command. A short one is noisy, so it gets the median of three runs."""

    def run() -> tuple[float, str]:
        started = time.perf_counter()
        output = subprocess.check_output(list(map(str, words)), text=True)
        return time.perf_counter() - started, output

    first = run()
    return first if first[0] >= REPEATS_BELOW_SECONDS else sorted([first, run(), run()])[1]


def measure(row: dict[str, str], folder: Path, proof: Path) -> Measured:
    stops = ["--stops", folder / row["stops"]] if row["stops"] else []
    problem = [folder / row["file"], *stops, *row["args"].split()]
    solve = [PROGRAMS / "gtsp", "solve", *problem, "--threads", 2, "--time-limit", 600, "--quiet"]
    plain, _ = timed(*solve)
    proving, _ = timed(*solve, "--proof", proof)
    checking, _ = timed(PROGRAMS / "gtsp-check", proof)
    verdict = json.loads(subprocess.check_output([PROGRAMS / "gtsp", "verify", *problem, proof, "--json"]))
    if not verdict["cost"] == verdict["lower_bound"] == float(row["optimum"]):
        sys.exit(f"{row['name']}: the optimum is {row['optimum']}, but the proof shows {verdict}")
    return Measured(plain, proving, checking, proof.stat().st_size / 1e6)


def main(suite: Path, sets: list[str]) -> None:
    rows = list(csv.DictReader(suite.read_text().splitlines()))
    for name in sets:
        measured = []
        for row in (row for row in rows if row["set"] == name):
            with tempfile.TemporaryDirectory() as scratch:
                measured.append(measure(row, suite.parent, Path(scratch) / "proof"))
            print(name, row["name"], measured[-1], file=sys.stderr)
        proving = statistics.geometric_mean(it.proving / it.plain for it in measured)
        checking = statistics.geometric_mean(it.checking / it.plain for it in measured)
        largest = max(it.megabytes for it in measured)
        print(f"| `{name}` | {len(measured)} | {proving:.2f} | {checking:.2f} | {largest:.1f} MB |", flush=True)


main(Path(sys.argv[1]), sys.argv[2:])
