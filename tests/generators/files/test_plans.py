"""`sniff` makes a plan, the readers obey it, and the user can overrule each part of it."""

from dataclasses import replace

import numpy as np
import pytest

from algorithms import ParameterError
from generators.files import FileError, read, sniff
from generators.files.catalog import FORMATS
from generators.files.obeying import obey
from generators.files.text.document import Document
from tests.generators.files.fuzzing import seeds
from tests.generators.files.samples import contents, expected, parquet

KIN = "FID1,ID1,FID2,ID2,Kinship / F1,ann,F2,bob,0.25 / F2,cy,F3,dan,0.001 / F3,dan,F1,ann,NA"
KIN_TABLE = parquet(
    FID1=["F1", "F2", "F3"],
    ID1=["ann", "cy", "dan"],
    FID2=["F2", "F3", "F1"],
    ID2=["bob", "dan", "ann"],
    Kinship=[0.25, 0.001, None],
)
PEOPLE = ["ann", "bob", "cy", "dan"]
text_and_parquet = pytest.mark.parametrize("table", [KIN, KIN_TABLE], ids=["text", "parquet"])


def test_a_plan_is_made_without_a_reader_and_is_all_that_the_reader_needs(tmp_path, monkeypatch):
    path, formats = tmp_path / "a", set()
    for data in seeds(tmp_path):
        path.write_bytes(data)
        try:
            instance = read(path)
        except FileError:
            continue
        with monkeypatch.context() as patch:
            for name, format in FORMATS.items():
                patch.setitem(FORMATS, name, format._replace(read=None))
            patch.setattr("algorithms.instances.graphs._Instance.__init__", None)
            plan = sniff(path)
        obeyed = obey(Document.open(path), plan)
        assert (contents(obeyed), obeyed.notes) == (contents(instance), instance.notes)
        formats.add(plan.format)
    assert len(formats) > 20


def test_a_reader_obeys_a_plan_that_no_guess_would_make(tmp_path):
    (path := tmp_path / "a").write_text("Title\nfrom,to,via\na,b,c\nb,c,d\n")
    plan = sniff(path)
    assert (plan.format, plan.encoding, plan.separator) == ("edgelist", "utf-8", ",")
    assert (plan.skip, plan.header, plan.names, plan.columns) == (1, True, ("from", "to", "via"), (1, 2))
    changed = replace(plan, header=False, names=(), columns=(2, 3))
    assert contents(obey(Document.open(path), changed))[0] == ["b", "c", "d", "to", "via"]


@text_and_parquet
@pytest.mark.parametrize("columns", [("FID1", "FID2"), [1, 3], "1,3", "[1, 3]", "fid1, 3", np.array([3, 1])])
def test_columns_are_named_by_name_or_by_number(load, table, columns):
    assert load(table, columns=columns).labels == ["F1", "F2", "F3"]


@pytest.mark.parametrize(
    "text",
    ["a b c / x y z", "Some title / a b c / x y z", "#a b c / x y z", "% a b c / x y z", "a,b,c / x,y,z"],
)
def test_naming_columns_finds_their_header(load, text):
    assert contents(load(text, columns="a,c")) == expected("xz", "xz")


@text_and_parquet
@pytest.mark.parametrize("options", [{"columns": "ID1,ID3"}, {"columns": "2,6"}, {"where": "Kinshp>0"}])
def test_an_unknown_column_is_an_error_that_lists_the_columns(load, table, options):
    with pytest.raises(
        FileError, match=r"no column .*FID1, ID1, FID2, ID2, Kinship, or a number from 1 to 5"
    ):
        load(table, **options)


def test_an_empty_file_lacks_no_column(load):
    assert load(b"", columns="a,b", where="c>0").n == 0


def test_header_says_what_the_first_row_is(load):
    assert load("who,whom / ann,bob", header=True).labels == ["ann", "bob"]
    assert load("from,to / ann,bob", header=False).labels == ["ann", "bob", "from", "to"]
    assert load("start end / start a / a end", header=True).m == 2
    assert list(load("0,1 / 5,6 / 6,7", header=True).labels) == [5, 6, 7]
    assert load("u v / 1 2 / 2 3 / 3 4 / 4 5", header=False).m == 5
    assert load("# source target / 1 2 / 2 3", header=True).m == 2
    assert load("x y z / a b c / c d", header=True, format="hyperedges").n == 4


def test_skip_says_how_many_lines_are_not_read(load):
    assert list(load("9 9 9 / # x / 7 8 / 1 2 / 2 3", skip=3).labels) == [1, 2, 3]
    assert load('junk " here / p edge 3 1 / e 1 2', skip=1).n == 3
    assert load(')]} / {"links": [[1, 2]]}', skip=1).m == 1
    titled = "My baskets / milk tea jam / jam rice / tea rice jam oil"
    assert (load(titled).m, load(titled, skip=0).m) == (3, 4)
    with pytest.raises(FileError, match="line 3: vertex 4 is out of range"):
        load("junk 1 / p edge 3 1 / e 1 4", skip=1)
    with pytest.raises(FileError, match="skip=3 is more than the file's 2 lines"):
        load("1 2 / 2 3", skip=3)


