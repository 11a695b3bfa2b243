from django.urls import path

from castline.dashboard import views

urlpatterns = [
    path("", views.home, name="home"),
    path("jobs/<int:pk>/", views.job, name="job"),
    path("casts/<int:pk>/", views.cast, name="cast"),
    path("pieces/<int:pk>/", views.piece, name="piece"),
]
