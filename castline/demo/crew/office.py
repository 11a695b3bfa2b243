"""Entering and approving marks."""

from typing import Any

from castline.demo.crew.hands import Hands
from design.jobs.models import Job
from design.marks import services as marks
from design.marks.models import Mark


class Office(Hands):
    def design(self, job: Job, data: dict[str, Any]) -> Mark:
        revision = marks.save_mark(by=self.engineer.person, job=job, data=data)
        return marks.approve(signer=self.engineer, revision=revision).mark
