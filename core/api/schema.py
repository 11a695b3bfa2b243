"""The refusals that any route may answer with, for the OpenAPI schema."""

from typing import Any

_TEXTS = {"oneOf": [{"type": "string"}, {"type": "array", "items": {"type": "string"}}]}
_REFUSAL = {
    "type": "object",
    "description": "`detail` says what is wrong with the request as a whole; any other key, with that key of it.",
    "properties": {
        "detail": _TEXTS,
        "saved": {"type": "object", "description": "After a stale edit: the record as it is now."},
        "sent": {"type": "object", "description": "After a stale edit: the change that was refused."},
    },
    "additionalProperties": _TEXTS,
}
_ANY = {"400": "Bad input.", "401": "No valid key.", "403": "Not for this role.", "404": "No such row, or not yours."}
_ANY |= {"409": "The records do not allow it."}
_WRITES = {"413": "Too large.", "415": "The body is of another type.", "429": "Too many tries."}
_ONCE = {
    "name": "Idempotency-Key",
    "in": "header",
    "schema": {"type": "string"},
    "description": "A request repeated with the same key and body is saved once.",
}


def add_refusals(result: dict[str, Any], **more: Any) -> dict[str, Any]:
    result["components"]["schemas"]["Refusal"] = _REFUSAL
    content = {"application/json": {"schema": {"$ref": "#/components/schemas/Refusal"}}}
    for methods in result["paths"].values():
        for method, operation in methods.items():
            for status, words in (_ANY if method == "get" else _ANY | _WRITES).items():
                operation["responses"].setdefault(status, {"description": words, "content": content})
            if method != "get":
                operation.setdefault("parameters", []).append(_ONCE)
    return result
