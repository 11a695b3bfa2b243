from typing import Any

from core.errors import BadInput
from core.ledger.writing import put, service
from core.people.models import Person
from core.roles import Role
from design import specs
from design.jobs.models import Job
from design.profiles.models import offered


@service(Role.MANAGER)
def save_job(*, by: Person, job: Job | None = None, version: str = "", spec: str = "", **fields: Any) -> Job:
    if job is None:
        profile = offered(spec or specs.DEFAULT)
        fields |= {"spec": profile.name, "frozen_spec": profile.as_json()}
    elif spec and spec != job.spec:
        raise BadInput("A job keeps the specification that it started with.", field="spec")
    return put(Job, job, by, version, fields)
