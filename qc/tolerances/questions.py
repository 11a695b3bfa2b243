"""The checklists' questions: the plant's own if it has written them, else the usual ones."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from core.checks import Check
from core.errors import BadInput
from core.ledger.canonical import sha256
from plant.casts.models import Piece
from qc.tolerances.models import CHECKLIST, FINISH, Answer, Questions

_USUAL_KEYS = {text: key for key, text in (CHECKLIST | FINISH).items()}


@dataclass(frozen=True)
class Question:
    key: str
    text: str
    may_be_absent: bool

    @property
    def choices(self) -> list[tuple[str, Any]]:
        return [choice for choice in Answer.choices if self.may_be_absent or choice[0] != Answer.NONE_DRAWN]


def key_of(text: str) -> str:
    """From its words, so that an answer never counts for a question that was reworded since."""
    return _USUAL_KEYS.get(text) or f"q{sha256(text)[:8]}"


def lists() -> dict[str, list[dict[str, Any]]]:
    if own := Questions.objects.first():
        return {"pre_pour": own.pre_pour, "post_pour": own.post_pour}
    return {
        stage: [
            {"text": text, "family": "", "answers": "any" if key in ("debonding", "inserts") else ""}
            for key, text in usual.items()
        ]
        for stage, usual in (("pre_pour", CHECKLIST), ("post_pour", FINISH))
    }


def asked(stage: str, pieces: Iterable[Piece]) -> list[Question]:
    designs = [piece.design for piece in pieces]
    families = {"", *(design.section.family for design in designs)}
    debonded = any(row.debond for design in designs for row in design.rows)
    return [
        Question(key, row["text"], row["answers"] == "any" and not (key == "debonding" and debonded))
        for row in lists()[stage]
        if row["family"] in families and (key := key_of(row["text"]))
    ]


def require_answers(questions: Iterable[Question], answers: Mapping[str, str], notes: str) -> None:
    for question in questions:
        if answers.get(question.key) not in dict(question.choices):
            raise BadInput("Answer yes or no.", field=question.key)
    if Answer.NO in answers.values() and not notes.strip():
        raise BadInput("Say what is wrong.", field="notes")


def answer_check(prefix: str, key: str, text: str, answer: str | None, notes: str) -> Check:
    note = {Answer.NO.value: notes, Answer.NONE_DRAWN.value: "None is drawn."}.get(answer or "", "")
    return Check.that(f"{prefix}.{key}", text, answer != Answer.NO if answer else None, note=note)
