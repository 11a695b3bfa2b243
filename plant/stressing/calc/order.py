"""The orders of pulling and of detensioning, which both keep the force symmetric about the centre line."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby

from plant.stressing.calc.plan import Strand


@dataclass(frozen=True, slots=True)
class Cut:
    """One step of detensioning: strands cut together, or with no strands, the freeing of the hold-downs."""

    strands: tuple[int, ...]

    @property
    def text(self) -> str:
        if not self.strands:
            return "Free the hold-downs"
        return f"Cut strand{'s' if len(self.strands) > 1 else ''} {' and '.join(map(str, self.strands))}"


def pairs(strands: Iterable[Strand]) -> list[tuple[Strand, ...]]:
    """Strands with their mirror images: harped first, top row first, outside first. A row's middle strand is alone."""

    def row_of(strand: Strand) -> tuple[bool, float, float]:
        return not strand.rise, -round(strand.end_height, 3), -round(strand.height, 3)

    found: list[tuple[Strand, ...]] = []
    for _, members in groupby(sorted(strands, key=lambda s: (row_of(s), s.lateral, s.number)), row_of):
        row = list(members)
        found += [(row[index], row[-1 - index]) for index in range(len(row) // 2)]
        if len(row) % 2:
            found.append((row[len(row) // 2],))
    return found


def pulling_order(strands: Iterable[Strand]) -> list[Strand]:
    return [strand for pair in reversed(pairs(strands)) for strand in pair]


def detensioning_order(strands: Sequence[Strand]) -> tuple[Cut, ...]:
    """Cutting the harped strands first takes away the uplift before the hold-downs are freed (BDM 3.3.2.8.4)."""
    cuts = [(bool(pair[0].rise), Cut(tuple(strand.number for strand in pair))) for pair in pairs(strands)]
    harped = [cut for is_harped, cut in cuts if is_harped]
    return (*harped, *([Cut(())] if harped else []), *(cut for is_harped, cut in cuts if not is_harped))
