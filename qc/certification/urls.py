from django.urls import path

from core.pages.views import form_page
from qc.certification import forms, views
from qc.certification.models import Certificate, Seal

urlpatterns = [
    path("search/", views.find_pieces, name="search"),
    path("pieces/<int:pk>/shipping/", views.shipping, name="piece-shipping"),
    path("pieces/<int:pk>/timeline/", views.timeline, name="timeline"),
    path("pieces/<int:pk>/timeline/file/", views.piece_file, name="timeline-file"),
    path("pieces/<int:pk>/certificates/", views.certificates, name="piece-certificates"),
    path("certificates/<int:pk>.pdf", views.certificate, name="certificate"),
    path("certificates/<int:pk>/signer.cer", views.seal_file, name="certificate-signer"),
    path("certificates/<int:pk>/reissue/", form_page(forms.ReissueForm, Certificate), name="certificate-reissue"),
    path("jobs/<int:pk>/packet/", views.packet, name="packet"),
    path("jobs/<int:pk>/packet.zip", views.packet_file, name="packet-file"),
    path("audit/keys/", views.keys, name="seals"),
    path("audit/keys/new/", form_page(forms.SealForm), name="seal-new"),
    path("audit/keys/<int:pk>/withdraw/", form_page(forms.WithdrawSealForm, Seal), name="seal-withdraw"),
]