@text_and_parquet
@pytest.mark.parametrize(
    ("where", "edges"),
    [
        ("Kinship>0.0884", [("ann", "bob")]),
        ("Kinship > 0.25", []),
        ("5>=0.25", [("ann", "bob")]),
        ("kinship<0.25", [("cy", "dan")]),
        ("Kinship<=2.5e-1", [("ann", "bob"), ("cy", "dan")]),
        ("Kinship==0.001", [("cy", "dan")]),
        ("Kinship!=0.001", [("ann", "bob")]),
    ],
)
def test_rows_that_fail_where_give_vertices_but_no_edge(load, table, where, edges):
    graph = load(table, where=where)
    assert contents(graph) == expected(PEOPLE, *edges)
    assert f"{3 - len(edges)} of 3, including 1 with no value" in graph.notes[-1]


def test_where_in_other_tables(load):
    assert contents(load("1 2 9 / 2 3 1", where="3>5")) == expected([1, 2, 3], (1, 2))
    assert load("from;to;w / a;b;0,5 / b;c; / c;d;1,5", where="w>1").m == 1
    assert contents(load('"u","v","w" / "c",NA,9 / "a","b",1 / "b","d",9', where="w>5")) == expected(
        "abcd", "bd"
    )
    assert load(parquet(u=[1, 2, 3], v=[None, 3, 4], w=np.float32([9, 0.1, 0.2])), where="w>0.1").m == 1
    members = load("node,edge,w / 1,x,1 / 2,x,1 / 3,x,0", format="memberships", where="w>0")
    assert contents(members) == expected([1, 2, 3], (1, 2))
    with pytest.raises(FileError, match="line 3: bad token 'high'"):
        load("from,to,w / a,b,1 / b,c,high", where="w>0")
    with pytest.raises(FileError, match="'ID1' does not hold numbers"):
        load(KIN_TABLE, where="ID1>0")


@pytest.mark.parametrize(
    ("text", "listed", "answer"),
    [
        ("b,d", "d\n# all\n\ne\na\ne\n#x", expected(["#x", "a", "b", "d", "e"], "bd")),
        (parquet(source=[5], target=[20]), "100\r\n7\r\n5", expected([5, 7, 20, 100], (5, 20))),
        ("p hs 3 1 / 1 2 3", "0", expected([0, 1, 2, 3], (1, 2, 3))),
        (
            "Ann Lee,Bob",
            '"Bob"\nAnn Lee\nBob Ray',
            expected(["Ann Lee", "Bob", "Bob Ray"], ("Ann Lee", "Bob")),
        ),
        ("a,b", "", expected("ab", "ab")),
    ],
    ids=["names", "parquet", "hypergraph", "blanks", "none"],
)
def test_further_vertices_are_numbered_among_the_others(load, tmp_path, text, listed, answer):
    (tmp_path / "more").write_text(listed)
    assert contents(load(text, vertices=tmp_path / "more")) == answer


def test_a_file_of_vertices_that_is_missing_or_a_table_is_refused(load, tmp_path):
    with pytest.raises(FileError, match="more: no such file"):
        load("a,b", vertices=tmp_path / "more")
    (tmp_path / "more").write_text("F1 a 0 0\n")
    with pytest.raises(FileError, match="more, line 1: expected one label a line"):
        load("a,b", vertices=tmp_path / "more")


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (KIN_TABLE, {"skip": 1}),
        (KIN_TABLE, {"header": False}),
        ("p edge 2 1 / e 1 2", {"where": "3>0"}),
        ("p edge 2 1 / e 1 2", {"header": True}),
    ],
    ids=range(4),
)
def test_an_argument_that_cannot_apply_is_not_ignored(load, content, options):
    with pytest.raises(FileError, match=f"{next(iter(options))}= does not apply"):
        load(content, **options)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"columns": 2}, r"'graph\.columns=\[2,3\]'"),
        ({"columns": "a,a"}, "two different columns"),
        ({"columns": [1, 2, 3]}, "two different columns"),
        ({"columns": [True, 2]}, "two different columns"),
        ({"where": "Kinship"}, "\"graph.where='Kinship>0.0884'\""),
        ({"where": "a>b"}, "a number"),
        ({"header": "yes"}, "true or false"),
        ({"skip": -1}, "an integer from 0"),
        ({"vertices": "-"}, "standard input"),
        ({"columns": "1,2", "format": "metis"}, "only these have the columns"),
    ],
)
def test_a_bad_argument_is_refused_before_the_file_is_opened(options, message):
    with pytest.raises(ParameterError, match=message):
        read("no such file", **options)
