"""The sweeps and studies that the manual shows are accepted, with all their keys, plots, tables and claims.

Many of them are too large to run here, or need a cluster, so they are checked as a sweep checks them before
its first run. tests/test_tutorial.py runs those of the tutorial to the end.
"""

import re
import shlex

import pytest

from harness.config.arguments import parse_arguments
from harness.config.planning import plan_jobs
from harness.config.request import read_request
from harness.worker import Runner
from tests.harness.config.test_study_file import jobs_of
from tests.programs import PROJECT

MANUAL = "\n".join(
    page.read_text("utf-8") for page in [PROJECT / "README.md", *sorted(PROJECT.glob("docs/*.md"))]
)
SWEEPS = re.findall(r"^python -m harness (\S*=.*)", MANUAL.replace("\\\n", " "), re.MULTILINE)
STUDIES = re.findall(r"^```yaml\n(# [^\n]*\.yaml\n.*?)^```$", MANUAL, re.MULTILINE | re.DOTALL)


@pytest.fixture(autouse=True)
def folder_with_the_manuals_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(PROJECT / "examples")
    (tmp_path / "instances").mkdir()
    (tmp_path / "instances/one.hgr").write_text("1 3\n1 2 3\n")
    (tmp_path / "k.kin0").write_text("FID1 ID1 FID2 ID2 Kinship\nF1 ann F2 bob 0.25\n")
    (tmp_path / "everyone.txt").write_text("ann\nbob\ncy\n")


def test_the_manual_has_such_examples():
    assert len(SWEEPS) >= 10
    assert len(STUDIES) >= 4


@pytest.mark.parametrize("line", SWEEPS, ids=lambda line: line[:50])
def test_a_sweep_is_accepted(line):
    request = read_request(parse_arguments(shlex.split(line, comments=True)), None)
    assert any(jobs for _, jobs in plan_jobs(request, Runner().plan))


@pytest.mark.parametrize("text", STUDIES, ids=lambda text: text.split("\n")[0])
def test_a_study_is_accepted(text, tmp_path):
    (tmp_path / "study.yaml").write_text(text)
    assert jobs_of(tmp_path / "study.yaml")
