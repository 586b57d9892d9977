"""Sorts the labels of vertices. Ids are given in that order, so the order of the input never matters."""

from collections.abc import Hashable, Iterable
from decimal import Decimal
from numbers import Real
from typing import Any


def _make_sort_key(label: Hashable) -> tuple[Any, ...]:
    """Make a key that orders any labels. Numbers come first, then text, tuples, sets and the rest."""
    if isinstance(label, Real | Decimal) and label == label:  # NaN is unequal to itself, and has no order.
        return 0, label
    if isinstance(label, str):
        return 1, label
    if isinstance(label, tuple):
        return 2, [_make_sort_key(item) for item in label]
    if isinstance(label, frozenset):
        return 3, sorted(map(_make_sort_key, label))
    kind = type(label)
    if kind.__repr__ is object.__repr__:
        # The default repr shows an address, which changes from run to run. Such labels keep their order.
        return 4, kind.__qualname__, ""
    return 4, kind.__qualname__, repr(label)


def sorted_labels(labels: Iterable[Any]) -> list[Any]:
    """Sort labels of any types into the order of their ids.

    >>> sorted_labels(["b", (1, 2), 10, "2", 2.5])
    [2.5, 10, '2', 'b', (1, 2)]
    """
    listed = list(labels)
    types = set(map(type, listed))
    if types == {int} or types == {str}:
        return sorted(listed)  # This gives the same order, and is much quicker.
    return sorted(listed, key=_make_sort_key)
