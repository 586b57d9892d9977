"""Recognises prose, source code, configuration files and logs, which could all pass for lists of labels.

There is one method: some test picks out the suspicious lines, and the file is refused if they make up a large
enough share. It is applied twice. Before a format is chosen, the test looks at whole lines. Once a list's
columns are known, it looks at the cells that would become vertices.
"""

import re
from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from generators.files.guessing.sample import MAX_TITLE_LINES, SAMPLE_BYTES, SAMPLE_LINES, Sample, share
from generators.files.guessing.sheets import Sheet
from generators.files.io.errors import name_formats, quote
from generators.files.text.cells import Row, is_number
from generators.files.text.document import LINE_PREVIEW_BYTES

CERTAIN_SHARE = 0.75
_SUFFIXES = {
    "source code": ".py .c .cc .cpp .h .hpp .java .js .ts .go .rs .jl .r .m .rb .pl .sh .sql .css .tex .bib",
    "a configuration file": ".ini .cfg .conf .toml .yaml .yml .properties",
    "prose": ".md .rst",
}
_SCRIPT = re.compile(rb"#! ?/|%!PS")
_PREPROCESSOR = re.compile(rb"(?s:.*?)^# ?(include [<\"]|ifndef \w|pragma \w|define \w)", re.MULTILINE)
# Each kind of text, and the patterns of which one is found in a typical line of it.
_KINDS_OF_LINES = {
    "a log": r"^\[?(\d{4}-\d\d-\d\d[ T]|[A-Z][a-z]{2} +\d+ )\d\d:\d\d:\d\d\S* +\S+ +\S*[A-Za-z]"
    r"|^\[?(INFO|WARN|WARNING|ERROR|DEBUG)\b|\[\d\d/\w{3}/\d{4}:",
    "markup": r"^([-=*~_+])\1\1|^\.\. |^:\w+:|</\w+>|/>$|\]\(|^[-*+] +[^\W\d]|^\|.*\|$|\{[{%]",
    "a configuration file": (
        r"^\[[^\[\],]+\]$|^[\w.-]+(\[\w+\])?\s*=(?![=>])[^=]*$|^[A-Za-z_][\w .-]{0,40}:(\s|$)"
    ),
    "source code": (
        r"^(import [\w.]+( as \w+)?$|from [\w.]+ import |(def|class|function|func|fn) \w+ ?[(:{]|[@\\]\w+[({]"
        r"|(SELECT|INSERT|CREATE|FROM|WHERE|RUN|COPY) |(echo|export|cd|sudo|pip|git) \S+ ?[-$/=\"]|/\*|\*)"
        r"|^[^;]*\s[^;]*;$|; ?\}$|[{(\[\\]$|^[})\];]|\):$|\s(=|==|!=|\+=|:=|<-|&&|\|\|)\s"
        r"|\s--?[a-z]|\$[{(A-Za-z]|^[\w.]+\((?!.*\)\s+\S).*\)[;.]?$|\w\([^)]*$|^(end|else|fi|done|return)$"
    ),
}
# Source code is full of assignments and prose has headings, so their own lines count for more in naming the
# kind.
_WEIGHTS = {"source code": 4, "prose": 2}
_QUOTED_OR_ATTRIBUTES = re.compile(r'"[^"]*"|\s\{(\'.*)?\}$')
_SENTENCE_END = re.compile(r"[^\W\dA-Z]{3}[.?!]['\")]?( +[A-Z]|$)")
_FUNCTION_WORDS = frozenset(
    re.findall(
        r"\w+",
        "the of and to in is it that for was with as on are be this by not or from at which an we you have"
        " der die das und ist nicht ein eine zu le la les et est une des que el los las y en del",
    )
)
_DELIMITED_LINE = re.compile(r"\S(\t|[,;|][^\s\d]|[,;|]\d+([,;|.]|$))")
# Cells such as `\n`, `$x;`, `="a"` and `f()`.
_CODE_IN_CELL = re.compile(r"""\\\w|\$[{(A-Za-z]\w*\W|=["'$]|\w\(\)""")
# Cells such as `==`, `--all`, `(a`, `to:`, `@f(` and `<a`.
_PUNCTUATED_CELL = re.compile(r"[!-/:-@\[-`{-~]+$|--?[A-Za-z]|\([^,]*$|.*[:;,]$|[$@!]\w*[(.{]|<\S*[^>]$")


class Suspect(NamedTuple):
    """A line that does not belong in a list.

    It has the kind of text that it suggests, what shows that, and its number.
    """

    kind: str
    evidence: str
    line: int | None


def _refuse_if_common(sample: Sample, suspects: list[Suspect], lines: int, one_in: int, format: str) -> None:
    """Refuse the file if at least one in so many lines is suspect. If it is a list, it has this format."""
    if not suspects or one_in * len(suspects) < lines:
        return
    counts = Counter(suspect.kind for suspect in suspects)
    kind = max(counts, key=lambda kind: counts[kind] * _WEIGHTS.get(kind, 1))
    first = next(suspect for suspect in suspects if suspect.kind == kind)
    cause = f"this looks like {kind}, not a graph: {first.evidence}"
    # If nearly every line is suspect, then no reading as a list is plausible.
    is_certain = len(suspects) >= CERTAIN_SHARE * lines
    remedies = [] if is_certain else name_formats(format)
    sample.doubt(cause, remedies, first.line, "each line does list the vertices of an edge")


