"""Where a plant's data lives."""

import os
import secrets
from pathlib import Path

from core.files import write_once

DATABASE = "castline.sqlite3"
MOVED = "moved-to-postgresql"
PLANT_HOME = "~/.castline"
DEMO_HOME = "~/.castline-demo"


def home() -> Path:
    return Path(os.environ.get("CASTLINE_HOME") or PLANT_HOME).expanduser().resolve()


def secret_key(folder: Path) -> str:
    folder.mkdir(parents=True, exist_ok=True, mode=0o700)
    path = folder / "keys" / "secret"
    write_once(path, secrets.token_urlsafe(50).encode())
    return path.read_text().strip()
