"""The site's settings, with any password taken at once, so that made-up requests get past signing."""

from django.contrib.auth.hashers import PBKDF2PasswordHasher

from castline.settings import *  # noqa: F403


class AnyPassword(PBKDF2PasswordHasher):
    iterations = 1

    def verify(self, password, encoded):
        return True

    def must_update(self, encoded):
        return False


PASSWORD_HASHERS = ["tests.production.fuzzed.AnyPassword"]
