from django.urls import path

from core.pages.views import form_page
from plant.casts.models import Cast
from plant.resources.models import Mix
from qc.curing import views
from qc.curing.curves import views as curves
from qc.curing.curves.forms import CheckForm, CurveForm, WithdrawForm
from qc.curing.forms import AssignForm
from qc.curing.imports import views as imports
from qc.curing.imports.forms import LogImportForm
from qc.curing.live import views as live
from qc.curing.live.forms import RenewForm, RevokeForm, SensorForm
from qc.curing.models import CureLog, Curve, Sensor

urlpatterns = [
    path("casts/<int:pk>/cure/", views.cure, name="cast-cure"),
    path("casts/<int:pk>/cure/upload/", form_page(LogImportForm, Cast), name="log-new"),
    path("casts/<int:pk>/cure/channels/", form_page(AssignForm, Cast), name="cast-channels"),
    path("casts/<int:pk>/cure/stand-in/", views.stand_in, name="cast-stand-in"),
    path("cure-logs/<int:pk>/correct/", form_page(LogImportForm, CureLog), name="log-correct"),
    path("log-imports/<int:pk>/", imports.preview, name="log-import"),
    path("sensors/", live.sensors, name="sensors"),
    path("sensors/new/", live.key_page(SensorForm), name="sensor-new"),
    path("sensors/<int:pk>/", live.sensor, name="sensor"),
    path("sensors/<int:pk>/key/", live.key_page(RenewForm), name="sensor-renew"),
    path("sensors/<int:pk>/revoke/", form_page(RevokeForm, Sensor), name="sensor-revoke"),
    path("mixes/<int:pk>/curves/", curves.of_mix, name="mix-curves"),
    path("mixes/<int:pk>/curves/new/", form_page(CurveForm, Mix), name="curve-new"),
    path("curves/<int:pk>/", curves.curve, name="curve"),
    path("curves/<int:pk>/again/", form_page(CurveForm, Curve), name="curve-again"),
    path("curves/<int:pk>/check/", form_page(CheckForm, Curve), name="curve-check"),
    path("curves/<int:pk>/withdraw/", form_page(WithdrawForm, Curve), name="curve-withdraw"),
]
