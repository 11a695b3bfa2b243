import secrets
from datetime import timedelta
from typing import Any

from django import forms
from django.db.models import QuerySet

from core.ledger.attachments import LARGEST_DOCUMENT
from core.pages.fields import CountField, DayField, UploadField
from core.pages.forms import EditForm, ServiceForm
from core.people.access import visible
from core.people.models import Credential, Person, Plant
from core.roles import STAFF
from design.jobs.models import Job
from plant.casts.models import Cast, Stage
from qc.audits import services
from qc.audits.models import Audit, Finding, PlantCertificate

USUAL_PERIOD = timedelta(days=60)


def _document(label: str) -> UploadField:
    return UploadField(LARGEST_DOCUMENT, label=label, required=False, help_text="PDF, PNG or JPEG, up to 20 MB.")


class _WithDocument(EditForm):
    def prepare(self) -> None:
        super().prepare()
        self.initial.pop("document", None)


class CredentialForm(_WithDocument):
    intro = "Add a renewal as a new certificate. Edit one only to put a mistake right."
    service = services.save_credential
    subject_name = "credential"
    model = Credential
    names = ("person", "kind", "number", "issued_on", "expires_on", "document")
    person = forms.ModelChoiceField(Person.objects.filter(role__in=STAFF))
    expires_on = DayField(
        label="Last day", required=False, help_text="If empty, PCI Levels I and II last five years, and III for life."
    )
    document = _document("Copy of the certificate")

    def prepare(self) -> None:
        super().prepare()
        self.initial.setdefault("person", self.request.GET.get("person"))


class PlantCertificateForm(_WithDocument):
    intro = CredentialForm.intro
    service = services.save_plant_certificate
    subject_name = "certificate"
    model = PlantCertificate
    names = ("issuer", "number", "category", "other_categories", "issued_on", "expires_on", "withdrawn_on", "document")
    expires_on = DayField(label="Last day")
    document = _document("Copy of the certificate")


class AuditForm(_WithDocument):
    service = services.save_audit
    subject_name = "audit"
    model = Audit
    names = ("held_on", "occasion", "auditor", "status", "grade", "summary", "document")
    document = _document("The auditor's report")


class FindingForm(ServiceForm):
    title = "Add a finding"
    service = services.add_finding
    subject_name = "audit"
    model = Finding
    names = ("title", "severity", "clause", "due_on", "description")


class AnswerForm(EditForm):
    title = "Answer the finding"
    service = services.answer_finding
    subject_name = "finding"
    model = Finding
    names = ("cause", "answer")
    answer = forms.CharField(label="Corrective action", max_length=4000, widget=forms.Textarea(attrs={"rows": 4}))


class CloseFindingForm(ServiceForm):
    title = "Close the finding"
    button = "Close it"
    done = "The finding is closed."
    service = services.close_finding
    subject_name = "finding"
    acceptance = forms.CharField(
        label="How the auditor accepted the answer", max_length=300, help_text="Such as the date of their letter."
    )


class ScopeForm(forms.Form):
    """Which casts to look at: a job's, a period's, or both. It is read from the query string."""

    job = forms.ModelChoiceField(Job.objects.none(), required=False, empty_label="Every job")
    start = DayField(label="Poured from", required=False)
    end = DayField(label="Poured to", required=False)

    def __init__(self, person: Any, asked: Any, **defaults: Any) -> None:
        if not any(asked.get(name) for name in ("job", "start", "end")):
            defaults["start"] = Plant.current().day() - USUAL_PERIOD
        self.person = person
        super().__init__(
            defaults | {name: asked[name] for name in self.base_fields if asked.get(name)}, label_suffix=""
        )
        self.fields["job"].queryset = visible(Job, person).order_by("-pk").defer("frozen_spec")  # type: ignore[attr-defined]

    def clean(self) -> dict[str, Any]:
        start, end = self.cleaned_data.get("start"), self.cleaned_data.get("end")
        if start and end and end < start:
            self.add_error("end", "This is before the period's first day.")
        return self.cleaned_data

    def casts(self) -> QuerySet[Cast]:
        lookups = {"job": "job", "start": "pour_date__gte", "end": "pour_date__lte"}
        narrowed = {lookup: self.cleaned_data[name] for name, lookup in lookups.items() if self.cleaned_data[name]}
        return Cast.objects.filter(job__in=visible(Job, self.person), **narrowed).exclude(stage=Stage.CANCELLED)


class SampleForm(ScopeForm):
    size = CountField(label="Pieces to draw", min_value=1, max_value=200)
    seed = forms.CharField(max_length=60, help_text="The auditor picks it. The same seed draws the same pieces.")

    def __init__(self, person: Any, asked: Any) -> None:
        super().__init__(person, asked, size=5, seed=f"{secrets.randbelow(10**6):06}")
