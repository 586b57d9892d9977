"""Edge lists and hyperedge lists, as tools, spreadsheets and people write them."""

import pytest

from generators.files import FileError
from generators.files.text import grid
from generators.files.text.scanner import Dialect
from tests.generators.files.samples import contents, expected

NUMBERS = expected([1, 2, 3, 10], (1, 2), (2, 3), (3, 10))
NAMES = expected(["Ann Lee", "Bob", "Zoë"], ("Ann Lee", "Bob"), ("Bob", "Zoë"))


@pytest.mark.parametrize(
    "text",
    [
        "# comment / % comment / 1 2 / 2\t3 / # comment /   3   10  ",
        "// exported / 1 2 # first / 2 3 / 3 10",
        "1,2 / 2, 3 /  / , /    / 3 ,10,",
        "1|2 / 2|3 / 3|10",
        '"1","2" / "2","3" / "3","10"',
        "1.0,2.0 / 2.0,3.0 / 3.0,1e+01",
        "1\xa02 / 2\xa03 / ３ 10",
        "1 2 0.5 / 2 3 1 / 3 10",
        "1 2 0,5 / 2 3 1,5 / 3 10 2,0",
        "1\t2 7 0.5 / 2 3\t7 1 / 3 10 7 1",
        "1 2 {} / 2 3 {'weight': 1, 'color': 'red'} / 3 10 {}",
        "1,2,2024-01-02 / 2,3,2024-01-03 / 3,10,2024-01-04",
        "1 2 friend / 2 3 foe / 3 10 friend",
        "% sym positive / % 3 4 4 / 1 2 5 99 / 2 3 5 99 / 3 10 5 99",
        "# FromNodeId\tToNodeId\tSign / 1\t2\t1 / 2\t3\t-1 / 3\t10\t1",
        "id_1,id_2,weight / 1,2 / 2,3,4 / 3,10",
        "u v w / 1 2 7 / 2 3 7 / 3 10 7",
        "id_1;id_2;weight / 1;2;0,5 / 2;3;1,5 / 3;10;",
        "weight,Target ,SOURCE / 7,2,1 / 7,3,2 / 7,10,3",
        ",a,b / 0,1,2 / 1,2,3 / 2,3,10",
        "id,left,right / 1,1,2 / 2,2,3 / 3,3,10",
        "sep=; / from;to / 1;2 / 2;3 / 3;10",
        "My network /  / 1 2 / 2 3 / 3 10",
        "Exported on 3 May 2024 / 1 2 / 2 3 / 3 10",
        "Survey, second wave,, / ,, / from,to,weight / 1,2,1 / 2,3,1 / 3,10,1",
        ",0,1 / 0,1,2 / 1,2,3 / 2,3,10",
        '"V1" "V2" / "1" 1 2 / "2" 2 3 / "3" 3 10',
        '"from"\t"to"\t"weight" / "1"\t1\t2\t7 / "2"\t2\t3\t7 / "3"\t3\t10\t7',
        "# t i j / 20 1 2 / 40 2 3 / 60 3 10",
        "% node1 node2 weight / 1 2 7 / 2 3 7 / 3 10 7",
        "1 -> 2 / 2 -> 3 / 3 -> 10",
        "1\tpp\t2 / 2\tpp\t3 / 3\tpp\t10",
        "(1, 2) / (2, 3) / (3, 10)",
        "[1, 2], / [2, 3], / [3, 10]",
        "EdgeArray / 1 2 / 2 3 / 3 10",
        "```csv / 1,2 / 2,3 / 3,10 / ```",
    ],
)
def test_a_list_of_numbers_gives_the_clean_files_graph(load, text):
    assert contents(load(text)) == NUMBERS


@pytest.mark.parametrize(
    "text",
    [
        "Ann Lee,Bob / Bob,Zoë",
        "Ann Lee\tBob / Bob\tZoe\u0308",
        '"Ann Lee" Bob / Bob "Zoë"',
        "Ann\xa0Lee; Bob ;1,5 / Bob;Zoë;2",
        'Source,Target,Note / Ann Lee,Bob,"one, ""two"" / three" / Bob,Zoë,',
        "Person,Friend / Ann Lee,Bob / Bob,Zoë",
        "Gene A,Gene B / Ann Lee,Bob / Bob,Zoë",
        "since,friend,person / 2020-01-03,Bob,Ann Lee / 2021-04-05,Zoë,Bob",
        "u,v / Ann Lee,Bob / Bob,Zoë",
        ",who,whom / 0,Ann Lee,Bob / 1,Bob,Zoë",
        "SOURCE_PAGE\tTARGET_PAGE / Ann Lee\tBob / Bob\tZoë",
        '"who" "whom" / "1" "Ann Lee" "Bob" / "2" "Bob" "Zoë"',
        "Who knows whom / Ann Lee,Bob / Bob,Zoë",
        "Report;; / Exported;today; / from;to;weight / Ann Lee;Bob;1 / Bob;Zoë;2",
    ],
)
def test_a_list_of_names_gives_the_clean_files_graph(load, text):
    assert contents(load(text)) == NAMES


