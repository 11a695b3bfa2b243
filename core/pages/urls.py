from django.urls import path
from django.views.generic import TemplateView

from core.pages.views import page
from core.roles import STAFF

# A service worker serves only the addresses beneath its own, so it cannot be a static file.
worker = page(*STAFF)(TemplateView.as_view(template_name="pages/worker.js", content_type="text/javascript"))

urlpatterns = [path("worker.js", worker)]
