from django.urls import path

from core.pages.views import form_page
from design.profiles import forms, views
from design.profiles.models import OwnProfile

urlpatterns = [
    path("specifications/", views.profiles, name="profiles"),
    path("specifications/shipped/", views.shipped, name="profile-shipped"),
    path("specifications/new/", form_page(forms.ProfileForm), name="profile-new"),
    path("specifications/<int:pk>/", views.profile, name="profile"),
    path("specifications/<int:pk>/edit/", form_page(forms.ProfileForm, OwnProfile), name="profile-edit"),
    path("specifications/<int:pk>/rule/", views.rule, name="profile-rule"),
]
