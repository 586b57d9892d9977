"""Writes the benchmark's results as Markdown, and puts them into a page."""

import os
import re
from collections import defaultdict
from collections.abc import Iterator
from importlib.metadata import version
from statistics import median

from harness.analysis.text import number_text
from harness.benchmark.racing import PEER_PACKAGES, Race, SuiteRaces, absent_peers
from harness.benchmark.suites import Contender, Ratio, Suite
from harness.sweep.machine import machine_columns
from mis_support.errors import InputError

BEGIN = "<!-- bench:begin -->"
END = "<!-- bench:end -->"


def markdown(results: SuiteRaces, *, with_times: bool = True) -> str:
    """Describe the hardware and what was left out, and then give each suite's ratios and times."""
    paragraphs = [describe_hardware(), *_list_notes(results)]
    for suite, races in results:
        races_on = defaultdict(list)  # For each instance, its race in each benchmark.
        for race in races:
            races_on[race.name].append(race)
        paragraphs.append(f"### {suite.title}")
        paragraphs.append(" ".join(_describe_instance(suite, repeats[0]) for repeats in races_on.values()))
        paragraphs.append(_ratio_table(suite, races_on))
        if with_times:
            paragraphs.append(_time_table(suite, races_on, first=races[0]))
    return "\n\n".join(paragraphs)


def replace_results(page: str, section: str, markers: tuple[str, str] = (BEGIN, END)) -> str:
    """Return the page with the section in place of whatever stood between its two markers."""
    begin, end = markers
    before, _, rest = page.partition(begin)
    _, found, after = rest.partition(end)
    if not found:
        raise InputError(f"the page needs the lines {begin} and {end} around the results")
    return f"{before}{begin}\n{section}\n{end}{after}"


def describe_hardware() -> str:
    """Name the machine, and the versions of the packages that decide the times."""
    machine = machine_columns()
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    system, *_, architecture = machine["platform"].split()
    peers = [name for name in PEER_PACKAGES if name not in absent_peers()]
    versions = ", ".join(f"{name} {version(name)}" for name in ["numpy", "numba", *peers])
    return escape(
        f"Measured on {machine['cpu']}, {machine['cores']} cores, {memory:.0f} GiB, {system} {architecture}, "
        f"with Python {machine['python_version']}, {versions}."
    )


def _list_notes(results: SuiteRaces) -> Iterator[str]:
    for package in absent_peers():
        yield f"{package} is left out, since it is not installed; `pip install '.[peers]'` adds it."
    if not any(contender.code == "external" for suite, _ in results for contender in suite.contenders):
        yield "PBBS is left out, since no program was given with `--pbbs`."
    for _, races in results:
        for race in races:
            for contender, reasons in race.failures.items():
                yield escape(
                    f"{contender} failed on {race.name} in {len(reasons)} of {contender.runs} runs "
                    f"with threads={contender.keys['threads']}, which are not counted: {reasons[0]}"
                )


def _describe_instance(suite: Suite, race: Race) -> str:
    text = f"{race.name[0].upper()}{race.name[1:]}: n = {race.n:,}, m = {race.m:,}"
    if race.name in suite.without_targets:
        return f"{text}, where the general targets do not apply."
    return f"{text}."


def _ratio_table(suite: Suite, races_on: dict[str, list[Race]]) -> str:
    rows = []
    for name, ratio in suite.ratios.items():
        cells = [_ratio_cell(suite, repeats, ratio) for repeats in races_on.values()]
        rows.append([name, _target_cell(ratio), *cells])
    return write_table(["ratio of times", "target", *races_on], rows, text_columns=2)


def _target_cell(ratio: Ratio) -> str:
    limits = ratio.at_least or ratio.at_most
    if not limits:
        return ""
    target = f"{'≥' if ratio.at_least else '≤'} {limits[0]:g}"
    return f"{target}, aim {limits[1]:g}" if len(limits) > 1 else target


def _ratio_cell(suite: Suite, repeats: list[Race], ratio: Ratio) -> str:
    """Give the ratio's range over the benchmarks, and say how many of them fall short of the target."""
    instance = repeats[0].name
    values = [value for value in (race.value(ratio) for race in repeats) if value]
    if not values or ratio.only not in (None, instance):
        return "–"
    least, most = number_text(min(values)), number_text(max(values))
    text = f"{least}×" if least == most else f"{least}–{most}×"

    # A target for one instance holds there even if the general ones do not. Resizing lifts all targets.
    is_resized = len(suite.without_targets) > 1
    has_target = instance not in suite.without_targets or (ratio.only is not None and not is_resized)
    misses = sum(ratio.misses(value) for value in values)
    if not has_target or misses == 0:
        return text
    return f"{text} (missed)" if misses == len(values) else f"{text} ({misses} missed)"


def _time_table(suite: Suite, races_on: dict[str, list[Race]], first: Race) -> str:
    rows = []
    for contender in suite.contenders:
        if contender in first.seconds or contender in first.failures:  # Otherwise it is not installed.
            cells = [_time_cell(repeats, contender) for repeats in races_on.values()]
            rows.append([escape(contender), str(contender.keys["threads"]), str(contender.runs), *cells])
    return write_table(["median in ms", "threads", "runs", *races_on], rows, text_columns=1)


def _time_cell(repeats: list[Race], contender: Contender) -> str:
    times = [seconds for race in repeats for seconds in race.seconds.get(contender, [])]
    return number_text(1000 * median(times)) if times else "failed"


def write_table(header: list[str], rows: list[list[str]], text_columns: int) -> str:
    """Write a table whose first columns hold text. The others hold numbers, and are aligned to the right."""
    rule = ["---" if column < text_columns else "---:" for column in range(len(header))]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in [header, rule, *rows])


def escape(text: object) -> str:
    """Keep the user's text, such as a program's name or its error message, from becoming markup."""
    one_line = " ".join(str(text).split())
    return re.sub(r"[\\`*<>\[\]|&]", r"\\\g<0>", one_line)
