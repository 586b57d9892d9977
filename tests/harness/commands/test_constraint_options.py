"""`--include`, `--exclude`, `--distance` and `--priority` of the commands `solve` and `verify`."""

import re
import shlex
from pathlib import Path

import pytest

from harness.cli import main

RECIPES = Path(__file__).parents[3] / "docs" / "recipes.md"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Run a command beside the path a - b - c - d - e, with further files given as keywords."""
    monkeypatch.chdir(tmp_path)
    Path("path.csv").write_text("from,to\na,b\nb,c\nc,d\nd,e\n")

    def run(line, **files):
        for name, text in files.items():
            Path(name).write_text(text)
        return main(shlex.split(line)), *capsys.readouterr()

    return run


def test_the_recipe_from_files_does_what_the_page_says(run):
    page = RECIPES.read_text("utf-8")
    shown = dict(re.findall(r"`(\w+\.\w+)`[^`]*?\n\n```text\n(.*?)```", page, re.DOTALL))
    expected = shown.pop("unrelated.txt")
    (commands,) = re.findall(r"```sh\n(.*?)```", page, re.DOTALL)
    lines = commands.replace("\\\n", "").replace("python -m harness ", "").splitlines()
    assert [run(line, **shown)[0] for line in lines] == [0, 0]
    assert Path("unrelated.txt").read_text() == expected
    assert run(f"{lines[0]} --complement order=min_degree -o -")[:2] == (0, "ann\ncy\ndan\ngus\n")


@pytest.mark.parametrize("algo", ["greedy", "luby", "sbl"])
def test_solve_obeys_the_lists(run, algo):
    status, output, errors = run(
        f"solve path.csv --algo {algo} --include keep --exclude drop", keep="b", drop="d"
    )
    assert (status, output) == (0, "b\ne\n")
    assert "of size 2 under --include and --exclude, verified" in errors


@pytest.mark.parametrize("option", ["--distance 2", "distance=2"])
def test_solve_keeps_its_distance(run, option):
    assert run(f"solve path.csv {option}")[:2] == (0, "a\nd\n")
    assert run(f"solve path.csv {option} --complement")[:2] == (0, "b\nc\ne\n")


@pytest.mark.parametrize(
    "table",
    [
        "b,2\nc,1\n",
        "name,is_case\r\nb,True\r\na,False\r\n",
        ",0\nb,1\n",
        '"name","rank"\n"b",-3\n',
        "# ranks\nb\t1e-3\n",
        "b   7\n",
        "b; 7\n",
        f"a,{2**60}\nb,{2**60 + 1}\n",
    ],
)
def test_a_table_of_priorities_may_have_many_forms(run, table):
    assert run("solve path.csv --priority table", table=table)[:2] == (0, "b\nd\n")


def test_a_label_in_a_table_of_priorities_may_hold_separators(run):
    files = {"names.csv": 'from,to\nAnn Lee,"Bo, Jr"\n', "table": '"Bo, Jr",2\nAnn Lee,1\n'}
    assert run("solve names.csv --priority table", **files)[:2] == (0, "Bo, Jr\n")


def test_a_users_function_can_have_keys_with_the_names_of_options(run, monkeypatch):
    monkeypatch.syspath_prepend(Path.cwd())
    Path("own_distance.py").write_text(
        "def mis(instance, seed, distance):\n    return range(0, 5, distance)\n"
    )
    assert run("solve path.csv --algo custom target=own_distance.mis algo.distance=3")[:2] == (0, "a\nd\n")


def test_an_error_in_a_users_function_names_its_line(run, monkeypatch):
    monkeypatch.syspath_prepend(Path.cwd())
    Path("own_fault.py").write_text("def rule(live):\n    return 1 / 0\n")
    status, _, errors = run("solve path.csv --algo custom rule=own_fault.rule")
    assert status == 2
    assert errors.endswith("error: ZeroDivisionError: division by zero (own_fault.py, line 2)\n")


@pytest.mark.parametrize(
    ("members", "options", "status", "message"),
    [
        ("a d", "--distance 2", 0, "valid: a maximal independent set of size 2 under --distance"),
        ("a c e", "--distance 2", 1, "a and c are only 2 edges apart"),
        ("a", "--distance 2", 1, "vertex d can be added"),
        ("a c", "--exclude e.txt", 0, "valid"),
        ("a c e", "--exclude e.txt", 1, "vertex e must be excluded"),
        ("b d", "--include e.txt", 1, "vertex e must be included"),
        ("b d", "--include e.txt --complement", 0, "whose complement is a maximal independent set"),
        ("a c e", "--include e.txt --complement", 1, "the complement of the set is not allowed: vertex e"),
    ],
)
def test_verify_checks_the_constraints(run, members, options, status, message):
    found, output, _ = run(f"verify path.csv members {options}", members=members, **{"e.txt": "e\n"})
    assert found == status
    assert message in output


@pytest.mark.parametrize(
    ("line", "listed", "cause"),
    [
        ("solve path.csv --include listed", "a\nzed\n", "listed, line 2: 'zed' is not a vertex"),
        ("verify path.csv path.csv --exclude listed", "zed\n", "'zed' is not a vertex"),
        ("solve path.csv --include listed", "a\nb\n", "include holds the whole edge {a, b}"),
        ("solve path.csv --include listed --exclude listed", "a\n", "vertex a is in both"),
        ("solve path.csv --include listed --distance 2", "a\nc\n", "a and c are only 2 edges apart"),
        ("solve listed --format hyperedges --distance 2", "1 2 3\n", "distance=2 is for graphs"),
        ("solve path.csv --distance 0", "", "--distance must be at least 1"),
        ("solve path.csv --exclude absent", "", "no such file"),
        ("solve path.csv --exclude listed -o listed", "a\n", "would overwrite --exclude"),
        ("solve - --include -", "", "only one of FILE and --include"),
        ("solve path.csv --algo luby --priority listed", "a,1\n", "use greedy or greedy_parallel"),
        ("solve path.csv --priority listed", "a,NaN\n", "line 1: the priority of 'a' is 'NaN', not a number"),
        ("solve path.csv --priority listed", "a,1\nb,\n", "line 2: the priority of 'b' is '', not a number"),
        ("solve path.csv --priority listed", "zed,1\n", "'zed' is not a vertex"),
        ("solve path.csv --priority listed", "a,1,2\n", "each row must have just a label and a number"),
        ("solve path.csv --priority listed", "a,1\na,2\n", "line 2: 'a' is listed twice"),
    ],
)
def test_bad_constraints_name_the_cause(run, line, listed, cause):
    status, output, errors = run(line, listed=listed)
    assert (status, output) == (2, "")
    assert cause in errors.splitlines()[-1]
