"""Programs and pickles that were made with an earlier release keep working."""

import importlib
import inspect
import pickle
import re
from inspect import Parameter
from pathlib import Path

import pytest
from algorithms.core.parallel import parallel
from algorithms.core.rows import row
from algorithms.engine.bits import add
from algorithms.engine.contract import Algorithm
from algorithms.engine.lanes import last_in
from algorithms.engine.live_graph import LiveGraph, remove_decided
from algorithms.engine.live_hypergraph import LiveHypergraph, list_edges

from algorithms import Graph, solve
from generators import cube, hyper_complete
from harness.config import CONF_DIR, JobConfig
from tests.releases.survey import list_keys, read_help

LISTS = Path(__file__).with_name("releases")
RELEASES = ("fe28d15", "1e5557b")
POSITIONAL = (Parameter.POSITIONAL_ONLY, Parameter.POSITIONAL_OR_KEYWORD)
VARIABLE = (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD)


def read_list(name, kind):
    """Read the entries of one kind from a list in tests/releases. survey.py there explains the format."""
    lines = (LISTS / f"{name}.txt").read_text("utf-8").splitlines()
    return [line.removeprefix(f"{kind} ") for line in lines if line.startswith(f"{kind} ")]


def offered(release, kind):
    entries = read_list(release, kind)
    assert entries
    return entries


def find(path):
    """Find `module` or `module:name.member`, and raise LookupError if it is gone."""
    module, _, dotted_name = path.partition(":")
    try:
        value = importlib.import_module(module)
        for name in dotted_name.split(".") if dotted_name else []:
            fields = getattr(value, "__dataclass_fields__", {})
            value = fields[name] if name in fields and not hasattr(value, name) else getattr(value, name)
    except (ImportError, AttributeError) as error:
        raise LookupError(f"{path} is gone: {error}") from error
    return value


def exists(path):
    try:
        find(path)
    except LookupError:
        return False
    return True


@pytest.mark.parametrize("release", RELEASES)
def test_every_module_and_class_is_at_its_old_path_unless_it_was_deleted(release):
    """Add what has moved to its package's table of moved modules, and what is gone to deleted.txt."""
    deleted = {*read_list("deleted", "module"), *read_list("deleted", "class")}
    lost_modules = [path for path in offered(release, "module") if not exists(path)]
    classes = [path for path in offered(release, "class") if path.partition(":")[0] not in lost_modules]
    lost_classes = [path for path in classes if not exists(path)]
    unexplained = [path for path in lost_modules + lost_classes if path not in deleted]
    assert not unexplained, "\n".join(unexplained)


def test_what_is_listed_as_deleted_is_gone_and_was_never_public():
    deleted = [*read_list("deleted", "module"), *read_list("deleted", "class")]
    assert [path for path in deleted if exists(path)] == []
    public = [entry.partition("(")[0] for release in RELEASES for entry in offered(release, "public")]
    assert {*public, *(path.partition(":")[0] for path in public)} & set(deleted) == set()


def find_broken_calls(old, new):
    """Describe each way in which a call that suited the old signature fails or differs under the new one."""
    new_kinds = {parameter.kind for parameter in new.parameters.values()}
    new_positional = [parameter for parameter in new.parameters.values() if parameter.kind in POSITIONAL]
    still_supplied = set()
    for position, was in enumerate(old.parameters.values()):
        if was.kind in VARIABLE:
            if was.kind not in new_kinds:
                yield f"it no longer takes {was}"
            continue
        now = new.parameters.get(was.name)
        if was.kind is Parameter.POSITIONAL_ONLY:
            now = new_positional[position] if position < len(new_positional) else None
        if now is None and was.kind is Parameter.KEYWORD_ONLY and Parameter.VAR_KEYWORD in new_kinds:
            continue
        if now is None:
            yield f"it no longer takes {was.name}"
            continue
        still_supplied.add(now.name)
        if was.kind in POSITIONAL and new_positional[position : position + 1] != [now]:
            yield f"{was.name} is no longer argument {position + 1}"
        had_a_name = was.kind is not Parameter.POSITIONAL_ONLY and was.name != "self"
        if had_a_name and now.kind is Parameter.POSITIONAL_ONLY:
            yield f"{was.name} can no longer be given by name"
        if was.default is not Parameter.empty and now.default is Parameter.empty:
            yield f"{was.name} has lost its default"
        elif was.default not in (Parameter.empty, ...) and now.default != was.default:
            yield f"the default of {was.name} is {now.default!r}, and was {was.default!r}"
    for now in new.parameters.values():
        if now.name not in still_supplied and now.kind not in VARIABLE and now.default is Parameter.empty:
            yield f"it needs the new argument {now.name}"


