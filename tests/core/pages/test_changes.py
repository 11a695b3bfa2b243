from core.pages.changes import within
from core.units import System


def test_cylinders_are_paired_by_their_labels_and_only_what_differs_is_told():
    first, second = ({"cylinder": label, "diameter": 6, "load": 6.5} for label in ("1A", "1B"))
    assert list(map(str, within("Breaks", [first, second], [second | {"load": 184}], System.US))) == [
        "Cylinder 1A: from diameter 6 in, load 6,500 lb to —",
        "Cylinder 1B, load: from 6,500 lb to 184,000 lb",
    ]
