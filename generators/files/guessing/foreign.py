"""Recognises the formats that we do not read, so that the error can say what the file is."""

import re

from generators.files.guessing.sample import SAMPLE_BYTES, Sample

_REAL = r"[ \t]+[-+]?\d*\.\d+(?:[eE][-+]?\d+)?"
_UNREAD = ", which is not supported: save it as GraphML or as an edge list"
# Each pattern is matched at the start of the lines that are no comments.
_OTHER_FORMATS = {
    r"version https://git-lfs": "a Git LFS pointer, not the data: fetch it with `git lfs pull`",
    r"(?i)<!doctype html|<html": "a web page, not the data: download the raw file",
    r"DGS00\d": f"a GraphStream file{_UNREAD}",
    r"LEDA\.GRAPH": f"a LEDA file{_UNREAD}",
    r"\(tlp ": f"a Tulip file{_UNREAD}",
    r"(?i)nodedef>": f"a GDF file{_UNREAD}",
    r"(?i)dl[\s,]+n[rc]?\s*=?\s*\d|dl\n": f"a UCINET DL file{_UNREAD}",
    r"(?i)33D32945|section (comment|graph)\n": f"a SteinLib file{_UNREAD}",
    r"N=\d+\n[01]:": f"an adjacency list of the Edge Addition Planarity Suite{_UNREAD}",
    r"0 HEAD\n1 ": f"a GEDCOM file{_UNREAD}",
    r">>digraph6<<|&[?-~]+$": f"a digraph6 file{_UNREAD}",
    r"(.*\n){2}[rcpiRCPI][suhzrSUHZR][aeAE] {8,}\d": "a Harwell-Boeing file: use the Matrix Market form",
}
# These files hold no single graph. They would pass for lists, if they were not recognised.
_NO_GRAPHS = {
    r"(c\b.*\n)*p\s+(w?cnf|sat)\b": "a CNF formula",
    r"(c\b.*\n)*(?=(?s:.*)-\d)((-?[1-9]\d*[ \t]+)+0(\n|$)){3,}$": "a CNF formula without its header",
    r"([bcw]\b.*\n)*s [fg]?h?td \d+ \d+": "a tree decomposition",
    r"([A-Z_]+\s*:.*\n)*(DIMENSION|EDGE_WEIGHT_TYPE)\s*:": "a TSPLIB file of coordinates or distances",
    r".*\nVEHICLE\nNUMBER": "a routing instance with coordinates",
    rf"\d+\n(.*\n)?[A-Z][a-z]?({_REAL}){{3}}": "an XYZ file of atoms' coordinates",
    r"(.*\n){0,3}[\d ]+V[23]000\n": "a molfile of atoms' coordinates",
    rf"(.*\n)*(ATOM|HETATM) +\d+ .*({_REAL}){{3}}": "a PDB file of atoms' coordinates",
    rf"C?OFF\s+\d+ \d+|ply\nformat |(.*\n){{0,5}}(v({_REAL}){{3}}\n){{2}}": "a mesh with coordinates",
    r"t # -?\d+.*\nv \d": "a collection of graphs in gSpan's format",
    r"(t \d+ \d+\n)?((v \d+ \S+.*\n){2}|(v \d+\n)+e \d+ \d)": "a list of labelled vertices and edges",
    r"(?i)@relation\b": "an ARFF table",
    r">.*\n[A-Z*-]{20,}(\n|$)": "a FASTA file of sequences",
    r"NAME\b.*\nROWS\n|(?i:(\\.*\n)*(min|max)imize\b(?s:.*)\nsubject to)": "a linear program",
    r"([-+]?[\d.,]+( +\d+:[-+\d.eE]+)+(\n|$)){2}": "a LIBSVM table of features",
}
# The Trivial Graph Format has its numbered nodes, a line with # alone, and then its edges.
_TGF_NODES = re.compile(rb"(\d+( .*)?\n)+#\n\d+ \d")
_TGF_FIRST_NODE = re.compile(r"\d+( [^\W\d].*)?\n")


def _find_kind(patterns: dict[str, str], text: str) -> str | None:
    for pattern, kind in patterns.items():
        if re.match(pattern, text):
            return kind
    return None


def refuse_other_formats(sample: Sample) -> None:
    """Refuse a file that carries the mark of a format that we do not read."""
    document, opening = sample.document, sample.opening
    kind = _find_kind(_OTHER_FORMATS, opening)
    if kind:
        raise document.error(f"this is {kind}")
    kind = _find_kind(_NO_GRAPHS, opening)
    if kind:
        raise sample.refusal(f"this is {kind}")
    looks_like_tgf = _TGF_NODES.match(document.data[:SAMPLE_BYTES]) and _TGF_FIRST_NODE.match(opening)
    if document.name.suffix == ".tgf" or looks_like_tgf:
        raise document.error(f"this is a Trivial Graph Format file{_UNREAD}")