def parse_arguments(text):
    return inspect.signature(eval(f"lambda {text}: None"))


@pytest.mark.parametrize(
    ("new", "is_broken"),
    [
        ("a, b=1, *, c=2", False),
        ("a, b=1, d=0, c=2, **more", False),
        ("a, b=1", True),
        ("a, d=0, b=1, *, c=2", True),
        ("a, b=5, *, c=2", True),
        ("a, b, *, c=2", True),
        ("x, b=1, *, c=2", True),
        ("a, /, b=1, *, c=2", True),
        ("a, b=1, *, c=2, d", True),
    ],
)
def test_the_comparison_of_arguments(new, is_broken):
    assert any(find_broken_calls(parse_arguments("a, b=1, *, c=2"), parse_arguments(new))) == is_broken


@pytest.mark.parametrize("release", RELEASES)
def test_every_public_name_takes_the_arguments_that_it_took(release):
    problems = []
    for entry in offered(release, "public"):
        path, can_be_called, arguments = entry.partition("(")
        if not exists(path):
            problems.append(f"{path} is gone")
        elif can_be_called:
            old, new = parse_arguments(arguments.removesuffix(")")), inspect.signature(find(path))
            problems += [f"{path}: {problem}" for problem in find_broken_calls(old, new)]
    assert not problems, "\n".join(problems)


@pytest.mark.parametrize("release", RELEASES)
def test_every_command_has_the_flags_that_it_had(release):
    for command, *flags in map(str.split, offered(release, "command")):
        assert command == "harness" or exists(f"harness.commands.{command}:main")
        words = re.findall(r"[\w-]+", read_help(command).replace("python -m", ""))
        assert set(flags) - set(words) == set(), command


@pytest.mark.parametrize("release", RELEASES)
def test_every_config_has_the_keys_that_it_had(release):
    for file, *keys in map(str.split, offered(release, "keys")):
        assert set(keys) - set(list_keys(CONF_DIR / file)) == set(), file


def test_setting_a_name_on_an_old_path_reaches_the_solver(monkeypatch):
    before = solve(cube(6), "luby").rounds
    monkeypatch.setattr("algorithms.luby.MARK_DIVISOR", 50)
    assert solve(cube(6), "luby").rounds > 2 * before


def test_its_pickles_open_whole():
    """The release wrote the file, with a run of `luby_priority` on a path and a lone vertex."""
    found = pickle.loads(Path(__file__).with_name("released.pickle").read_bytes())
    again = solve(Graph.from_edges(4, [(0, 1), (1, 2)]), "luby_priority", stats=True)
    assert found["result"].stats.equals(again.stats)
    assert (found["result"].set_hash, found["result"].work) == (again.set_hash, None)
    assert solve(found["graph"], "luby_priority").set_hash == again.set_hash
    assert solve(found["hypergraph"], "greedy").members.tolist() == [0, 1, 3]
    assert found["job"] == JobConfig("luby", "cube", graph_parameters={"dim": 2})
    assert (str(found["summary"]), found["error"].key, bool(found["verdict"])) == ("1 run: 1 ok", "n", False)


@parallel
def _flag_last(block, live, key):
    for edge in live.buffers[block.thread][: list_edges(live, block)]:
        add(live.flagged[block.thread], last_in(key, live.vertices, row(live.pins, edge)))
    return 0


def _permutation(job, _):
    rest = LiveHypergraph(job)
    for crew, key in rest.rounds():
        _flag_last(crew, rest.words, rest.live, key)
        rest.join_and_shrink(rest.live.vertices & ~rest.take_flagged())
    return rest.outcome()


def _take_all(job, _):
    graph = LiveGraph(job, marks=False)
    for crew, _ in graph.rounds():
        graph.live.members[:] = graph.live.vertices
        graph.end_round(remove_decided(crew, graph.words, graph.live))
    return graph.outcome()


def test_an_algorithm_that_was_modelled_on_its_solvers_runs():
    instance = hyper_complete(9, 3)
    own, built_in = (solve(instance, each, stats=True) for each in (Algorithm(_permutation), "permutation"))
    assert own.set_hash == built_in.set_hash
    assert own.stats.equals(built_in.stats)
    assert solve(Graph.from_edges(3, []), Algorithm(_take_all)).members.tolist() == [0, 1, 2]
