"""Users' text stays text: markup is put into every field that people type, and then looked for in what is served."""

import base64
import re
from xml.etree import ElementTree

from django.db.models import CharField, F, TextField, Value
from django.db.models.functions import Concat, Left

from core.ledger.reading import kinds

MARKUP = "=\"'><xss onx=1></para>&\r\n"
TYPED = {
    *("name", "number", "serial", "title", "description", "notes", "note", "reason", "text", "comments", "summary"),
    *("supplier", "heat", "laboratory", "ticket", "carrier", "route", "auditor", "answer", "signer_name", "meaning"),
    *("grounds", "cause", "corrective_action", "repair", "reinspection", "concurrence", "steps", "scope", "subject"),
}


def type_markup_everywhere():
    for model in kinds().values():
        for field in model._meta.concrete_fields:
            if field.name in TYPED and isinstance(field, CharField | TextField) and not field.choices:
                marked = Left(Concat(F(field.name), Value(MARKUP), output_field=TextField()), field.max_length or 9999)
                model._default_manager.exclude(**{field.name: ""}).update(**{field.name: marked})


def stays_text(answer, address):
    assert answer.status_code < 500, address
    assert not re.search(r'[<>\r\n]|".*".*"', answer.get("Content-Disposition", "")), address
    if not answer["Content-Type"].startswith("text/html"):
        # Pictures that Castline has drawn or checked may be shown. Anything else is a download.
        shown = answer["Content-Type"] in ("image/png", "image/jpeg", "application/json", "text/javascript")
        assert shown or answer["Content-Disposition"].startswith("attachment"), address
        return
    assert "<xss" not in answer.text, address
    assert "default-src 'self'" in answer["Content-Security-Policy"], address
    assert not re.search(r"<script(?![^>]*\b(src=|type=\"application/json))|<\w[^<>]* (style|onclick)=", answer.text), (
        address
    )
    for picture in re.findall(r"data:image/svg\+xml;base64,([\w+/=]+)", answer.text):
        assert not [one for one in ElementTree.fromstring(base64.b64decode(picture)).iter() if "xss" in one.tag], (
            address
        )
