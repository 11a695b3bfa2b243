from django.urls import path

from core.pages.views import form_page
from plant.casts.models import Cast
from qc.curing import views
from qc.curing.forms import LogForm
from qc.curing.models import CureLog

urlpatterns = [
    path("casts/<int:pk>/cure/", views.cure, name="cast-cure"),
    path("casts/<int:pk>/cure/upload/", form_page(LogForm, Cast), name="log-new"),
    path("cure-logs/<int:pk>/correct/", form_page(LogForm, CureLog), name="log-correct"),
]
