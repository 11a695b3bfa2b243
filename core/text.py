"""Decoding text files as people really save them."""

import codecs
import re

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
CODE_PAGES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1257": "Baltic",
}
_STRAY = re.compile("[\udc80-\udcff]")


def decode(raw: bytes, code_page: str = "cp1252") -> str:
    """Follow the byte-order mark, else try UTF-8, else the code page. Charset guessers garble the degree sign."""
    encoding = next((name for mark, name in _MARKS if raw.startswith(mark)), None) or _unmarked_utf16(raw[:400])
    if encoding:
        text = raw.decode(encoding, errors="replace")
    else:
        try:
            text = raw.decode("utf-8")
        except UnicodeDecodeError:
            text = _not_all_utf8(raw, code_page)
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def needs_code_page(raw: bytes) -> bool:
    """Whether its letters depend on where it was saved."""
    return decode(raw) != decode(raw, "cp1251")


def _not_all_utf8(raw: bytes, code_page: str) -> str:
    """A line pasted in from an older program must not garble the rest of a UTF-8 file."""
    text = raw.decode("utf-8", errors="surrogateescape")
    if len(text) == len(raw) or len(raw) - len(text) < len(_STRAY.findall(text)):
        return raw.decode(code_page, errors="replace")
    return _STRAY.sub(lambda stray: bytes([ord(stray[0]) - 0xDC00]).decode(code_page, errors="replace"), text)


def _unmarked_utf16(start: bytes) -> str | None:
    for offset, name in ((1, "utf-16-le"), (0, "utf-16-be")):
        if start[offset::2].count(0) > len(start) / 3:
            return name
    return None
