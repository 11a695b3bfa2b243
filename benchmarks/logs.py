"""A log of a million rows, read to its maturity, against a bare `pandas.read_csv` with date parsing.

Times are CPU seconds, the least of several tries taken in turn. Both sides start from the file on disk. Each try has a
new process, warmed on 100 rows: in an old one a small file reuses memory that a large one must get from the system.
"""

import multiprocessing
import resource
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from itertools import islice
from pathlib import Path

import numpy as np
import pandas as pd

from qc.curing.calc import review_cure
from qc.curing.logger import read_log

ROWS, TRIES = 1_000_000, 3
LAYOUTS = {
    "ISO dates, 1 channel": (1, "%Y-%m-%d %H:%M:%S", {}),
    "ISO dates, 8 channels": (8, "%Y-%m-%d %H:%M:%S", {}),
    "US dates with AM and PM, 2 channels": (2, "%m/%d/%Y %I:%M:%S %p", {}),
    "Semicolons and decimal commas, 4 channels": (4, "%d.%m.%Y %H:%M:%S", {"sep": ";", "decimal": ","}),
}


def write(path: Path, layout: str) -> None:
    """A reading every ten seconds. Every day has the same temperatures, which makes the file quick to write."""
    channels, dates, options = LAYOUTS[layout]
    mark, decimal = options.get("sep", ","), options.get("decimal", ".")
    day_form, time_form = dates.split(" ", 1)
    times = pd.date_range("2026-01-13", periods=8640, freq="10s").strftime(time_form)
    wave = 45 + 20 * np.sin(np.arange(8640) * np.pi / 4320)
    readings = wave[:, None] + np.random.default_rng(0).normal(0, 0.3, (8640, channels))
    rests = [
        f" {clock}{mark}{mark.join(f'{value:.2f}' for value in row).replace('.', decimal)}\n"
        for clock, row in zip(times, readings, strict=True)
    ]
    days = pd.date_range("2026-01-13", periods=ROWS // 8640 + 1).strftime(day_form)
    header = mark.join(["Time", *(f"TC{number + 1} (°C)" for number in range(channels))])
    rows = islice((day + rest for day in days for rest in rests), ROWS)
    path.write_text(header + "\n" + "".join(rows), encoding="utf-8")


def castline(path: Path) -> None:
    review_cure(read_log(path.read_bytes()).channels, None)


def bare(path: Path, layout: str) -> None:
    """It is told the separator and the dates' format, which Castline has to find."""
    _, dates, options = LAYOUTS[layout]
    frame = pd.read_csv(path, parse_dates=["Time"], date_format=dates, **options)
    assert frame["Time"].dtype.kind == "M"


def timed(work: Callable[[Path], None], warm: Path, path: Path) -> tuple[float, float]:
    """Seconds, and the process's peak memory in MB."""
    work(warm)
    start = time.process_time()
    work(path)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return time.process_time() - start, peak / (2**20 if sys.platform == "darwin" else 2**10)


def main() -> None:
    print("| file | MB | pandas, s | Castline, s | ratio | ÷ a tenth of the rows | the same for pandas | peak, MB |")
    print("| --- " * 8 + "|")
    processes = multiprocessing.get_context("forkserver")
    processes.set_forkserver_preload(["pandas", "qc.curing.calc", "qc.curing.logger"])
    with processes.Pool(1, maxtasksperchild=1) as fresh, tempfile.TemporaryDirectory() as folder:
        whole, tenth, warm = (Path(folder, name) for name in ("whole.csv", "tenth.csv", "warm.csv"))
        for layout in LAYOUTS:
            write(whole, layout)
            lines = whole.read_bytes().splitlines(keepends=True)
            tenth.write_bytes(b"".join(lines[: ROWS // 10 + 1]))
            warm.write_bytes(b"".join(lines[:101]))
            runs = [(work, warm, path) for work in (partial(bare, layout=layout), castline) for path in (whole, tenth)]
            found = np.array([[fresh.apply(timed, run) for run in runs] for _ in range(TRIES)])
            theirs, their_tenth, ours, our_tenth = found[:, :, 0].min(axis=0)
            times = f"{theirs:.2f} | {ours:.2f} | {ours / theirs:.2f}"
            growth = f"{ours / our_tenth:.1f} | {theirs / their_tenth:.1f}"
            size, peak = whole.stat().st_size / 2**20, found[:, :, 1].max(axis=0)[2]
            print(f"| {layout} | {size:.0f} | {times} | {growth} | {peak:.0f} |", flush=True)


if __name__ == "__main__":
    main()
