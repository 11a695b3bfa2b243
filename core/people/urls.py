from django.urls import path

from core.pages.views import form_page
from core.people import forms, views
from core.people.models import Owner, Person, Plant

urlpatterns = [
    path("login/", views.login, name="login"),
    path("logout/", views.logout, name="logout"),
    path("password/", form_page(forms.PasswordForm), name="password"),
    path("people/", views.people, name="people"),
    path("people/new/", form_page(forms.PersonForm), name="person-new"),
    path("people/<int:pk>/edit/", form_page(forms.PersonForm, Person), name="person-edit"),
    path("people/<int:pk>/revoke/", form_page(forms.RevokeForm, Person), name="person-revoke"),
    path("people/owners/new/", form_page(forms.OwnerForm), name="owner-new"),
    path("people/owners/<int:pk>/edit/", form_page(forms.OwnerForm, Owner), name="owner-edit"),
    path("people/plant/<int:pk>/edit/", form_page(forms.PlantForm, Plant), name="plant-edit"),
]
