"""The commands say how they read a file, and take the same overrides as `read` and a sweep."""

from pathlib import Path

import pytest

from generators.file import FAMILY
from harness.cli import main
from harness.config import resolve
from harness.worker.identity import identify


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Run a command beside a table of kinships, and give its status, output and errors."""
    monkeypatch.chdir(tmp_path)
    Path("k.kin0").write_text(
        "FID1\tID1\tFID2\tID2\tKinship\nF1\tann\tF2\tbob\t0.25\nF2\tcy\tF3\tdan\t0.001\n"
    )
    Path("all.txt").write_text("ann\neve\n")
    return lambda *words: (main(list(words)), *capsys.readouterr())


def test_both_commands_say_how_they_read_the_file(run):
    line = (
        "read k.kin0 as a table of edges, from columns ID1 and ID2 (ignoring FID1, FID2, Kinship):"
        " 4 vertices, 2 edges"
    )
    assert run("solve", "k.kin0", "algo=greedy", "-o", "set")[2].splitlines()[0] == line
    assert run("verify", "k.kin0", "set")[2].splitlines()[0] == line
    Path("a.hgr").write_text("1 3\n1 2 3\n")
    assert run("solve", "a.hgr", "algo=greedy")[2].startswith(
        "read a.hgr as hMETIS: 3 vertices, 1 hyperedge\n"
    )


@pytest.mark.parametrize(
    "options",
    [
        "--columns ID1,ID2 --where Kinship>0.0884 --vertices all.txt --header true",
        "columns=2,4 where=5>0.0884 vertices=all.txt header=false skip=1",
    ],
)
def test_the_overrides_are_options(run, options):
    status, output, errors = run("solve", "k.kin0", "algo=greedy", *options.split())
    assert (status, output.split()) == (0, ["ann", "cy", "dan", "eve"])
    assert ">0.0884, with the vertices of all.txt: 5 vertices, 1 edge\n" in errors
    Path("set").write_text(output)
    assert run("verify", "k.kin0", "set", *options.split())[0] == 0
    assert run("verify", "k.kin0", "set")[0] == 1


def test_verify_sees_an_edge_that_looks_like_a_header(run):
    Path("a.txt").write_text("start end\nstart a\na end\n")
    Path("set").write_text("start\nend\n")
    assert run("verify", "a.txt", "set")[0] == run("verify", "a.txt", "set", "format=edgelist")[0] == 1


OVERRIDES = ["graph.columns=[2,4]", "graph.where='Kinship>0.0884'", "graph.header=true", "graph.skip=0"]


def instance_id(*words):
    (job,) = resolve(["algo=greedy", *words])
    return identify(job).instance_id


@pytest.mark.usefixtures("run")
def test_each_override_is_a_key_of_a_sweep_and_part_of_the_identity():
    file = ["graph=file", "graph.path=k.kin0"]
    words = [*OVERRIDES, "graph.vertices=all.txt"]
    assert len({instance_id(*file), *(instance_id(*file, word) for word in words)}) == 6
    (job,) = resolve(["algo=greedy", *file, *words])
    graph = FAMILY.build(FAMILY.configure(**job.graph_parameters), seed=0)
    assert (graph.labels, graph.m) == (["ann", "bob", "cy", "dan", "eve"], 1)
    with pytest.raises(ValueError, match=r"'graph\.columns=\[2,3\]'"):
        resolve([*file, "graph.columns=2,4"])


@pytest.mark.usefixtures("run")
@pytest.mark.parametrize(
    "template",
    [
        "graph=file graph.path=k.kin0 graph.vertices={}",
        "graph=hyper_neighborhoods graph.family=file +graph.params.path=k.kin0 +graph.params.vertices={}",
    ],
)
def test_the_file_of_vertices_counts_by_its_content(template):
    Path("same.txt").write_text("ann\neve\n")
    before = instance_id(*template.format("all.txt").split())
    assert instance_id(*template.format("same.txt").split()) == before
    Path("all.txt").write_text("ann\neve\nfay\n")
    assert instance_id(*template.format("all.txt").split()) != before


def test_a_pair_of_columns_without_its_brackets_is_explained(run):
    status, _, errors = run("graph=file", "graph.path=k.kin0", "graph.columns=2,4")
    assert status == 2
    assert "'graph.columns=[2,3]'" in errors
