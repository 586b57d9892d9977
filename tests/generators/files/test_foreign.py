"""Text that is no graph is refused by name, and lists that resemble such text are not."""

import inspect
import re
import textwrap

import pytest

from generators.files import FileError
from generators.files.guessing import prose
from tests.generators.files.following import list_advice
from tests.generators.files.samples import contents, expected

PROSE = "It was a dark night, and the rain fell on the roofs of the town. Nobody was about. " * 3


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        (PROSE, "prose"),
        ("\n".join(textwrap.wrap(PROSE, 50)), "prose"),
        ("Lorem ipsum dolor sit amet. / Sed do eiusmod tempor magna aliqua.", "prose"),
        ("the sea is calm / and the tide is full tonight / the moon lies fair / on the straits", "prose"),
        (inspect.getsource(prose), "source code"),
        ("import os / import sys", "source code"),
        ("x = 3 / for i in range(x): /     print(i)", "source code"),
        ("#include <stdio.h> / int main(void)", "source code"),
        ("int main() { /   return 0; / }", "source code"),
        ("SELECT name, age / FROM people / WHERE age > 3;", "source code"),
        ("[server] / host = example / port = 80", "configuration file"),
        ("name: test / seed: 3", "configuration file"),
        ("A=1 / B=two", "configuration file"),
        ('{"name": "x", "version": 2}', "JSON holds no graph"),
        ("Title / ===== / - one thing / - another", "markup"),
        ("2024-01-02 10:00:00 INFO started / 2024-01-02 10:00:01 INFO job done", "a log"),
        ("0.5 1.25 / 2.75 0.1 / 3.5 4.5", "coordinates"),
        ("1 565.0 575.0 / 2 25.0 185.0 / 3 345.0 750.0", "coordinates"),
        ("x,y / 10,20 / 35,70", "coordinates"),
        ("city,lat,lon / Oslo,59.9,10.7 / Rome,41.9,12.5", "coordinates"),
        ("0.1 0.2 0.3 0.4 0.5 / 0.6 0.7 0.8 0.9 1.1", "measurements"),
        ("2024-01-02,17 / 2024-01-03,19", "measurements"),
        ("name,age / Ann,34 / Bob,51", "table of records"),
        ("2 / water / O 0.0 0.0 0.1 / H 0.0 0.7 -0.4", "XYZ"),
        ("NAME: x / TYPE: TSP / DIMENSION: 2 / NODE_COORD_SECTION / 1 3 4 / 2 5 6", "TSPLIB"),
        ("c x / p cnf 3 1 / 1 2 0", "CNF"),
        ("1 -2 0 / 2 3 0 / -1 -3 2 0", "CNF"),
        ("1 2 3 0.5 / 2 3 0.7", "weights"),
        ("2 / 2 0 / 1 1 1 / 1 1 0 / 2 1 / 3 1 1 / 3 1 0", "collection of 2 graphs"),
        ("2 / 3 2 / 1 2 / 2 3 / 2 1 / 1 2", "collection of 2 graphs"),
        ("4 3 / 1 2 / 2 3 / 3 4 / 4 3 / 1 2 / 1 3 / 1 4", "collection of 2 graphs"),
        ("add_test(overlap Overlap /     auxiliary community)", "source code"),
        ("curl -OL somewhere / bash install.sh", "source code"),
        ("body, h2 {font-family: Arial;} / h1, p {color: red; margin: 0;}", "source code"),
        ("program main /   call first /   call second / end program", "source code"),
        ("INFO starting server / WARN disk nearly full", "a log"),
        ("1 2 3 0 / 2 4 0 / 1 5 6 7 0", "CNF"),
        ("1 2 #SUP: 4 / 2 3 5 #SUP: 3", "'#SUP:' is no vertex"),
        ("39,State,77,Male / 50,Private,83,Male / 38,Private,21,Female", "table of records"),
        ("a b / b c 12.3e5 / a c", "weights"),
        ("Width|w / Net_Dir|C:\\work|x / Height|h", "configuration file"),
        ("host localhost / port 8080 / user admin", "configuration file"),
        ("2 1 2 / 3 2 3 4 / 2 4 1 / 2 1 3 / 1 4", "sizes"),
        ("5 4 / 2 1 2 / 3 2 3 4 / 2 4 1 / 2 1 3 / 1 4", "header's counts"),
        ("1 41 49 10 16 / 2 35 17 7 50 / 3 55 45 13 11 / 4 9 70 12 11", "numbers or sizes"),
        ("1 Ann / 2 Bob / 3 Cy / 4 Di", "table of vertices"),
        ("Id,Label,kind / 0,Ann,a / 1,Bob,a / 2,Cy,b / 3,Di,b", "table of vertices"),
        ("Id,Label / Ann,Ann / Bob,Bob / Cy,Cy / Di,Di", "table of vertices"),
        ("T1,milk,bread / T2,milk / T3,eggs,milk,jam", "ids or tags"),
        ("e1 1 2 3 / e2 3 4 / e3 1 4 5 6", "ids or tags"),
        ("c x / s ghtd 2 1 3 2 / b 1 1 2 / b 2 2 3 / 1 2", "tree decomposition"),
        ("2 3 / 1 1 0 / 0 1 1", "matrix of 0s and 1s"),
        ("5 3 / 1 1 0 0 0 / 0 1 1 0 1 / 0 0 0 1 1", "3 × 5 matrix is not square"),
        ("v 1 / v 2 / e 1 2", "labelled vertices"),
        ("#! /bin/sh / make all / make install", "script"),
        ("#!/usr/bin/env sh / a,b / b,c", "script"),
        ("%!PS / newpath / 10 10 moveto / stroke", "script"),
        (" / ".join([f"file{i}.c file{i}.h" for i in range(300)] + [PROSE] * 90), "prose"),
        (
            "name Roman / "
            + " / ".join(f"{c}x 27{i} 0 {c}y" + " z 1" * (i % 2) for i, c in enumerate("abcdefghij")),
            "ids or tags",
        ),
        ("t # 0 / v 0 1 / v 1 1 / e 0 1 1", "collection"),
    ],
    ids=lambda value: value[:30],
)
def test_text_that_is_no_graph_is_refused_by_name(load, text, kind):
    with pytest.raises(FileError) as refusal:
        load(text)
    assert kind in refusal.value.cause
    advice = list_advice(refusal.value.cause)
    for arguments in advice:
        assert load(text, **arguments).m > 0
    assert advice or re.search("(?i)no supported format fits|holds no graph|save each", refusal.value.cause)