def _is_sentence(text: str) -> bool:
    words = text.split()
    function_words = _FUNCTION_WORDS.intersection(word.casefold() for word in words)
    is_worded_as_one = len(function_words) > 1 or _SENTENCE_END.search(text) is not None
    return "。" in text or (len(words) > 3 and is_worded_as_one)


def _classify_line(text: str) -> str | None:
    bare = _QUOTED_OR_ATTRIBUTES.sub("x", text)
    for kind, pattern in _KINDS_OF_LINES.items():
        if re.search(pattern, bare):
            return kind
    return "prose" if _is_sentence(bare) else None


def _find_suspect_lines(texts: list[str], numbers: list[int] | None) -> list[Suspect]:
    suspects = []
    for index, text in enumerate(texts):
        kind = _classify_line(text)
        if kind:
            suspects.append(Suspect(kind, quote(text), numbers[index] if numbers else None))
    # A single line among others may be a title.
    return suspects if len(suspects) >= min(2, len(texts)) else []


def _find_changes_of_indent(sample: Sample) -> list[Suspect]:
    """Find the lines of words whose indent differs from the one before, unless columns are aligned."""
    lines = [line for line in sample.head if not line.text[0].isdigit()]
    lengths = {line.stop - line.start for line in lines[:-1]}
    if len(lengths) < 2:
        return []
    indents = [sample.document.data.find(line.text[0].encode(), line.start) - line.start for line in lines]
    suspects = []
    for line, (before, indent) in zip(lines[1:], pairwise(indents), strict=True):
        if abs(indent - before) > 1:
            suspects.append(Suspect("source code or an outline", "its indents vary", line.number))
    return suspects if len(suspects) > 1 else []


def _is_table(texts: list[str]) -> bool:
    """Tell whether the lines are numbers below a few titles, or cells between delimiters."""
    is_numeric = [all(map(is_number, re.split(r"[\s,;|]+", text)[:2])) for text in texts]
    if any(is_numeric):
        titles = is_numeric.index(True)
        if titles <= MAX_TITLE_LINES and all(is_numeric[titles:]):
            return True
    return not texts or share(_DELIMITED_LINE.search, texts) >= 0.7


def _is_verse(sample: Sample) -> bool:
    """Recognise prose whose lines are too short to be sentences, by how many function words it has."""
    words = re.findall(r"\w+", sample.opening.casefold())
    function_words = [word for word in words if word in _FUNCTION_WORDS]
    return len(set(function_words)) > 3 and 6 * len(function_words) > len(words) > 3 * len(sample.head)


def refuse_other_text(sample: Sample) -> None:
    """Refuse a text whose lines are those of prose, source code, a configuration file or a log."""
    document, head = sample.document, sample.head
    texts = [line.text for line in head]
    if _SCRIPT.match(document.data):
        raise sample.refusal("this is the source code of a script, by its first line", line=1)
    has_braces = "{" in re.sub(r"\{['\"}].*", "", sample.opening)  # NetworkX's attributes do not count.
    if texts and _is_table(texts) and not has_braces:
        return
    if _PREPROCESSOR.match(document.data, 0, SAMPLE_BYTES):
        raise sample.refusal("this looks like source code, not a graph")
    for kind, suffixes in _SUFFIXES.items():
        if document.name.suffix in suffixes.split():
            raise sample.refusal(f"this looks like {kind}, not a graph, by its extension")

    format = "edgelist" if all(len(text.split()) == 2 for text in texts) else "hyperedges"
    _refuse_if_common(
        sample, _find_suspect_lines(texts, [line.number for line in head]), len(head), 4, format
    )
    ending = [text[:LINE_PREVIEW_BYTES] for text in sample.tail]
    if len(head) == SAMPLE_LINES and not _is_table(ending):
        _refuse_if_common(sample, _find_suspect_lines(ending, None), len(ending), 4, "hyperedges")
    _refuse_if_common(sample, _find_changes_of_indent(sample), len(head) + 1, 8, format)
    if _is_verse(sample):
        raise sample.refusal("this looks like prose, not a graph")


def _is_fragment(cell: str, is_alone: bool, is_delimited: bool) -> bool:
    """Tell whether a cell is a piece of a sentence or statement, such as `f(x,` or `to:`."""
    is_unbalanced = any(cell.count(left) != cell.count(right) for left, right in ("()", "[]", "{}"))
    if is_unbalanced or _CODE_IN_CELL.search(cell):
        return True
    if is_delimited:
        return is_alone and (cell.count(" ") > 3 or ": " in f"{cell} ")
    return " " not in cell and _PUNCTUATED_CELL.match(cell) is not None


def refuse_fragments(sample: Sample, sheet: Sheet, rows: list[Row], format: str) -> None:
    """Refuse a list whose would-be vertices, the cells of `rows`, are pieces of sentences or statements."""
    is_delimited = sheet.plan.separator is not None
    suspects = []
    for number, row in zip(sheet.body.numbers, rows, strict=False):
        fragments = [cell for cell in row if _is_fragment(cell, len(row) == 1, is_delimited)]
        if fragments:
            evidence = f"{quote(fragments[-1])} is no vertex"
            suspects.append(Suspect("prose, a configuration file or source code", evidence, int(number)))
    # Rows of one length are themselves a sign of a table, so more evidence is needed against them.
    _refuse_if_common(sample, suspects, len(rows), 6 if sheet.body.width else 20, format)