def test_labels_keep_their_text(load):
    assert load('"a,b","say ""hi""" / "#c","a,b"').labels == ["#c", "a,b", 'say "hi"']
    assert load("010 9 / 9 -1 / 9 100").labels == [-1, 9, "010", 100]
    assert load("1.10 1.1 / 1.1 2.0").labels == ["1.1", "1.10", "2.0"]
    assert load("gi|1 gi|2 / gi|2 gi|3").labels == ["gi|1", "gi|2", "gi|3"]
    assert list(load("source,target / 1.0,2.0 / 7.0,").labels) == [1, 2, 7]
    assert load('source,target / 1,2 / 2,3 / 1,"1.0"').labels == [1, 2, 3, "1.0"]
    assert load("go home / from to / to go").m == 3
    assert load("node1 node2 / node3 node4").m == 2


def test_code_pages(load):
    western = load("Ann Lee,Bob\nBob,Zoë\n".encode("cp1252"))
    assert contents(western) == NAMES
    assert "Windows-1252" in western.notes[0]
    assert load("Zoë,Ann\n".encode() + "Zoë,Bob\n".encode("cp1252")).n == 3
    for name, encoding in [("Борис", "cp1251"), ("王小明", "gbk"), ("タナカ", "cp932")]:
        data = f"Ann,Bob\nAnn,{name}\n".encode(encoding)
        with pytest.raises(FileError, match=r"line 2: .*encoding="):
            load(data)
        assert load(data, encoding=encoding).labels == ["Ann", "Bob", name]


def test_konect_bipartite_networks_have_two_id_spaces(load):
    graph = load("% bip unweighted / % 2 2 1 / 1 1 / 2 1")
    assert contents(graph) == expected(
        ["left:1", "left:2", "right:1"], ("left:1", "right:1"), ("left:2", "right:1")
    )


@pytest.mark.parametrize(
    ("text", "dimension"), [("1 2 5 / 2 3 7", 3), ("1,2,5,9 / 2,3,7,9", 4), ("a b x / b d y", 3)]
)
def test_three_or_four_bare_cells_are_never_guessed(load, text, dimension):
    with pytest.raises(
        FileError, match="weighted edges or hyperedges: name format=edgelist or format=hyperedges"
    ):
        load(text)
    assert load(text, format="edgelist").n == 3
    assert load(text, format="hyperedges").dimension == dimension
    assert "format=hyperedges" in load(text, "a.edges").notes[0]


LONG = " / ".join(f"{v % 20 + 1} {v % 7 + 1}" for v in range(100))


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("1 2 / 2 x / 3 4", 2, "'x' among integer ids is a bad token"),
        ("1;1.000 / 2.000;3.000", 1, "'1.000' among integer ids"),
        ("1 x / 2 3 / 3 4", 1, "'x' among integer ids is a bad token"),
        ("source,target / 1,2 / 3", 3, "expected two vertices"),
        ("source,target / a,b / Lee, Ann,b", 3, "at most the header's 2 cells"),
        ("source,target,weight / a,b,1 / Total,,1", 3, "cell is empty"),
        ("source\ttarget\tweight / 1\t2\t1 / 3\t\t4", 3, "cell is empty"),
        ("1,2 / #N/A,3", 2, "#N/A"),
        ("#REF!,3 / 1,2", 1, "#REF!"),
        ('source,target / 1,2 / 3,"2,500"', 3, "'2,500' among integer ids"),
        (",a,b,c / a,0,n/a,0 / b,1,0,1 / c,0,1,0", 2, "bad token 'n/a'"),
        ("p,x,s,s,t / e,x,x,y,t / e,b,s,e,t", None, "repeat a few values"),
        ('a,b / "c,d / e,f', 2, "quote is never closed"),
        ("# Nodes: 3 Edges: 3 / 1 2 / 2 3", 3, "declares 3 edges"),
        ("% sym unweighted / % 3 3 3 / 1 2", 3, "declares 3 edges"),
        ("edge,node / 1,2 / 1,3", None, "pairs hyperedges with vertices"),
        ("v1,v2,v3 / 1,2,3 / 2,3,4", None, "more than two vertices"),
        (" / ".join(["0 1 0 0 1"] * 6), None, "not square"),
        ("40 70 / 1 2 / 1 7 5 6", 1, "header's counts"),
        pytest.param(f"20 / 120 / {LONG}", 1, "header's counts", id="n and m on two lines"),
        ("1:2 / 2:3", None, "no delimiter"),
        pytest.param(f"{LONG} / 5 / 1 2", 101, "may be damaged", id="one short row"),
        pytest.param(f"20 101 / {LONG}", 1, "header's counts", id="n m"),
        pytest.param(f"20 / {LONG}", 1, "header's counts", id="n"),
        pytest.param(f"500 90 / 1 2 3 / {LONG}", 1, "header's counts", id="truncated METIS"),
    ],
)
def test_a_list_that_might_be_misread_is_refused(load, text, line, cause):
    with pytest.raises(FileError, match=cause) as refusal:
        load(text)
    assert refusal.value.line == line


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("Title / 1 2", "skipped as a title"),
        ("this that / 1 2", "read as the header"),
        ("who,whom / Ann,Bob", "if it is a header"),
        ("Ann,Bob / bob,Ann", "look alike"),
        ("Cy,Ann / #tag,Bob / Ann,Bob", "skipped as comments"),
        ("# Nodes: 9 Edges: 1 / 1 2", "declares 9 vertices"),
        ("1 a / 2 b", "mix integers with text"),
        ("# nothing", "no edges"),
        ("# Isolated vertex: 7 / Title / 1 2", "isolated vertices in comments above the title"),
        ("0 4", "metis or hmetis"),
        ("1 0 / ", "metis or hmetis"),
        ("my baskets / milk tea jam / jam rice", "if it is a title"),
    ],
)
def test_each_assumption_leaves_a_note(load, text, note):
    assert any(note in line for line in load(text).notes)


