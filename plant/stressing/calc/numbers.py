"""Lists of strand numbers as people write them: 1-12, 37, 38."""

import re
from collections.abc import Iterable
from itertools import groupby

from core.errors import BadInput
from plant.stressing.calc.plan import MOST_STRANDS


def read_numbers(typed: str) -> list[int]:
    found: set[int] = set()
    for part in re.split(r"[,;\s]+", re.sub(r"\s*(?:[-–—]|to)\s*", "-", typed).strip(",; \t\n")):
        run = re.fullmatch(r"([0-9]{1,4})(?:-([0-9]{1,4}))?", part)
        first, last = (int(run[1]), int(run[2] or run[1])) if run else (0, 0)
        if not 1 <= first <= last <= MOST_STRANDS:
            raise BadInput(f"“{part[:20]}” is not a strand's number or a run of them. Type them like 1-12, 37, 38.")
        found.update(range(first, last + 1))
    return sorted(found)


def spell_numbers(numbers: Iterable[int]) -> str:
    parts = []
    for _, members in groupby(enumerate(sorted(set(numbers))), lambda pair: pair[1] - pair[0]):
        run = [number for _, number in members]
        parts += [f"{run[0]}-{run[-1]}"] if len(run) > 2 else [str(number) for number in run]
    return ", ".join(parts)
