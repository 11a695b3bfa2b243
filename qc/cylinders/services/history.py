from typing import Any, TypeVar

from core.errors import BadInput, Refused
from core.ledger.signing import Signer, sign
from core.ledger.writing import record, record_fact, service
from core.people.models import Person, Plant
from core.roles import QC, Role
from plant.resources.models import Kind, Mix
from qc.cylinders import history
from qc.cylinders.calc.sizes import FEWEST_PAIRS
from qc.cylinders.models import MixFact, PastResult, Rebound, SizeCorrelation, SizePair

M = TypeVar("M", bound=MixFact)
_SIZE_RATIOS = (0.7, 1.5)


def _record(fact: M, by: Person, corrects: M | None, reason: str, **alike: Any) -> M:
    if fact.made_on > Plant.current().day() or fact.made_on.year < 1990:
        raise BadInput("This date cannot be right. Check the year.", field="made_on")
    same = type(fact).current(mix=fact.mix, made_on=fact.made_on, sample__iexact=fact.sample, **alike)
    # Overlapping files would otherwise count a result twice, and make the mix look steadier than it is.
    if same.exclude(pk=corrects.pk if corrects else 0).exists():
        raise BadInput("This result is on record already. If it is another, give it its own number.", field="sample")
    return record_fact(fact, by, corrects, reason)


@service(*QC)
def record_past_result(*, by: Person, corrects: PastResult | None = None, reason: str = "", **given: Any) -> PastResult:
    result = PastResult(**given)
    return _record(result, by, corrects, reason, **({} if result.sample else {"first": result.first}))


@service(*QC)
def record_size_pair(*, by: Person, corrects: SizePair | None = None, reason: str = "", **given: Any) -> SizePair:
    pair = SizePair(**given)
    if not _SIZE_RATIOS[0] <= pair.small / pair.standard <= _SIZE_RATIOS[1]:
        words = f"These give a ratio of {pair.small / pair.standard:.2f}, which the same concrete cannot."
        raise BadInput(words, field="small")
    return _record(pair, by, corrects, reason, small=pair.small, standard=pair.standard)


@service(*QC)
def record_rebound(*, by: Person, corrects: Rebound | None = None, reason: str = "", **given: Any) -> Rebound:
    one = Rebound(**given)
    if one.hammer.kind != Kind.REBOUND_HAMMER:
        raise BadInput(f"{one.hammer} is not a rebound hammer.", field="hammer")
    return _record(one, by, corrects, reason, hammer=one.hammer, number=one.number, strength=one.strength)


@service(Role.ENGINEER)
def approve_sizes(*, signer: Signer, mix: Mix, seen: str = "") -> SizeCorrelation:
    """From now on this mix's 4 × 8 breaks are reduced by its own ratios."""
    sizes = history.Sizes(mix)
    if not sizes.enough:
        raise Refused(f"No range of strength has {FEWEST_PAIRS} pairs yet.")
    if sizes.approved and not sizes.to_approve:
        raise Refused(f"These ratios are approved already, by {sizes.approved.signature}.")
    signature = sign(signer, mix, f"The size correlation of {mix} is approved.", sizes.to_sign(), seen)
    correlation = SizeCorrelation(mix=mix, ratios=sizes.ratios, signature=signature)
    return record(correlation, "sizecorrelation.approved", signer.person, pairs=sizes.pairs, tests=sizes.tests)
