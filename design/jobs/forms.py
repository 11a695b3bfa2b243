from django import forms
from django.urls import reverse
from django.utils.html import format_html

from core.pages.forms import EditForm
from design import specs
from design.jobs import services
from design.jobs.models import Job
from design.profiles.models import choices


class JobForm(EditForm):
    service = services.save_job
    subject_name = "job"
    model = Job
    names = ("number", "name", "owner", "spec", "units")
    spec = forms.CharField(
        label="Specification",
        widget=forms.Select,
        initial=specs.DEFAULT,
        help_text="The job keeps today's version of it.",
    )

    def prepare(self) -> None:
        super().prepare()
        self.fields["owner"].help_text = format_html('Not listed? <a href="{}">Add an owner</a>.', reverse("owner-new"))
        kept = self.subject and [(self.subject.spec, self.subject.profile.title)]
        self.fields["spec"].widget.choices = kept or choices()
        self.fields["spec"].disabled = self.subject is not None and not self.api
        self.initial.setdefault("units", self.system.value)
