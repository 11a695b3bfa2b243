"""A damaged, oversized or hostile zip file gets a clear refusal."""

import io
import struct
import warnings
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core import archive
from core.errors import BadInput, CastlineError

LIMITS = archive.Limits(members=5, unpacked=100 << 20, ratio=10, index=1 << 20)


def zipped(*members, method=zipfile.ZIP_DEFLATED):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", method) as out, warnings.catch_warnings(action="ignore"):
        for name, content in members:
            out.writestr(name, content)
    return file.getvalue()


def patched(content, offset, form, value):
    """With a field of the first directory record changed."""
    changed = bytearray(content)
    struct.pack_into(form, changed, content.index(b"PK\x01\x02") + offset, value)
    return bytes(changed)


def problems(path, content):
    path.write_bytes(content)
    with archive.reading(path, LIMITS) as source:
        return list(source.problems(source.manifest("test-1", "test")["files"]))


ONE = zipped(("a", "text"))
HOSTILE = {
    "not a zip file": b"PK but no more",
    "cut short": ONE[:-30],
    "more than 5 files": zipped(*((str(number), "") for number in range(6))),
    "too large": patched(ONE, 24, "<I", 90 << 20),
    "overlap": patched(ONE, 20, "<I", 1 << 20),
    "twice": zipped(("a", "1"), ("a", "2")),
    r"\.\./a, a name that could lead out": zipped(("../a", "")),
    "/etc/a, a name that could lead out": zipped(("/etc/a", "")),
    "is a link": patched(ONE, 38, "<I", 0o120777 << 16),
    "encrypted": patched(ONE, 8, "<H", 1),
    "packed in a way": zipped(("a", "text"), method=zipfile.ZIP_BZIP2),
    "directory is larger": zipped(*((f"{number}" * 60_000, "") for number in range(10) for _ in range(2))),
    "manifest.json is missing": ONE,
    "larger than its limit": zipped(("manifest.json", " " * (2 << 20))),
    "cannot be read": zipped(("manifest.json", "[" * 100_000)),
    r"its format is \?\[2J": zipped(("manifest.json", '{"format": "\\u001b[2J", "files": {}}')),
}


@pytest.mark.parametrize("named", HOSTILE)
def test_it_is_refused_and_nothing_is_unpacked(tmp_path, named):
    with pytest.raises(BadInput, match=named):
        problems(tmp_path / "given.zip", HOSTILE[named])
    assert [path.name for path in tmp_path.iterdir()] == ["given.zip"]


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    path = tmp_path_factory.mktemp("archive") / "whole.zip"
    with archive.writing(path) as out:
        out.add("folder/a.txt", b"first " * 20)
        with out.open("b.txt") as member:
            member.write(b"second")
        out.add_manifest({"format": "test-1"})
    return path, path.read_bytes()


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.data())
def test_no_changed_byte_crashes_it_or_passes_with_other_content(whole, data):
    path, content = whole
    changed = bytearray(content)
    changed[data.draw(st.integers(0, len(content) - 1))] ^= data.draw(st.integers(1, 255))
    try:
        found = problems(path, changed)
    except CastlineError:
        return
    if not found:
        with zipfile.ZipFile(path) as source:
            assert (source.read("folder/a.txt"), source.read("b.txt")) == (b"first " * 20, b"second")


def test_a_write_that_fails_leaves_the_earlier_file(tmp_path):
    path = tmp_path / "kept.zip"
    path.write_bytes(ONE)
    with pytest.raises(ZeroDivisionError), archive.writing(path) as out:
        out.add("a", bytes(1 // 0))
    assert (path.read_bytes(), len(list(tmp_path.iterdir()))) == (ONE, 1)
