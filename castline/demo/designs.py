"""The demo's piece marks, with the keys of a mark file."""

from typing import Any

_STRAND = {"size": "0.5 in", "stress": "202.5 ksi"}

BULB_TEE: dict[str, Any] = {
    "mark": "G1",
    "section": "BT-72",
    "length": "121 ft",
    "harp_point": "48.5 ft",
    "bearing": "6 in",
    "rows": [
        *({"count": count, "height": f"{height} in"} for count, height in ((12, 2), (12, 4), (8, 6), (4, 8))),
        *({"count": 2, "height": f"{height} in", "end_height": f"{height + 50} in"} for height in range(10, 21, 2)),
    ],
    "concrete": {"release_strength": "5.8 ksi", "design_strength": "6.5 ksi", "unit_weight": "150 pcf"},
    "strand": _STRAND,
    "reinforcement": {"bonded_area": "1.24 in2"},
    "lifting": {"overhang": "3 ft"},
    "hauling": {"overhang": "3 ft"},
}
"""Example 9.4 of the PCI Bridge Design Manual. The bars, lift points and truck supports are made up."""

BOX_BEAM: dict[str, Any] = {
    "mark": "B1",
    "section": "BIII-48",
    "length": "28 m",
    "rows": [
        {"count": 18, "height": "2 in"},
        {"count": 4, "height": "2 in", "debond": "1.5 m"},
        {"count": 6, "height": "4 in"},
        {"count": 4, "height": "36 in"},
    ],
    "concrete": {"release_strength": "32 MPa", "design_strength": "42 MPa", "unit_weight": "2400 kg/m3"},
    "strand": _STRAND,
    "lifting": {"overhang": "0.6 m"},
    "hauling": {"overhang": "0.6 m"},
}

SLENDER: dict[str, Any] = {
    "mark": "G7",
    "section": "BT-72",
    "length": "140 ft",
    "harp_point": "56 ft",
    "rows": [
        *({"count": count, "height": f"{height} in"} for count, height in ((12, 2), (12, 4), (8, 6))),
        *({"count": 2, "height": f"{height} in", "end_height": f"{height + 52} in"} for height in range(8, 15, 2)),
    ],
    "concrete": {"release_strength": "7 ksi", "design_strength": "8.5 ksi", "unit_weight": "155 pcf"},
    "strand": {"size": "0.6 in", "stress": "202.5 ksi"},
    "reinforcement": {"bonded_area": "2.4 in2"},
    "lifting": {"overhang": "3 ft"},
    "hauling": {"overhang": "8 ft"},
}
