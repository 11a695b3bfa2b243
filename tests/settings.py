"""The site's settings, in a scratch home and with a quick password hash."""

import atexit
import os
import shutil
import tempfile

os.environ["CASTLINE_HOME"] = tempfile.mkdtemp(prefix="castline-test-")
atexit.register(shutil.rmtree, os.environ["CASTLINE_HOME"], ignore_errors=True)

from castline.settings import *  # noqa: F403
from castline.settings import CASTLINE_HOME, DATABASES

DATABASES["default"]["CONN_MAX_AGE"] = 0
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# A file and not memory, so that threads and the live server share it as they do in a plant.
_SQLITE = "sqlite" in DATABASES["default"]["ENGINE"]
DATABASES["default"]["TEST"] = {
    "NAME": str(CASTLINE_HOME / "test.sqlite3") if _SQLITE else f"castline_test_{os.getpid()}"
}
