"""No stop, slip or failure costs a result, or a file that was there before."""

import gzip
import json
import os
import signal
import subprocess
import sys
import threading
import warnings

import networkx as nx
import numpy as np
import pytest

import gtsp

POINTS = np.random.default_rng(4).random((60, 2))
linux = pytest.mark.skipif(sys.platform != "linux", reason="it needs the signals, limits and devices of Linux")


def python(code, folder):
    preamble = "import gtsp, numpy, os, resource, signal\npoints = numpy.random.default_rng(1).random((4000, 2))\n"
    words = [sys.executable, "-c", preamble + code]
    return subprocess.run(words, cwd=folder, capture_output=True, text=True, timeout=120, check=False)


def test_the_same_call_goes_on_from_its_checkpoint(tmp_path):
    first = gtsp.solve_points(POINTS, checkpoint=tmp_path / "saved")
    with pytest.warns(gtsp.GtspWarning, match="finished search"):
        again = gtsp.solve_points(POINTS, checkpoint=tmp_path / "saved")
    assert first.stats["lp_solves"] > 0
    assert (first.resumed, again.resumed) == (False, True)
    assert (again.status, again.walk, again.stats["lp_solves"]) == ("optimal", first.walk, 0)


def test_a_refused_call_leaves_every_file_as_it_was(tmp_path):
    files = {key: tmp_path / f"{key}.json" for key in ("output", "trace", "timeline", "checkpoint")}
    gtsp.solve_points(POINTS, **files)
    (tmp_path / "notes").write_text("mine")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    for slip, cause in [
        ({"open": True}, "belongs to another problem"),
        ({"checkpoint": tmp_path / "notes"}, "it is not a checkpoint"),
        ({"checkpoint": tmp_path / "missing" / "saved"}, "cannot write"),
        ({"start": 60}, "start"),
        ({"no_doubling": True, "view": "paths"}, "cannot be combined"),
    ]:
        with pytest.raises(ValueError, match=cause):
            gtsp.solve_points(POINTS, **files | slip)
        assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_second_solve_cannot_share_a_checkpoint(tmp_path):
    refusals = []

    def separator(_):
        with pytest.raises(ValueError, match="another run is saving") as refusal:
            gtsp.solve_points(POINTS, checkpoint=tmp_path / "saved")
        refusals.append(refusal)

    assert gtsp.solve_points(POINTS, checkpoint=tmp_path / "saved", separators=[separator]).status == "optimal"
    assert refusals


def test_a_solve_without_a_route_replaces_no_result(tmp_path):
    good, new = tmp_path / "good.json", tmp_path / "new.json"
    gtsp.solve_points(POINTS, output=good)
    with pytest.warns(gtsp.GtspWarning, match="good.json is not written"):
        result = gtsp.solve_points(POINTS, output=[good, new], time_limit=0, no_heuristics=True)
    with pytest.raises(ValueError, match="is left as it is"):
        result.write(good)
    assert [json.loads(path.read_text())["status"] for path in (good, new)] == ["optimal", "unknown"]


def test_ctrl_c_writes_the_files_and_carries_the_result(hard_points, tmp_path):
    # A process that is started in the background ignores the signal.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    # The timer's thread can run only if the solve has released the GIL.
    timer = threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT])
    files = {"checkpoint": tmp_path / "saved", "output": tmp_path / "best.json"}
    with pytest.raises(KeyboardInterrupt) as stop:
        gtsp.solve_points(hard_points, time_limit=120, progress=lambda _: timer.ident or timer.start(), **files)
    result = stop.value.result
    assert (result.status, result.stop_reason, len(result.order)) == ("feasible", "interrupted", len(hard_points))
    assert json.loads(files["output"].read_text())["cost"] == result.cost
    assert gtsp.solve_points(hard_points, resume=files["checkpoint"], time_limit=0).cost <= result.cost


