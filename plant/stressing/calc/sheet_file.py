"""The calculator's file: one group of like strands in a bed."""

import re
from dataclasses import dataclass
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from core.checks import Check, all_pass
from core.errors import BadInput
from core.inputs import Table, quantity, read_toml, validate
from core.units import Measure, System, parse
from design.specs import Profile, load
from plant.stressing.calc.corrections import work_pull
from plant.stressing.calc.plan import MOST_STRANDS, BedKind, Bridle, Harped, Method, Seating, Tensioning
from plant.stressing.calc.pull import Leg, Pull, PullResult
from plant.stressing.calc.pull_checks import jack_checks, pull_instructions, slope_check, strand_checks


def _grade(typed: Any) -> Any:
    """A grade is often named by its number alone: 270 is in ksi and 1860 in MPa."""
    if named := re.fullmatch(r"(?:grade *)?(\d+(?:\.\d+)?)", str(typed).strip(), re.IGNORECASE):
        return f"{named[1]} {'ksi' if float(named[1]) < 1000 else 'MPa'}"
    return typed


def _word(typed: Any) -> Any:
    return "-".join(typed.lower().replace("_", " ").split()) if isinstance(typed, str) else typed


def _share(typed: Any) -> Any:
    return parse(typed, Measure.PERCENT) / 100 if isinstance(typed, str) and "%" in typed else typed


Movement = Annotated[float, quantity(Measure.LENGTH, "0 in", "3 in")]
Length = Annotated[float, quantity(Measure.SPAN, "1 in", "3000 ft")]
Force = Annotated[float, quantity(Measure.FORCE, "0.01 kip", "200 kip")]
Area = Annotated[float, quantity(Measure.STEEL_AREA, "0.01 in^2", "0.6 in^2")]
Modulus = Annotated[float, quantity(Measure.MODULUS, "15000 ksi", "35000 ksi")]
Grade = Annotated[float, quantity(Measure.STEEL_STRESS, "150 ksi", "400 ksi"), BeforeValidator(_grade)]


class LegTable(Table):
    count: Annotated[float, quantity(Measure.COUNT, 1, 200)]
    run: Length
    rise: Annotated[float, quantity(Measure.LENGTH, "0 in", "20 ft")]


class BedTable(Table):
    kind: Annotated[Literal["abutment", "strutted", "self-stressing"], BeforeValidator(_word)]
    length: Annotated[float, quantity(Measure.SPAN, "5 ft", "3000 ft")]
    shortening: Annotated[float, quantity(Measure.LENGTH, "0 in", "12 in")] = 0.0


class StrandTable(Table):
    count: Annotated[float, quantity(Measure.COUNT, 1, MOST_STRANDS)]
    force: Force
    area: Area
    modulus: Modulus
    grade: Grade = 270.0


class BridleTable(Table):
    length: Length
    area: Area
    modulus: Modulus
    grade: Grade = 270.0


class TensioningTable(Table):
    method: Annotated[Literal["single", "gang"], BeforeValidator(_word)]
    initial_force: Force
    dead_end_seating: Movement = 0.0
    live_end_seating: Movement = 0.0
    splices: Annotated[float, quantity(Measure.COUNT, 0, 20)] = 0
    splice_seating: Movement = 0.0
    anchor_rod_stretch: Movement = 0.0
    lock_off_seating: Movement = 0.0


class TemperatureTable(Table):
    strand: Annotated[float, quantity(Measure.TEMPERATURE, "-60 degF", "180 degF")]
    concrete: Annotated[float, quantity(Measure.TEMPERATURE, "32 degF", "200 degF")]
    bed_in_use: Annotated[float, quantity(Measure.RATIO, 0, 1), BeforeValidator(_share)]


