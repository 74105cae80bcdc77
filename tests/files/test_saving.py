"""A save that dies or is refused leaves the last good file."""

import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs fork and resource limits")

SET_UP = """
import os, random, resource, signal, sys, time
import rtpdesk
from rtpdesk.model.edits import set_cells

path, old = sys.argv[1], rtpdesk.load("example:utility")
new = set_cells(old, "units", {"energy_cost": {0: 11.0}})
rtpdesk.save(old, path)
"""
KILLS = """
start = time.perf_counter()
rtpdesk.save(new, path)
seconds, rng, seen = time.perf_counter() - start, random.Random(0), set()
for _ in range(200):
    if (child := os.fork()) == 0:
        while True:
            rtpdesk.save(old, path)
            rtpdesk.save(new, path)
    time.sleep(rng.uniform(0, 6 * seconds))
    os.kill(child, signal.SIGKILL)
    os.waitpid(child, 0)
    seen.add([old, new].index(rtpdesk.load(path)))
assert seen == {0, 1}
"""
REFUSED = """
try:
    rtpdesk.save(new, path)
except rtpdesk.InputError as error:
    print(error)
assert rtpdesk.load(path) == old
assert os.listdir(os.path.dirname(path)) == ["plan.rtpdesk"]
"""
NO_ROOM = "signal.signal(signal.SIGXFSZ, signal.SIG_IGN); resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))"
READ_ONLY = """
os.chdir(os.path.dirname(path)); os.chmod(".", 0o555); rtpdesk.load(path := "./plan.rtpdesk")
if os.getuid() == 0:
    os.setuid(65534)
"""


def run(script, folder):
    ended = subprocess.run(
        [sys.executable, "-c", SET_UP + script, folder / "plan.rtpdesk"], capture_output=True, text=True
    )
    assert ended.returncode == 0, ended.stderr
    return ended.stdout


def test_200_kills_at_random_moments_each_leave_a_whole_file(tmp_path):
    run(KILLS, tmp_path)


@pytest.mark.parametrize("trouble", [NO_ROOM, READ_ONLY], ids=["no room", "read-only folder"])
def test_a_refused_save_says_so_and_leaves_the_old_file(tmp_path, trouble):
    assert "Cannot write" in run(trouble + REFUSED, tmp_path)
