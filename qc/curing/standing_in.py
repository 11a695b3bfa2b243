"""The engineer's signature that lets maturity stand in for release cylinders."""

from typing import Any

from core import clock
from core.errors import Refused
from core.ledger.signing import Signer, require_passed, sign
from core.ledger.writing import record, service
from core.roles import Role
from plant.casts.models import Cast, Stage
from qc.curing.curves import checking
from qc.curing.live.services import take_in
from qc.curing.models import StandIn
from qc.curing.release import conditions, needed


def to_stand_in(cast: Cast) -> dict[str, Any]:
    """What the engineer is shown. The estimate grows by the minute, so it is frozen as a statement instead."""
    curve = checking.curve_for(cast.mix)
    return {"cast": cast.content(), "curve": curve.content() if curve else None, "needed": needed(cast)}


@service(Role.ENGINEER)
def let_maturity_stand_in(*, signer: Signer, cast: Cast, grounds: str, seen: str = "") -> StandIn:
    if cast.stage != Stage.POURED:
        raise Refused(f"{cast} is {cast.get_stage_display().lower()}, and does not wait for release.")
    take_in(cast, signer.person)
    curve, now = checking.curve_for(cast.mix), clock.now()
    checks, _ = conditions(cast, curve, now)
    require_passed(checks)
    assert curve is not None
    meaning = f"{cast} has too few release cylinders, and its maturity stands in for them."
    stated = {"grounds": grounds, "checks": [check.as_json() for check in checks]}
    signature = sign(signer, cast, meaning, to_stand_in(cast), seen, stated)
    return record(
        StandIn(cast=cast, curve=curve, at=now, grounds=grounds, signature=signature),
        "maturity.stands_in",
        signer.person,
    )
