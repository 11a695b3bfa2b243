"""A log of a million rows, read to its maturity, against a bare `pandas.read_csv` with date parsing.

Times are CPU seconds, the least of several tries taken in turn. Both sides start from the file on disk.
"""

import multiprocessing
import resource
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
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


def write(path: Path, layout: str, rows: int) -> None:
    channels, dates, options = LAYOUTS[layout]
    daily = 45 + 20 * np.sin(np.arange(rows) / 1375)
    noise = np.random.default_rng(0).normal(0, 0.3, (channels, rows))
    frame = pd.DataFrame({f"TC{number} (°C)": (daily + one).round(2) for number, one in enumerate(noise, 1)})
    frame.insert(0, "Time", pd.date_range("2026-01-13", periods=rows, freq="10s").strftime(dates))
    frame.to_csv(path, index=False, **options)


def castline(path: Path) -> None:
    review_cure(read_log(path.read_bytes()).channels, None)


def bare(path: Path, layout: str) -> None:
    """It is told the separator and the dates' format, which Castline has to find."""
    _, dates, options = LAYOUTS[layout]
    frame = pd.read_csv(path, parse_dates=["Time"], date_format=dates, **options)
    assert frame["Time"].dtype.kind == "M"


def least(*works: Callable[[], None]) -> list[float]:
    times = np.zeros((TRIES, len(works)))
    for attempt, index in np.ndindex(times.shape):
        start = time.process_time()
        works[index]()
        times[attempt, index] = time.process_time() - start
    return list(times.min(axis=0))


def peak_megabytes(path: Path) -> float:
    castline(path)
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def main() -> None:
    print("| file | MB | pandas, s | Castline, s | ratio | ÷ a tenth of the rows | peak memory, MB |")
    print("| --- " * 7 + "|")
    # A child's peak starts at its parent's, so the children come from a server that is still small.
    with multiprocessing.get_context("forkserver").Pool(1, maxtasksperchild=1) as fresh, tempfile.TemporaryDirectory() as folder:
        whole, tenth = Path(folder, "whole.csv"), Path(folder, "tenth.csv")
        for layout in LAYOUTS:
            write(whole, layout, ROWS)
            write(tenth, layout, ROWS // 10)
            theirs, ours, small = least(partial(bare, whole, layout), partial(castline, whole), partial(castline, tenth))
            size, memory = whole.stat().st_size / 2**20, fresh.apply(peak_megabytes, [whole])
            cells = f"{size:.0f} | {theirs:.2f} | {ours:.2f} | {ours / theirs:.2f} | {ours / small:.1f} | {memory:.0f}"
            print(f"| {layout} | {cells} |", flush=True)


if __name__ == "__main__":
    main()
