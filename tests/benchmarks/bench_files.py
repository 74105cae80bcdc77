import tempfile
from pathlib import Path

import numpy as np

from tests.benchmarks.timing import process, report

PANDAS = (
    "import pandas as p, sys; print(p.read_csv(sys.argv[1], index_col=0, "
    "parse_dates=True).resample('h').mean().mw.sum())"
)


def run(data):
    with tempfile.TemporaryDirectory() as folder:
        for years in (1, 10):
            stamps = np.datetime64("2010-01-01T00:00") + np.arange(years * 8760 * 12) * np.timedelta64(5, "m")
            values = np.random.default_rng(0).uniform(500, 900, len(stamps)).round(2)
            (path := Path(folder, "load.csv")).write_text("time,mw\n" + "".join(map("{},{}\n".format, stamps, values)))
            ours, peer = (
                process("-m", "rtpdesk", "profile", path, "--column", "mw", "--json"),
                process("-c", PANDAS, path),
            )
            assert np.isclose(ours.answer["energy_mwh"], peer.answer)
            report(f"{years} year(s) of 5-minute values", ours, "pandas, which checks nothing,", peer)
