"""Threads, signals and processes. Each search here would run for hours if it were not stopped."""

import multiprocessing
import pickle
import re
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest

import shiftmatch
from scenes import ROOT, endless, matrix, planted

pytestmark = pytest.mark.filterwarnings("ignore::shiftmatch.ShiftmatchWarning")

# Seconds after which a test has hung.
PATIENCE = 300


def test_a_time_limit_gives_the_best_so_far():
    pattern, scene, options = endless()
    result = shiftmatch.align(pattern, scene, time_limit=0.1, **options)
    assert (result.status, result.verdict) == ("stopped", None)
    assert result.lower_bound < result.cost


def test_progress_comes_on_the_calling_thread_and_can_stop_the_search():
    pattern, scene, options = endless()
    seen = []

    def watch(progress):
        seen.append((threading.get_ident(), type(progress)))
        # A callback may search too.
        assert shiftmatch.distance([0], [2]).cost == 4
        if len(seen) == 2:
            raise StopIteration

    assert shiftmatch.align(pattern, scene, progress=watch, **options).status == "stopped"
    assert seen == [(threading.get_ident(), shiftmatch.Progress)] * 2


def test_an_error_in_the_callback_ends_the_search():
    pattern, scene, options = endless()
    with pytest.raises(ZeroDivisionError):
        shiftmatch.align(pattern, scene, progress=lambda _: 1 / 0, **options)


def test_register_reports_its_stage():
    seen = []
    shiftmatch.register(*planted(matrix(20)), progress=seen.append)
    assert seen
    assert all(isinstance(progress.stage, str) for progress in seen)


def test_other_threads_run_during_a_search():
    pattern, scene, options = endless()
    began, is_done = threading.Event(), threading.Event()

    def watch(progress):
        began.set()
        if is_done.is_set():
            raise StopIteration

    with ThreadPoolExecutor(1) as pool:
        # With so long an interval, only a search that lets go of the GIL can be interrupted.
        interval = sys.getswitchinterval()
        sys.setswitchinterval(PATIENCE * 2)
        try:
            long = pool.submit(
                shiftmatch.align, pattern, scene, progress=watch, time_limit=PATIENCE, **options
            )
            assert began.wait(PATIENCE)
            assert shiftmatch.distance([0], [2], threads=1).cost == 4
            assert not long.done()
        finally:
            is_done.set()
            sys.setswitchinterval(interval)


def test_ctrl_c_raises_keyboard_interrupt():
    pattern, scene, options = endless()
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
            shiftmatch.align(pattern, scene, **options)
    finally:
        signal.signal(signal.SIGINT, previous)
    assert shiftmatch.distance([0], [2], threads=1).cost == 4


def test_results_do_not_depend_on_the_threads():
    pattern, scene = planted(matrix(20, 1.1))
    assert shiftmatch.register(pattern, scene, threads=1) == shiftmatch.register(
        pattern, scene, threads=3
    )


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("start", multiprocessing.get_all_start_methods())
def test_child_processes_search_after_their_parent_has(start):
    # So large that indexing and searching are parallel.
    pattern, scene = planted(matrix(shift=(3, 4)), shared=300, size=40_000, noise=0.005)
    aligner, frames = shiftmatch.Aligner(scene, cap=0.03), [pattern, pattern + 1]
    ours = [aligner.align(frame) for frame in frames]
    with multiprocessing.get_context(start).Pool(2) as pool:
        assert pool.map_async(aligner.align, frames).get(PATIENCE) == ours
        assert pool.apply_async(shiftmatch.Fit.svg, ours[:1]).get(PATIENCE) == ours[0].svg()


def test_a_pickled_aligner_keeps_its_rows_and_its_sky():
    degrees = 20 + planted(matrix())[1] / 3600
    stars = pd.DataFrame({"ra": degrees[:, 0], "dec": degrees[:, 1], "n": np.arange(100)})
    aligner = shiftmatch.Aligner(stars, sky=True, where="n>=10", cap=0.1)
    result = pickle.loads(pickle.dumps(aligner)).align(stars[50:])
    assert result == aligner.align(stars[50:])
    assert result.pairs[:, 1].tolist() == list(range(50, 100))
    assert result.apply(stars) == pytest.approx(degrees, abs=1e-9)


def test_the_dask_example():
    example = ROOT / "crates/python/examples/dask_frames.py"
    output = subprocess.check_output([sys.executable, example], text=True, timeout=PATIENCE)
    assert float(re.fullmatch(r"12 frames, to within (.*)\n", output)[1]) < 0.03
