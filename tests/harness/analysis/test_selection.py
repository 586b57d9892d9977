"""`where`, as plots, claims and tables share it."""

import numpy as np
import pytest

from harness.analysis.selection import check_where, select_rows
from mis_support.errors import InputError
from tests.harness.analysis.made_up import grid, made_up


@pytest.fixture(scope="module")
def results():
    return made_up(
        grid("algo=luby graph.n=8,16", method="007"),
        grid("algo=own algo.params.p=0.5,true,1 graph.n=8", method="Mine"),
        grid("algo=luby graph.n=16", method="Shared"),
    )


@pytest.mark.parametrize(
    ("where", "rows"),
    [
        (None, [0, 1, 2, 3, 4]),
        ({"method": "007"}, [0, 1]),
        ({"method": "Shared"}, [1]),
        ({"method": ["Mine", "Shared"], "graph.n": "8"}, [2, 3, 4]),
        ({"graph.n": np.array([16])}, [1]),
        ({"algo.p": "0.50"}, [2]),
        ({"algo.p": True}, [3]),
        ({"algo.p": [1, "null"]}, [0, 1, 4]),
    ],
)
def test_a_run_is_selected_if_it_has_a_wanted_value_of_every_name(results, where, rows):
    assert list(np.flatnonzero(select_rows(results, where))) == rows


@pytest.mark.parametrize(
    ("where", "message"),
    [
        ({"graph": {"n": 50}}, "as in {graph.n: VALUE}"),
        ({"graph.n": [[8]]}, "use text or a number"),
        ({"graph.n": []}, "is empty"),
        ({"graph.nn": 8}, "did you mean graph.n"),
        ({"method": "Mien"}, "did you mean Mine"),
        ("algo=luby", "use a mapping"),
    ],
)
def test_a_bad_form_is_refused_without_any_run(where, message):
    with pytest.raises(InputError, match=r"^where: ") as error:
        check_where(where, ["graph.n", "method"], {"method": ["Mine", "KUW"]})
    assert message in str(error.value)


def test_a_file_is_selected_by_the_end_of_its_path():
    results = made_up(grid("graph.path=/data/nets/ba.txt,/data/nets/cuba.txt,/data/roads/ba.txt"))
    for path, rows in {"ba.txt": [0, 2], "./nets/ba.txt": [0], "/data/nets/cuba.txt": [1]}.items():
        assert list(np.flatnonzero(select_rows(results, {"graph.path": path}))) == rows


def test_a_selection_of_no_run_says_why(results):
    with pytest.raises(InputError, match="'lubby' is not a value of algo: did you mean luby"):
        select_rows(results, {"algo": "lubby"})
    with pytest.raises(InputError, match="no run has all of these values"):
        select_rows(results, {"method": "Mine", "graph.n": 16})
