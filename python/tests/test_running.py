"""Limits, progress, signals, threads and the files of a solve."""

import dataclasses
import json
import pickle
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import gtsp

POINTS = np.random.default_rng(4).random((150, 2))


def python(code):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=120, check=False)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("keywords", "reason"),
    [
        ({"time_limit": 0.2}, "time-limit"),
        ({"gap": np.float32(40)}, "gap-limit"),
        pytest.param(
            {"memory_limit": "1M"},
            "memory-limit",
            marks=pytest.mark.skipif(sys.platform != "linux", reason="Linux only"),
        ),
    ],
)
def test_a_limit_leaves_a_route_and_a_bound(keywords, reason, hard_points):
    result = gtsp.solve_points(hard_points, **keywords)
    assert (result.status, result.stop_reason, len(result.order)) == ("feasible", reason, len(hard_points))
    assert result.gap == pytest.approx(100 * (1 - result.lower_bound / result.cost))


def test_a_seed_repeats_and_an_initial_route_is_kept(tmp_path):
    best = gtsp.solve_points(POINTS, seed=7, threads=2, output=tmp_path / "best.json")
    assert gtsp.solve_points(POINTS, seed=7, threads=2).walk == best.walk
    for route in (best, best.walk, np.array(best.walk[:-1]), tmp_path / "best.json"):
        assert gtsp.solve_points(POINTS, initial_route=route, time_limit=0, no_heuristics=True).cost == best.cost
    assert gtsp.solve_points(POINTS, time_limit=0, no_heuristics=True).status == "unknown"


def test_progress_comes_to_the_caller_in_its_units():
    seen = []
    result = gtsp.solve_points(POINTS, progress=lambda progress: seen.append((threading.get_ident(), progress)))
    assert {thread for thread, _ in seen} == {threading.get_ident()}
    assert all(progress.lower_bound <= result.cost <= (progress.cost or np.inf) for _, progress in seen)
    assert (seen[-1][1].cost, seen[-1][1].lower_bound) == (result.cost, result.cost)


def test_the_callback_can_stop_a_solve_or_fail_it(hard_points):
    def stop(progress):
        if progress.cost:
            raise StopIteration

    result = gtsp.solve_points(hard_points, progress=stop)
    assert (result.status, result.stop_reason) == ("feasible", "interrupted")
    with pytest.raises(ZeroDivisionError):
        gtsp.solve_points(hard_points, progress=lambda _: 1 / 0)


def test_a_search_that_is_left_by_a_second_ctrl_c_still_saves_its_files(monkeypatch, tmp_path):
    def interrupt(*_):
        raise KeyboardInterrupt

    def separator(_):
        # The second comes while the search still waits for this point's cuts.
        monkeypatch.setattr("gtsp._running._rescue", interrupt)
        interrupt()

    with pytest.raises(KeyboardInterrupt) as kept:
        gtsp.solve_points(POINTS, separators=[separator], trace=tmp_path / "trace")
    deadline, end = time.monotonic() + 60, '"type":"end"'
    while end not in (tmp_path / "trace").read_text() and time.monotonic() < deadline:
        time.sleep(0.01)
    assert end in (tmp_path / "trace").read_text()
    assert isinstance(kept.value.__context__, KeyboardInterrupt)


def test_solves_run_side_by_side_with_traces_of_their_own(tmp_path):
    meeting = threading.Barrier(4, timeout=60)

    def run(index):
        met = []

        def meet(_):
            if not met:
                met.append(meeting.wait())

        trace = tmp_path / f"{index}.jsonl" if index % 2 else None
        return gtsp.solve_points(POINTS[: 100 + index], separators=[meet], trace=trace, threads=2)

    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(run, range(4)))
    assert [it.cost for it in results] == [gtsp.solve_points(POINTS[: 100 + index]).cost for index in range(4)]
    for index in (1, 3):
        records = [json.loads(line) for line in (tmp_path / f"{index}.jsonl").read_text().splitlines()]
        solves = [record for record in records if record.get("name") == "lp" and record["type"] == "span"]
        assert len(solves) == results[index].stats["lp_solves"] > 0


def test_a_trace_makes_a_report(programs, tmp_path):
    gtsp.solve_points(POINTS, trace=tmp_path / "trace", timeline=tmp_path / "timeline")
    subprocess.run([programs / "gtsp", "report", tmp_path / "trace", "--output", tmp_path / "page.html"], check=True)
    assert "optimal" in (tmp_path / "page.html").read_text()
    assert json.loads((tmp_path / "timeline").read_text())


def test_a_proof_is_accepted_for_its_own_data_alone(programs, tmp_path):
    costs, proof = np.linalg.norm(POINTS[:40, None] - POINTS[:40], axis=2), tmp_path / "proof"
    result = gtsp.solve(costs, start=3, open=True, proof=proof)
    assert subprocess.check_output([programs / "gtsp-check", proof], text=True).startswith(
        f"optimal: the route costs {result.cost},"
    )
    assert gtsp.verify(costs, proof, start=3, open=True) == gtsp.Verdict("optimal", result.cost, result.cost)
    with pytest.raises(ValueError, match="another instance or problem: its route starts at"):
        gtsp.verify(costs, proof)
    with pytest.raises(ValueError, match="a proof cannot cover the cuts of a user's separator"):
        gtsp.solve(costs, proof=proof, separators=[print])


def test_a_result_survives_pickling_but_for_its_instance():
    result = gtsp.solve([[0, 1], [1, 0]])
    copy = pickle.loads(pickle.dumps(result))
    assert (copy, repr(copy)) == (result, "Result(status='optimal', cost=2, lower_bound=2, walk=[0, 1, 0])")
    with pytest.raises(ValueError, match="pickled"):
        copy.to_text("csv")
    assert json.loads(result.to_text("json"))["cost"] == dataclasses.asdict(result)["cost"] == 2


def test_it_is_silent_and_needs_no_optional_package():
    run = python(
        "import sys; sys.modules.update(dict.fromkeys(['networkx', 'scipy', 'pandas', 'shapely']))\n"
        "import gtsp, numpy\n"
        "assert gtsp.solve_points(numpy.random.default_rng(0).random((100, 2))).status == 'optimal'\n"
        "assert gtsp.solve([[0, 1], [None, 0]]).status == 'infeasible'"
    )
    assert (run.returncode, run.stdout, run.stderr) == (0, "", "")


@pytest.mark.parametrize("keywords", ["separators=[callback]", "progress=callback"])
def test_the_interpreter_can_end_during_a_callback(keywords):
    # The finaliser keeps the interpreter ending until the callback has woken up and asked for the GIL.
    run = python(
        "import gtsp, numpy, sys, threading, time, types\n"
        "points, started = numpy.random.default_rng(0).random((900, 2)), threading.Event()\n"
        "def callback(_):\n"
        "    started.set()\n"
        "    while True: time.sleep(0.001)\n"
        "lingering = type('Lingering', (), {'__del__': lambda _, sleep=time.sleep: sleep(0.2)})\n"
        "sys.modules['lingering'] = types.SimpleNamespace(it=lingering())\n"
        f"threading.Thread(target=gtsp.solve_points, args=[points], kwargs=dict({keywords}), daemon=True).start()\n"
        "started.wait()"
    )
    assert (run.returncode, run.stderr) == (0, "")