def test_two_words_above_a_long_list_of_names_are_not_taken_for_an_edge(load):
    path = " / ".join(f"Val{v} Val{v + 1}" for v in range(40))
    assert load(f"V1 V2 / {path}").m == load(f"0 1 / {path}").m == 40
    with pytest.raises(FileError, match=r"line 1: .*header"):
        load(f"who whom / {path}")
    named = load(f"who whom / {path}", format="edgelist")
    assert (named.m, "header" in named.notes[0]) == (41, True)
    assert load(f"Ann Bob / {path} / Cy Di").m == 42


def test_a_large_list_of_numbers_reads_the_same_on_all_threads(load, monkeypatch):
    rows = " / ".join(f"{v * 7919 % 1000},{v}" for v in range(300))
    texts = [
        f"source,target / {rows}{end}" for end in ("", " / 5000,", " / 007,1", " / 1,12345678901", " / # x")
    ]
    texts.append(rows.replace(",", "\t"))
    plain = [contents(load(text)) for text in texts]
    monkeypatch.setattr(grid, "CHUNK_BYTES", 64)
    assert grid.scan_grid(b"1 2\n" * 200, 0, 800, Dialect("")).tolist() == [[1, 2]] * 200
    assert [contents(load(text)) for text in texts] == plain
    with pytest.raises(FileError, match="line 302: expected two vertices"):
        load(f"source,target / {rows} / 7")


def test_a_table_that_ends_after_a_comma_may_be_cut_short(load):
    with pytest.raises(FileError, match=r"line 3: .*is it truncated.*format=edgelist"):
        load(b"source,target\na,b\nc,")
    assert load(b"source,target\na,b\nc,", format="edgelist").n == 3


def test_printed_sets_are_hyperedges(load):
    assert contents(load("{1, 2, 3} / {3, 4}")) == expected([1, 2, 3, 4], (1, 2, 3), (3, 4))


def test_a_cycle_is_read_whichever_edge_comes_first(load):
    for base in (0, 1):
        lines = [f"{v + base} {(v + 1) % 40 + base}" for v in range(40)]
        for first in range(40):
            assert load(" / ".join(lines[first:] + lines[:first])).m == 40


@pytest.mark.parametrize(
    ("title", "delimiter"),
    [("My baskets", " "), ("Groceries", ","), ("Groceries,,", ","), ("sold today", ",")],
)
def test_a_title_above_ragged_baskets_is_no_hyperedge(load, title, delimiter):
    baskets = "milk bread eggs\nmilk jam\nbread tea jam beer".replace(" ", delimiter)
    titled = load(f"{title} / {baskets}")
    assert contents(titled) == contents(load(baskets))
    assert "skipped as a title" in titled.notes[0]


def test_a_label_that_starts_with_a_digit_is_no_key_of_a_setting(load):
    assert load("7A 9 / 6A 2 / 5A 1A").m == 3


def test_spellings_of_a_number_stay_apart_where_they_were_written_apart(load):
    assert load("# Nodes: 2 Edges: 1 / source,target / 1.0,1").labels == [1, "1.0"]
    assert load("source,target / 1.0,1.00").labels == ["1.0", "1.00"]
    assert load('source,target / "1.0","2.0" / 1,').labels == [1, "1.0", "2.0"]
    assert list(load("source,target / 1,2.0 / 2,3.0").labels) == [1, 2, 3]


def test_ids_with_a_letter_are_vertices_in_lines_of_differing_lengths(load):
    text = "21000 21002 21001A / 21003 21004 21005B 21006 / 21000 21003 21007A / 21002 21004"
    with pytest.raises(FileError, match="'21001A' among integer ids is a bad token, or else a label"):
        load(text)
    hypergraph = load(f"{text} / 21000 21004 21001B 21005A")  # too many to be damage
    assert (hypergraph.n, hypergraph.m, hypergraph.dimension) == (10, 5, 4)
    assert contents(load("1 2 5km / 2 3 12km / 3 10 7km")) == NUMBERS
