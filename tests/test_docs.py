"""The examples of the manual and of the docstrings all run, and the manual's links and paths exist.

A page's `python` and `pycon` blocks share one namespace and one empty folder. A block whose first line
is `# name.py` is also saved there under that name.
"""

import doctest
import importlib
import re
import sys
from pathlib import Path
from textwrap import dedent
from types import ModuleType

import pytest

ROOT = Path(__file__).parents[1]
BLOCK = re.compile(r"^ *```(python|pycon)\n(.*?)^ *```$", re.MULTILINE | re.DOTALL)
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
MANUAL = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(ROOT.glob("docs/**/*.md"))]
PAGES = [page for page in MANUAL if BLOCK.search(page.read_text("utf-8"))]
MODULES = [
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for package in ("algorithms", "generators", "harness")
    for path in sorted((ROOT / package).rglob("*.py"))
    if ">>> " in path.read_text("utf-8")
]


@pytest.fixture
def run_page(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    module = ModuleType("page")
    monkeypatch.setitem(sys.modules, "page", module)  # dataclasses look their module up

    def run_page(text, name):
        for block in BLOCK.finditer(text):
            code, line = dedent(block[2]), text.count("\n", 0, block.start(2))
            if saved := re.match(r"# (\w+\.py)\n", code):
                Path(saved[1]).write_text(code, "utf-8")
                importlib.invalidate_caches()
            if block[1] == "python":
                exec(compile("\n" * line + code, name, "exec"), vars(module))
                continue
            test = doctest.DocTestParser().get_doctest(code, {}, name, name, line)
            test.globs = vars(module)
            assert (
                not doctest.DocTestRunner(verbose=False, optionflags=FLAGS)
                .run(test, clear_globs=False)
                .failed
            )

    yield run_page
    for path in tmp_path.glob("*.py"):
        sys.modules.pop(path.stem, None)


@pytest.mark.filterwarnings("ignore:Note. conversions to backend graphs")
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_pages_examples_run(run_page, page):
    run_page(page.read_text("utf-8"), str(page))


def test_a_wrong_example_fails(run_page):
    page = "```python\n# mine.py\nx = 2\n```\n```pycon\n>>> import mine\n>>> mine.x + x\n{}\n```\n"
    run_page(page.format(4), "right")
    with pytest.raises(AssertionError):
        run_page(page.format(5), "wrong")


@pytest.mark.parametrize("name", MODULES)
def test_a_modules_doctests_run(name):
    results = doctest.testmod(importlib.import_module(name), verbose=False, optionflags=FLAGS)
    assert results.attempted > 0
    assert results.failed == 0


@pytest.mark.parametrize("page", MANUAL, ids=lambda page: page.name)
def test_a_pages_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE) if anchor else [""]
        assert anchor in [re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings], path


def find_missing_paths(text):
    """Find the paths in backticks that the project lacks. A path with NAME in capitals is a pattern."""
    paths = re.findall(r"`([\w.-]+/[\w./-]*|[\w-]+\.(?:py|md|toml|txt|yaml))[` ]", text)
    assert paths
    folders_or_files = [re.sub(r"[^/]*(NAME|COMMIT).*", "", path) for path in paths]
    return [path for path in folders_or_files if not (ROOT / path).exists()]


@pytest.mark.parametrize("page", ["CONTRIBUTING.md", "docs/architecture.md"])
def test_the_files_that_a_guide_to_the_code_names_exist(page):
    # The folder .venv is only there after `make` has run.
    text = (ROOT / page).read_text("utf-8").replace("`.venv/", "")
    assert find_missing_paths(text) == []


def test_a_missing_path_is_found():
    text = "`harness/cli.py`, `harness/gone.py`, `cli.py`, `.ci/gone now`, `conf/NAME.yaml`, `gone/NAME.py`"
    assert find_missing_paths(text) == ["harness/gone.py", "cli.py", ".ci/gone", "gone/"]
