from django.urls import path

from core.pages.views import form_page
from core.people.models import Credential
from qc.audits import forms, views
from qc.audits.models import Audit, Finding, PlantCertificate

urlpatterns = [
    path("audit/", views.gaps, name="audit"),
    path("audit/sample/", views.sample, name="audit-sample"),
    path("audit/audits/", views.audits, name="plant-audits"),
    path("audit/audits/new/", form_page(forms.AuditForm), name="plant-audit-new"),
    path("audit/audits/<int:pk>/", views.audit, name="plant-audit"),
    path("audit/audits/<int:pk>/edit/", form_page(forms.AuditForm, Audit), name="plant-audit-edit"),
    path("audit/audits/<int:pk>/report/", views.document_of(Audit), name="plant-audit-report"),
    path("audit/audits/<int:pk>/findings/new/", form_page(forms.FindingForm, Audit), name="finding-new"),
    path("audit/findings/<int:pk>/answer/", form_page(forms.AnswerForm, Finding), name="finding-answer"),
    path("audit/findings/<int:pk>/close/", form_page(forms.CloseFindingForm, Finding), name="finding-close"),
    path("audit/plant/", views.plant_certificates, name="plant-certificates"),
    path("audit/plant/new/", form_page(forms.PlantCertificateForm), name="plant-certificate-new"),
    path(
        "audit/plant/<int:pk>/edit/",
        form_page(forms.PlantCertificateForm, PlantCertificate),
        name="plant-certificate-edit",
    ),
    path("audit/plant/<int:pk>/copy/", views.document_of(PlantCertificate), name="plant-certificate-copy"),
    path("audit/people/", views.credentials, name="credentials"),
    path("audit/people/new/", form_page(forms.CredentialForm), name="credential-new"),
    path("audit/people/<int:pk>/edit/", form_page(forms.CredentialForm, Credential), name="credential-edit"),
    path("audit/people/<int:pk>/copy/", views.document_of(Credential), name="credential-copy"),
]
