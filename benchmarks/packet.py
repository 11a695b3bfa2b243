"""Time and memory of `castline packet` and `castline verify`: `python -m benchmarks.packet [PIECES ...]`.

The packet's commands run as a user runs them, so their times include starting Python. It needs a Unix, for wait4.
"""

import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Taken:
    said: str
    wall: float
    cpu: float
    megabytes: float

    def __str__(self):
        return f"{self.wall:6.1f} s, {self.cpu:6.1f} s of CPU, {self.megabytes:4.0f} MB"


def run(home, *words):
    environment = {name: value for name, value in os.environ.items() if name != "DATABASE_URL"}
    start = time.perf_counter()
    options = {"env": environment | {"CASTLINE_HOME": str(home)}, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-m", *map(str, words)], **options) as child:
        said = child.stdout.read()
        _, status, used = os.wait4(child.pid, 0)
    if status:
        sys.exit(f"{words} failed: {said}")
    return Taken(said, time.perf_counter() - start, used.ru_utime + used.ru_stime, used.ru_maxrss / 1024)


def measure(pieces):
    with tempfile.TemporaryDirectory() as folder:
        home, file = Path(folder, "plant"), Path(folder, "packet.zip")
        job = run(home, "benchmarks.long_job", pieces).said.strip()
        packet = run(home, "castline", "packet", job, file)
        print(f"{pieces:,} pieces, a packet of {file.stat().st_size / 1e6:.0f} MB")
        print(f"  packet           {packet}")
        print(f"  verify FILE.zip  {run(home, 'castline', 'verify', file)}")
        print(f"  verify           {run(home, 'benchmarks.verify').said.strip()}", flush=True)
    return packet


if __name__ == "__main__":
    first, *rest = (measure(int(pieces)) for pieces in sys.argv[1:] or (100, 1000))
    for later in rest:
        cpu, memory = later.cpu / first.cpu, later.megabytes / first.megabytes
        print(f"Against the first: {cpu:.1f} times the CPU, and {memory:.2f} times the memory.")
