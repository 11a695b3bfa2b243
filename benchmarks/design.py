"""A whole design check against one stress analysis by concreteproperties; the search; the command's start.

python -m benchmarks.design [--peer PYTHON]

PYTHON is the interpreter of an environment of its own that has concreteproperties.
"""

import argparse
import json
import os
import subprocess
import sys
import time
import tomllib
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

from design import engine, specs
from design.engine import detailing

HERE = Path(__file__).parent
EXAMPLES = HERE.parent / "examples" / "marks"
ROUNDS = 5


def cpu_ms(work: Callable[[], object], times: int) -> float:
    taken = []
    for _ in range(times):
        start = time.process_time()
        work()
        taken.append(1000 * (time.process_time() - start))
    return median(taken)


def example(name: str, **changes: Any) -> engine.Mark:
    """With lifting and hauling, so that a check of it is a whole one."""
    data = tomllib.loads((EXAMPLES / f"{name}.toml").read_text(encoding="utf-8"))
    return engine.parse_mark({"lifting": {"overhang": "3 ft"}, "hauling": {"overhang": "3 ft"}} | data | changes)


def whole_check(mark: engine.Mark, *, cold: bool = False) -> object:
    if cold:
        detailing._clearances.cache_clear()
        mark = replace(mark)
    return engine.check_mark(mark, specs.load(mark.spec)).checks


def against_the_peer(python: str) -> None:
    mark = example("bulb-tee")
    spec = specs.load(mark.spec)
    spec = replace(spec, rules={**spec.rules, "release.section": specs.Rule("transformed", "")})
    release = engine.check_mark(mark, spec).release
    assert mark.strand and release
    prestress, area = release.prestress, mark.strand.area
    problem = {
        "outline": mark.section.outline,
        "stress": prestress.before_release,
        "modulus": prestress.modulus,
        "moment": prestress.moment,
    }
    # The peer's time depends on how many bars it is given.
    forms = {
        "a bar for each strand": [(x, row.height, area) for row in mark.rows for x in row.lateral],
        "a bar for each row": [(0, row.height, row.count * area) for row in mark.rows],
        "one bar for all": [(0, mark.section.y_bottom - prestress.eccentricity, mark.strand_area)],
    }
    middle = min(release.stations, key=lambda station: abs(station.x - mark.length / 2))
    print(f"Midspan top and bottom on the transformed section: {middle.top:.3f}, {middle.bottom:.3f} ksi")
    for name, bars in forms.items():
        ours, cold, theirs = _take_turns(python, problem | {"bars": bars}, mark)
        one, last = median(answer["ms"] for answer in theirs), theirs[-1]
        print(
            f"concreteproperties {last['version']}, {name}: {one:.2f} ms; {last['top']:.3f}, {last['bottom']:.3f} ksi"
        )
        print(f"  whole check {ours:.2f} ms ({ours / one:.2f} of that); uncached {cold:.2f} ms ({cold / one:.2f})")


def _take_turns(python: str, problem: dict[str, Any], mark: engine.Mark) -> tuple[float, float, list[dict[str, Any]]]:
    """So that a change in the machine's load falls on both."""
    pipes: dict[str, Any] = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    ours, cold, theirs = [], [], []
    with subprocess.Popen([python, str(HERE / "design_peer.py"), json.dumps(problem)], **pipes) as peer:
        assert peer.stdin and peer.stdout
        for _ in range(ROUNDS):
            print(file=peer.stdin, flush=True)
            if not (line := peer.stdout.readline()):
                sys.exit("The peer gave no answer. Is concreteproperties installed in its environment?")
            theirs.append(json.loads(line))
            ours.append(cpu_ms(lambda: whole_check(mark), 20))
            cold.append(cpu_ms(lambda: whole_check(mark, cold=True), 20))
    return median(ours), median(cold), theirs


def searches() -> None:
    marks = {path.stem: example(path.stem) for path in sorted(EXAMPLES.glob("*.toml"))}
    marks |= {f"long-girder at {feet} ft": example("long-girder", length=f"{feet} ft") for feet in (150, 175, 200)}
    for name, mark in marks.items():
        spec, pairs = specs.load(mark.spec), []
        for _ in range(ROUNDS):
            one = cpu_ms(lambda mark=mark: whole_check(mark), 15)
            pairs.append((cpu_ms(lambda mark=mark, spec=spec: engine.find_handling(mark, spec), 1), one))
        ratio = median(search / one for search, one in pairs)
        print(f"Search, {name}: {median(search for search, _ in pairs):.0f} ms, {ratio:.0f} whole checks")


def start() -> None:
    """Python keeps compiled modules after a first run, unless it is told not to; then every run is a first one."""
    command = [sys.executable, "-m", "castline", "check", str(EXAMPLES / "bulb-tee.toml")]
    with TemporaryDirectory() as cache:
        environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": cache}
        runs = []
        for _ in range(1 + ROUNDS):
            before = os.times()
            subprocess.run(command, check=True, capture_output=True, env=environment)
            after = os.times()
            runs.append((after.elapsed - before.elapsed, sum(after[2:4]) - sum(before[2:4])))
    for name, some in (("with nothing compiled, not even the standard library", runs[:1]), ("after that", runs[1:])):
        wall, cpu = map(median, zip(*some, strict=True))
        print(f"castline check, start to finish, {name}: {wall:.2f} s by the clock, {cpu:.2f} s of CPU")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--peer", metavar="PYTHON")
    if peer_python := parser.parse_args().peer:
        against_the_peer(peer_python)
    else:
        print("No --peer was given, so the comparison with concreteproperties is left out.")
    searches()
    start()
