"""What must hold for any file, tried on seeded random ones."""

import random

import pytest

from algorithms import Graph
from generators.files import FileError, read, write
from tests.generators.files.following import list_advice
from tests.generators.files.fuzzing import mutated, seeds
from tests.generators.files.samples import contents

# Labels that look like a header, a comment, a missing value, a number or the mark of another format.
PLAIN_WORDS = [
    "source",
    "target",
    "from",
    "to",
    "start",
    "end",
    "NA",
    "id",
    "weight",
    "node1",
    "node2",
    "u",
    "v",
]
MARKED_WORDS = ["#x", "%y", "##z", "#source"]
ODD_LABELS = [
    *(
        "#",
        "#N/A",
        "# Isolated vertex: q",
        "//",
        "sep=;",
        "a b",
        "a,b",
        'a"b',
        "(0, 1)",
        "{",
        "[1]",
        "é",
        "a;b",
    ),
    *(
        "p",
        "edge",
        "c",
        "e",
        "graph",
        "*Vertices",
        "AdjacencyGraph",
        "<gexf>",
        "%%MatrixMarket",
        "1:",
        "->",
        "nan",
    ),
    *("007", "1.0", "2.0", "1.5", "1.000", "2,500", "1e+05", "x" * 3000, 0, 1, 2, 3, -4, 10**20),
]


def as_sets(instance):
    labels, edges = contents(instance)
    return set(labels), edges


@pytest.mark.parametrize("suffix", ["txt", "csv", "tsv", "parquet", "json"])
def test_whatever_we_write_reads_back_equal(tmp_path, suffix):
    chance, path = random.Random(suffix), tmp_path / f"a.{suffix}"
    for _ in range(120):
        pool = chance.choice([PLAIN_WORDS, ODD_LABELS, PLAIN_WORDS + MARKED_WORDS + ODD_LABELS])
        n = chance.choice([2, 2, 3, 4, 9])
        edges = [chance.sample(range(n), 2) for _ in range(chance.randint(0, n))]
        graph = Graph.from_edges(n, edges, chance.sample(pool, n))
        write(graph, path)
        assert as_sets(read(path)) == as_sets(graph), path.read_bytes()[:300]


def is_covered_by_a_note(instance, number, row):
    """A note names the line, or says that lines like it are skipped as comments."""
    is_marked = row[0].startswith(("#", "%"))
    return any(f"line {number} " in note or (is_marked and "as comments" in note) for note in instance.notes)


@pytest.mark.parametrize("format", ["auto", "edgelist", "hyperedges"])
def test_no_line_of_data_is_lost_without_a_note(load, format):
    chance, read_files = random.Random(format), 0
    for _ in range(300):
        pool = chance.sample(PLAIN_WORDS + MARKED_WORDS + ["ann", "Bob", "1", "2", "30"], 6)
        rows = [chance.sample(pool, 2) for _ in range(chance.randint(1, 6))]
        separator = chance.choice(" \t,;")
        text = " / ".join(separator.join(row) for row in rows)
        try:
            instance = load(text, format=format)
        except FileError:
            continue
        read_files += 1
        edges = [set(map(str, edge)) for edge in contents(instance)[1]]
        # Only the usual names of the ends are taken for a header without a word, and only in a CSV or TSV.
        first_row = next((row for row in rows if row[0][0] not in "#%"), None)
        for number, row in enumerate(rows, 1):
            is_usual_header = (
                row is first_row and separator != " " and set(row) in ({"source", "target"}, {"from", "to"})
            )
            is_kept = set(row) in edges
            assert is_kept or is_usual_header or is_covered_by_a_note(instance, number, row), (
                text,
                instance.notes,
            )
    assert read_files > 200


def test_following_the_advice_of_a_refusal_gives_an_instance(tmp_path, load):
    chance, followed = random.Random(0), 0
    originals = [data for data in seeds(tmp_path) if data[:1].isdigit()]
    for _ in range(400):
        data = mutated(chance.choice(originals), originals, chance)
        try:
            load(data)
        except FileError as error:
            for arguments in list_advice(error.cause):
                assert load(data, **arguments).n > 0
                followed += 1
    assert followed > 100
