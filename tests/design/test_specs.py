"""The design values of the seven profiles."""

import pytest

from core.checks import PLANT_DEFAULT
from design import specs

NAMES = ("aashto-lrfd", "pci-bdm", "aashto-standard", "adot", "caltrans", "wsdot", "nebraska")
VALUES = {
    "concrete.modulus": ("lrfd", "aci", "aci", "1820", "aci", "aci", "aci"),
    "concrete.rupture": (0.24, 0.237, 0.237, 0.24, 0.24, 0.237, 0.237),
    "release.compression": (0.65, 0.6, 0.6, 0.6, 0.6, 0.6, 0.6),
    "handling.tension_cap": (0.2, 0.2, 0.2, 0.2, 0.2, None, 0.2),
    "tension.bonded": (0.24, 0.22, 0.237, None, 0.22, 0.237, 0.237),
    "tension.steel_share": (100, 120, 100, 100, 120, 100, 100),
    "strand.transfer_length": (60, 60, 50, 60, 60, 50, 50),
    "strand.jack_limit": (0.8, 0.8, 0.8, 0.75, 0.81, 0.8, 0.8),
    "debonding.row": (45, 40, 40, 45, 40, 40, 40),
    "losses.method": ("refined", "refined", "standard", "approximate", "refined", "lump-sum", "standard"),
}


@pytest.mark.parametrize("key", VALUES)
def test_each_profile_has_its_own_value_or_its_parents(key):
    assert tuple(specs.load(name).rules[key].value for name in NAMES) == VALUES[key]


@pytest.mark.parametrize("name", NAMES)
def test_every_design_rule_has_a_value_and_says_where_it_is_from(name):
    for key, rule in specs.load(name).rules.items():
        definition = specs.catalogue()[key]
        if definition.topic == "design":
            assert rule.value is not None or definition.optional, key
            assert rule.value is None or rule.clause == PLANT_DEFAULT or (rule.clause and rule.edition), key


@pytest.mark.parametrize("name", NAMES)
def test_a_frozen_profile_comes_back_the_same(name):
    assert specs.Profile.from_json(specs.load(name).as_json()) == specs.load(name)
