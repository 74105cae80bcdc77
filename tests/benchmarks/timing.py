"""Measures whole processes, or calls within this one."""

import json
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass

import psutil


@dataclass(frozen=True)
class Timing:
    seconds: float
    answer: object
    gigabytes: float = 0.0
    cores: float = 0.0

    def __str__(self):
        return f"{self.seconds:.3g} s" + (f", {self.gigabytes:.2f} GB, {self.cores:.1f} cores" if self.cores else "")


def process(*arguments):
    """Runs Python with those arguments. The answer is the JSON on the last line that it prints."""
    with tempfile.TemporaryFile() as out:
        start, memory, busy = time.perf_counter(), 0, 0.0
        child = psutil.Popen([sys.executable, *map(str, arguments)], stdout=out, stderr=subprocess.DEVNULL)
        while child.poll() is None:
            with suppress(psutil.Error):
                memory, busy = max(memory, child.memory_info().rss), sum(child.cpu_times()[:4])
            time.sleep(0.02)
        seconds = time.perf_counter() - start
        assert child.returncode == 0, f"{arguments} exited with {child.returncode}"
        out.seek(0)
        return Timing(seconds, json.loads(out.read().splitlines()[-1]), memory / 1e9, busy / seconds)


def command(source, study, *settings, repeats=3):
    """The median of a few runs, since a short one is at the mercy of the machine."""
    arguments = ("-m", "rtpdesk", "run", source, study, "--json", *(f"--set={each}" for each in settings))
    return median([process(*arguments) for _ in range(repeats)])


def call(work, repeats=3):
    """The median of a few calls."""
    timings = []
    for _ in range(repeats):
        start = time.perf_counter()
        answer = work()
        timings.append(Timing(time.perf_counter() - start, answer))
    return median(timings)


def median(timings):
    return sorted(timings, key=lambda each: each.seconds)[len(timings) // 2]


def report(label, ours, peer_name="", peer=None):
    against = f"; {peer_name} {peer}; ratio {peer.seconds / ours.seconds:.3g}" if peer else ""
    print(f"  {label}: {ours}{against}", flush=True)


def present(path):
    return path.resolve(strict=True)