@linux
def test_an_exception_of_a_callback_carries_the_result_even_if_a_file_fails(hard_points, tmp_path):
    (tmp_path / "full.csv").symlink_to("/dev/full")
    with pytest.raises(ZeroDivisionError) as failure:
        gtsp.solve_points(hard_points, progress=lambda now: now.cost and 1 / 0, output=tmp_path / "full.csv")
    assert failure.value.result.status == "feasible"
    assert "full.csv" in str(failure.value.__context__)


@linux
@pytest.mark.parametrize("keyword", ["output", "proof", "trace", "timeline"])
def test_a_file_that_cannot_be_written_raises_with_the_result(keyword, tmp_path):
    full, good = tmp_path / "full.csv", tmp_path / "good.json"
    full.symlink_to("/dev/full")
    files = {"output": [full, good]} if keyword == "output" else {"output": good, keyword: full}
    with pytest.raises(OSError, match=r"cannot write .*full\.csv") as failure:
        gtsp.solve_points(POINTS, **files)
    assert (failure.value.result.status, json.loads(good.read_text())["cost"]) == ("optimal", failure.value.result.cost)


@linux
def test_a_failed_last_save_raises_with_the_result(tmp_path):
    run = python(
        "resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500))\n"
        "try: gtsp.solve_points(points, gap=20, checkpoint='saved')\n"
        "except OSError as error: print(error.result.status, error)",
        tmp_path,
    )
    assert run.stdout.startswith("feasible the checkpoint lacks the end of this run: cannot write saved")


def test_a_warning_that_is_made_an_error_comes_after_the_files(tmp_path):
    one_way = nx.DiGraph([(0, 1), (1, 2)])
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        with pytest.raises(gtsp.GtspWarning, match=r"r\.csv is not written") as warning:
            gtsp.solve(one_way, output=[tmp_path / "r.csv", tmp_path / "r.json"])
    assert warning.value.result.status == json.loads((tmp_path / "r.json").read_text())["status"] == "infeasible"


@linux
@pytest.mark.parametrize("name", ["SIGHUP", "SIGTERM"])
def test_a_deadly_signal_waits_for_the_files(name, tmp_path):
    run = python(
        f"signal.signal(signal.{name}, signal.SIG_DFL)\n"
        "sent = []\n"
        f"send = lambda now: now.cost and not sent and sent.append(os.kill(os.getpid(), signal.{name}))\n"
        "gtsp.solve_points(points, output='r.json', progress=send)\n"
        "print('survived')",
        tmp_path,
    )
    assert (run.returncode, run.stdout, run.stderr) == (-getattr(signal, name), "", "")
    assert json.loads((tmp_path / "r.json").read_text())["status"] == "feasible"


@linux
def test_a_signal_that_is_ignored_stays_so_and_no_handler_is_left(tmp_path):
    run = python(
        "signal.signal(signal.SIGHUP, signal.SIG_IGN)\n"
        "hang_up = lambda _: os.kill(os.getpid(), signal.SIGHUP)\n"
        "result = gtsp.solve_points(points, time_limit=0.5, output='r.json', progress=hang_up)\n"
        "print(result.stop_reason, signal.getsignal(signal.SIGTERM).name)",
        tmp_path,
    )
    assert run.stdout == "time-limit SIG_DFL\n"


def test_no_name_becomes_a_formula():
    assert "a;'=1+1" in gtsp.solve(nx.path_graph(["a;=1+1", "b"])).to_text("csv")


@linux
def test_packed_data_past_the_limit_is_refused_within_a_cap_on_memory(tmp_path):
    (tmp_path / "edges.gz").write_bytes(gzip.compress(b"a b 100\n" * (2 << 20)) * 129)
    run = python(
        "used = int(open('/proc/self/statm').read().split()[5]) * resource.getpagesize()\n"
        "resource.setrlimit(resource.RLIMIT_DATA, (used + (300 << 20),) * 2)\n"
        "gtsp.solve('edges.gz')",
        tmp_path,
    )
    assert "ValueError: edges.gz: the text is over the limit of 2048 MiB" in run.stderr
