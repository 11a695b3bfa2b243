"""A cast's stressing sheet, as it is shown, frozen and used at the bed."""

import math
from dataclasses import dataclass
from typing import Any, Self

from core.checks import Check, all_pass
from core.errors import BadInput
from core.units import Measure
from plant.resources.calc import Curve
from plant.stressing.calc.frozen import StoredCheck, StoredStep, freeze, thaw
from plant.stressing.calc.harping import Device, Uplift
from plant.stressing.calc.order import Cut
from plant.stressing.calc.pull import corrected_difference
from plant.stressing.calc.targets import Group, Limits, Row, Target, work_row


@dataclass(frozen=True, slots=True, kw_only=True)
class Sheet:
    groups: tuple[Group, ...]
    order: tuple[int, ...]
    """Every strand's number, in the order of pulling."""
    table: tuple[Row, ...]
    """Targets by temperature difference, lowest first."""
    devices: tuple[Device, ...]
    uplifts: tuple[Uplift, ...]
    total_force: float
    overturning_moment: float
    detensioning: tuple[Cut, ...]
    instructions: tuple[str, ...]
    steps: tuple[StoredStep, ...]
    """The working of the loads on the bed. Each group has its own."""
    checks: tuple[StoredCheck, ...]
    """For the pull with no thermal correction."""
    curve: Curve | None
    limits: Limits
    greatest_difference: float | None
    """The temperature difference up to which the bed and its devices hold the added force. None for no limit."""

    @property
    def ok(self) -> bool:
        return all_pass(self.checks)

    @property
    def base(self) -> Row:
        """The targets with no thermal correction, in the order of `groups`."""
        return next(row for row in self.table if row.difference == 0)

    @property
    def needs_temperatures(self) -> bool:
        return any(group.force_per_degree for group in self.groups)

    def group_of(self, strand: int) -> Group:
        for group in self.groups:
            if strand in group.strands:
                return group
        raise BadInput(f"This sheet has no strand {strand}.", field="strand")

    def row(self, difference: float | None) -> Row:
        """The exact targets where the concrete is this much warmer than the strand. Unknown, they are refused."""
        refusals = []
        if not self.needs_temperatures:
            difference = 0.0
        elif difference is None or not math.isfinite(difference):
            refusals.append(Check.that("stressing.temperatures", "Strand and concrete temperatures are known", None))
            difference = 0.0
        difference = corrected_difference(difference, self.limits.thermal_threshold.value)
        if difference > 0 and self.greatest_difference is not None:
            refusals.append(
                Check.at_most(
                    "stressing.equipment",
                    "Temperature difference that the bed and its devices can take",
                    difference,
                    self.greatest_difference,
                    Measure.TEMPERATURE_CHANGE,
                    note="Do not pull. Bring the strand and the concrete closer in temperature.",
                )
            )
        return work_row(self.groups, self.curve, self.limits, difference, refusals)

    def target(self, strand: int, *, strand_temperature: float | None, concrete_temperature: float | None) -> Target:
        """One strand's exact target for the morning's temperatures. See `Target.ok` before pulling."""
        number = self.group_of(strand).number
        if strand_temperature is None or concrete_temperature is None:
            return self.row(None).targets[number - 1]
        return self.row(concrete_temperature - strand_temperature).targets[number - 1]

    def as_json(self) -> dict[str, Any]:
        return freeze(self)

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Self:
        return thaw(cls, data)