class SheetFile(Table):
    spec: Annotated[str, BeforeValidator(_word)]
    deflect_after: list[LegTable] = Field(default=[], max_length=200)
    deflect_before: list[LegTable] = Field(default=[], max_length=200)
    bed: BedTable
    strand: StrandTable
    tensioning: TensioningTable
    bridle: BridleTable | None = None
    temperature: TemperatureTable | None = None

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if self.tensioning.initial_force >= self.strand.force:
            raise BadInput("This must be less than strand.force.", field="tensioning.initial_force")
        if self.deflect_after and self.deflect_before:
            raise BadInput("Give this or deflect_after, not both.", field="deflect_before")
        for key, legs in (("deflect_after", self.deflect_after), ("deflect_before", self.deflect_before)):
            if sum(leg.count * leg.run for leg in legs) > self.bed.length * (1 + 1e-9):
                raise BadInput("The runs add up to more than the bed's length.", field=key)
        if self.bridle and self.bridle.length >= self.bed.length:
            raise BadInput("This is part of bed.length, so it must be shorter.", field="bridle.length")
        if self.bridle and not self.tensioning.splices:
            raise BadInput("A bridle is joined by a splice: count it here.", field="tensioning.splices")
        return self


@dataclass(frozen=True, slots=True, kw_only=True)
class Calculation:
    spec: Profile
    count: int
    pull: Pull
    result: PullResult
    checks: tuple[Check, ...]
    """On the jack force. These alone decide `ok`."""
    advisories: tuple[Check, ...]
    """What a cast's sheet would also be held to."""
    instructions: tuple[str, ...]

    @property
    def ok(self) -> bool:
        return all_pass(self.checks)


def calculate(raw: bytes, system: System = System.US) -> Calculation:
    file = validate(SheetFile, read_toml(raw))
    spec = load(file.spec)
    pull = _pull(file)
    result = work_pull(pull, spec)
    advisories = strand_checks("stressing", "", pull, result, spec)
    if pull.legs:
        advisories.append(slope_check(pull.legs, spec))
    return Calculation(
        spec=spec,
        count=int(file.strand.count),
        pull=pull,
        result=result,
        checks=tuple(jack_checks("stressing", "", pull, result, spec, system)),
        advisories=tuple(advisories),
        instructions=(*pull_instructions("these strands", pull, result, system), *_left_out(file)),
    )


def _pull(file: SheetFile) -> Pull:
    given, weather, count = file.tensioning, file.temperature, int(file.strand.count)
    each = file.bed.shortening / count
    single = given.method == Method.SINGLE
    return Pull(
        bed_kind=BedKind(file.bed.kind),
        bed_length=file.bed.length,
        seating=Seating(
            dead_end=given.dead_end_seating,
            live_end=given.live_end_seating,
            splice=given.splice_seating,
            anchor_rod=given.anchor_rod_stretch,
            lock_off=given.lock_off_seating,
        ),
        tensioning=Tensioning(
            method=Method(given.method),
            initial_force=given.initial_force,
            harped=Harped.AFTER if file.deflect_after else Harped.BEFORE,
            splices=int(given.splices),
            bridle=Bridle(**dict(file.bridle)) if file.bridle else None,
        ),
        force=file.strand.force,
        area=file.strand.area,
        modulus=file.strand.modulus,
        grade=file.strand.grade,
        legs=tuple(Leg(int(leg.count), leg.run, leg.rise) for leg in file.deflect_after or file.deflect_before),
        own_shortening=each if single else file.bed.shortening,
        later_shortening=tuple(each * to_come for to_come in reversed(range(count))) if single else (0.0,),
        temperature_difference=weather.concrete - weather.strand if weather else 0.0,
        bed_in_use=weather.bed_in_use if weather else 1.0,
    )


def _left_out(file: SheetFile) -> list[str]:
    """A correction that was forgotten, or one that has no effect, must not pass in silence."""
    given = file.tensioning
    gang_only = ("anchor_rod_stretch", "lock_off_seating")
    wanted = ["dead_end_seating", "live_end_seating", *(["splice_seating"] if given.splices else [])]
    lines = []
    if given.method == Method.GANG:
        wanted += gang_only
    elif unused := [key for key in gang_only if getattr(given, key)]:
        lines.append(f"Not used when strands are pulled one at a time: {', '.join(unused)}.")
    if absent := [key for key in wanted if key not in given.model_fields_set]:
        lines.append(f"Not given, so taken as zero: {', '.join(absent)}.")
    if file.temperature is None and file.bed.kind != BedKind.SELF_STRESSING:
        lines.append("No temperatures were given, so there is no thermal correction.")
    return lines
