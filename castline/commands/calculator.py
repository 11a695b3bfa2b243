"""What the three calculators share: reading the input file, and printing or writing the result."""

import json
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from core.checks import Check
from core.errors import BadInput
from core.units import System
from core.working import Step


def read_file(path: Path, largest: int) -> bytes:
    try:
        with path.open("rb") as file:
            raw = file.read(largest + 1)
    except OSError as error:
        raise BadInput(f"Cannot read {path}: {error.strerror}.") from None
    if len(raw) > largest:
        raise BadInput(f"{path} is larger than the limit of {largest // 1024:,} kB.")
    return raw


def write_file(path: Path, content: bytes) -> None:
    """Whole or not at all, so that a full disk does not spoil an earlier report."""
    if path.is_dir():
        raise BadInput(f"Cannot write {path}: it is a folder.")
    try:
        if path.exists() and not path.is_file():
            path.write_bytes(content)  # A pipe or a device must not be replaced.
            return
        target = path.resolve()
        draft = target.with_name(f".castline-{os.getpid()}.part")
        try:
            draft.write_bytes(content)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise BadInput(f"Cannot write {path}: {error.strerror}.") from None


def print_json(result: Mapping[str, Any]) -> None:
    print(json.dumps(result, indent=2, allow_nan=False))


def print_steps(steps: Iterable[Step], system: System) -> None:
    for step in steps:
        print(f"  {step.label}: {' = '.join(filter(None, (step.symbol, step.formula, step.value_text(system))))}")
        if detail := " · ".join(filter(None, (step.terms_text(system), step.clause))):
            print(f"      {detail}")


def print_checks(checks: Iterable[Check], system: System) -> None:
    for check in checks:
        numbers = ", ".join(filter(None, (check.value_text(system), check.limit_text(system))))
        print(f"  {check.status.upper():8}{check.label}{': ' if numbers else ''}{numbers}")
        if detail := " · ".join(filter(None, (check.note, check.clause))):
            print(f"          {detail}")