@pytest.mark.parametrize(
    "text", [PROSE, "import os / import sys", "c x / p cnf 3 1 / 1 2 0", "0.5 1.25 / 2.75 0.1"]
)
def test_no_format_is_suggested_for_what_is_plainly_no_graph(load, text):
    with pytest.raises(FileError, match=r"[Nn]o supported format fits") as refusal:
        load(text)
    assert list_advice(refusal.value.cause) == []


def test_a_named_format_overrides_the_refusal(load):
    assert load("import os / import sys", format="edgelist").m == 2
    assert load("It is a dark night in the town.", format="hyperedges").dimension == 8
    assert load("1 -2 0 / 2 3 0 / -1 -3 2 0", format="hyperedges").m == 3


@pytest.mark.parametrize(
    ("text", "delimiter"),
    [
        ("milk bread / eggs milk butter jam / bread", " "),
        ("whole milk,rolls/buns / fish & chips,whole milk,tea / tea", ","),
        ("The Lord of the Rings,Gone with the Wind / Gone with the Wind,War and Peace,It", ","),
        ("A. Lee, B. Ray Jr., C. Do / A. Lee, D. van der Berg", ", "),
        ("color=red size=big / color=red size=small shape=round", " "),
        ("a b c / b c d e / a e", " "),
        ("atp(c) adp(c) / adp(c) pi(c) h(e)", " "),
        ("atp(c),adp(c) / adp(c),pi(c)", ","),
        ("of the / in the / to be / it is / is a", " "),
        ("Paris_(city) France / France Europe", " "),
        ("1 2 3 4 5 / 2 3 4 5 6 / 3 4 5 6 7 / 4 5 6 7 8 / 5 6 7 8 9", " "),
        ("1 / 1 2 / 1 2 3", " "),
        ("5 4 / 4 3 / 3 2 / 2 1", " "),
        ("4 3 / 3 2 / 2 1 / 1 0", " "),
        ("10.0.0.1 10.0.0.2 10.0.0.3 / 10.0.0.4 10.0.0.5 10.0.0.6 10.0.0.1", " "),
        ("v197 / v67 v91 v199 v138 / v22 v74 v164 v151 v117 / v23 v122 v82 v52 v81", " "),
        ("5 4 / 1 2 / 2 3 / 3 4 / 1 5", " "),
        ("4 2 / 3 2 / 4 1", " "),
        ("8 4 / 7 4 / 7 3 / 4 3 / 5 2 / 8 1 / 7 1", " "),
        ("3 / 1,3 / 0,3", ","),
        ("4 1 / 3 2 1 0", " "),
        ("1 3 / 2 4 / 4 3 / 3 4 1", " "),
        ("9 3 / 8 3 / 7 3 / 6 3 / 5 3 / 4 2 / 3 2 / 3 1", " "),
        ("4,1 / 3,1 / 1,2", ","),
        ("3 / 1 2 3 / 0 1 2 3 / 0 1 2", " "),
        ("7A 9B / 6A 2B / 5A 1A", " "),
        ("Coke chips / milk chips jam / milk tea / jam tea rice", " "),
        ("0704.0001 0704.0002 / 0705.1234 0706.0003", " "),
    ],
)
def test_a_plain_list_is_not_taken_for_something_else(load, text, delimiter):
    rows = [
        [int(cell) if cell.isdecimal() else cell for cell in row.split(delimiter)]
        for row in text.split(" / ")
    ]
    assert contents(load(text)) == expected(sorted({cell for row in rows for cell in row}), *rows)
