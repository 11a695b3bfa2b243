from django.db.models import Q

from core import queries
from core.people.models import Owner
from core.people.services import save_owner


def test_the_newest_are_found_even_beyond_the_latest_rows(manager, monkeypatch):
    monkeypatch.setattr(queries, "_LATELY", 3)
    for name in ("A1", "A2", "B1", "A3", "B2", "B3"):
        save_owner(by=manager, name=name)
    for letter, names in (("A", ["A3", "A2"]), ("B", ["B3", "B2"]), ("C", [])):
        assert [one.name for one in queries.newest(Owner.objects.filter(name__startswith=letter), 2)] == names


def test_a_union_gives_each_row_once_and_leaves_a_conjunction_whole(manager):
    for name in ("A1", "A2", "B1"):
        save_owner(by=manager, name=name)
    letter, digit = Q(name__startswith="A"), Q(name__endswith="1")
    for condition, count in ((letter | digit, 3), (letter & digit, 1), (letter | Q(pk__in=[]), 2)):
        assert Owner.objects.filter(queries.by_union(Owner, condition)).count() == count


def test_many_ids_stay_a_subquery_and_find_the_same_rows(manager, monkeypatch):
    monkeypatch.setattr(queries, "_FEW", 2)
    for name in ("A1", "A2", "A3", "B1"):
        save_owner(by=manager, name=name)
    for letter, count in (("A", 3), ("B", 1), ("C", 0)):
        ids = queries.ids_of(Owner.objects.filter(name__startswith=letter))
        assert isinstance(ids, list) == (count <= 2) and Owner.objects.filter(pk__in=ids).count() == count
