"""A result as one HTML page that needs no network, and no library to make.

Everything on the time axis is placed in per cent, so zooming only widens one element.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from html import escape
from importlib.resources import files

from rcpsp.model import Result
from rcpsp.report.outline import Row
from rcpsp.report.steps import Span
from rcpsp.report.summary import Fact, headline, outcome, summary
from rcpsp.report.text import number, printable
from rcpsp.report.usage import Task
from rcpsp.report.view import CHARTS, COLOURS, KEY, Profile, View

_ZOOMS = (1, 2, 4, 8, 16, 32, 64)
_TICKS = 9
_MOST_ROWS_IN_NOTEBOOK = 2_000
_POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'"


def page(view: View, charts: Collection[str]) -> str:
    colours = "".join(f"--{kind}:{colour};" for kind, colour in COLOURS.items())
    return "\n".join(
        [
            '<!DOCTYPE html><html lang="en"><head><meta charset="utf-8">',
            f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            f"<title>Schedule: {headline(view)}</title>",
            f"<style>:root{{{colours}}}\n{_asset('page.css')}</style></head><body>",
            f"<h1>{headline(view)}</h1>",
            _facts(summary(view)),
            *(_timeline(view, charts) if {"gantt", "resources"} & {*charts} else ()),
            *(_convergence(view) if "convergence" in charts else ()),
            '<div id="tip" role="tooltip" hidden></div>',
            f"<script>{_asset('page.js')}</script></body></html>\n",
        ]
    )


def notebook_html(result: Result) -> str:
    """The page in a frame, which keeps its styles and script apart from the notebook's."""
    if result.schedule is None:
        return _facts(outcome(result))
    view = View(result)
    if len(view.rows) > _MOST_ROWS_IN_NOTEBOOK:
        return _facts(summary(view))
    return (
        '<iframe title="Schedule" sandbox="allow-scripts" style="width:100%;height:640px;border:0" '
        f'srcdoc="{escape(page(view, CHARTS))}"></iframe>'
    )


def _asset(name: str) -> str:
    return files("rcpsp.report.page").joinpath(name).read_text(encoding="utf-8")


def _text(text: str) -> str:
    return escape(printable(text))


def _facts(facts: Iterable[Fact]) -> str:
    rows = (f'<tr><th scope="row">{name}</th><td>{_text(text)}</td></tr>' for name, text in facts)
    return f"<table>{''.join(rows)}</table>"


def _tip(*lines: str) -> str:
    return f'data-tip="{"&#10;".join(map(_text, lines))}"'


def _at(view: View, start: int, end: int | None = None) -> str:
    width = "" if end is None else f";width:{100 * (end - start) / view.end:.6g}%"
    return f'style="left:{100 * start / view.end:.6g}%{width}"'


def _when(view: View, start: int, finish: int) -> str:
    return " to ".join(dict.fromkeys(view.scale.ends(start, finish)))


def _row(kind: str, name: str, track: Iterable[str]) -> str:
    return f'<div class="row {kind}">{name}<div class="track">{"".join(track)}</div></div>'


def _timeline(view: View, charts: Collection[str]) -> Iterator[str]:
    yield '<div class="tools"><button id="zoom-out" aria-label="Zoom out">&minus;</button>'
    yield '<button id="zoom-in" aria-label="Zoom in">+</button><span>or Ctrl and the wheel</span>'
    if view.explanation and "gantt" in charts:
        yield from (f'<span><i class="{kind}"></i>{text}</span>' for kind, text in KEY.items())
    yield '</div><div id="timeline" tabindex="0"><div id="sheet">'
    unit = "" if view.scale.calendar else f"{view.scale.unit}s"
    yield _row("axis", f'<div class="name">{unit}</div>', _ticks(view))
    if "gantt" in charts:
        yield from (_gantt_row(view, row) for row in view.rows)
    if "resources" in charts and view.profiles:
        yield _row("heading section", f'<div class="name">{view.profiles_title}</div>', ())
        yield from (_profile_row(view, profile) for profile in view.profiles)
    yield "</div></div>"


def _ticks(view: View) -> Iterator[str]:
    """One set for each zoom, of which the script shows one."""
    for zoom in _ZOOMS:
        yield f'<div data-zoom="{zoom}"{"" if zoom == 1 else " hidden"}>'
        for time, text in view.scale.ticks(view.end, _TICKS * zoom):
            yield f"<span {_at(view, time)}>{text}</span>"
        yield "</div>"


def _gantt_row(view: View, row: Row) -> str:
    when = _when(view, row.start, row.finish)
    tip = _tip(row.label, when, *(_details(view, row.task) if row.task else ()))
    name = f'<div class="name" style="--depth:{row.depth}" {tip}>{_text(row.label)}</div>'
    if row.task:
        return _row("activity", name, _bars(view, row.task))
    return _row("heading", name, [f'<i class="group" {_at(view, row.start, row.finish)}></i>'])


def _details(view: View, task: Task) -> Iterator[str]:
    length, placement = view.scale.length, task.placement
    split = f", in {len(placement.pieces)} pieces" if len(placement.pieces) > 1 else ""
    yield f"Duration: {length(task.duration)}{split}" if task.duration else "Milestone"
    if task.activity.modes:
        yield f"Mode: {placement.mode}"
    if uses := task.demands | task.costs:
        yield "Uses: " + ", ".join(f"{name} {number(amount)}" for name, amount in uses.items())
    if links := task.activity.after:
        yield "After: " + ", ".join(x.id for x in links[:12]) + (", ..." if links[12:] else "")
    if moved := view.moved(task):
        yield f"Moved: {length(moved)} later"
    if (slack := view.slack(task)) is not None:
        yield f"Slack: {length(slack) if slack else 'none'}"


def _bars(view: View, task: Task) -> Iterator[str]:
    kind, start, finish = view.kind(task), task.placement.start, task.placement.finish
    if slack := view.slack(task):
        yield f'<i class="slack" {_at(view, finish, min(finish + slack, view.end))}></i>'
    if moved := view.moved(task):
        yield f'<i class="unlimited" {_at(view, start - moved)}></i>'
    if not task.duration:
        yield f'<i class="{kind} milestone" {_at(view, start)}></i>'
        return
    if len(task.placement.pieces) > 1:
        yield f'<i class="{kind} pause" {_at(view, start, finish)}></i>'
    for piece in task.placement.pieces:
        yield f'<i class="{kind} bar" {_at(view, *piece)}></i>'


def _profile_row(view: View, profile: Profile) -> str:
    name, top = profile.resource.id, 1.1 * profile.peak or 1
    note = f"{profile.note}; capacity {number(profile.resource.capacity)}"

    def steps(spans: Sequence[Span]) -> str:
        return "".join(f"V{1 - value / top:.4f}H{end / view.end:.6f}" for _, end, value in spans)

    track = [
        '<svg viewBox="0 0 1 1" preserveAspectRatio="none">',
        f'<path class="load" d="M0 1{steps(profile.load)}V1Z"/>',
        f'<path class="limit" d="M0 {steps(profile.capacity)[1:]}"/></svg>',
    ]
    for start, end, load in profile.load:
        tip = _tip(name, _when(view, start, end), f"Load: {number(load)}")
        track.append(f"<b {_at(view, start, end)} {tip}></b>")
    heading = f'<div class="name" {_tip(name, note)}>{_text(name)}<small>{note}</small></div>'
    return _row("profile", heading, track)


def _convergence(view: View) -> Iterator[str]:
    points, bound = view.convergence(), view.result.lower_bound
    (_, worst), (runtime, best) = points[0], points[-1]

    def x(seconds: float) -> float:
        return round(90 + 690 * seconds / (runtime or 1), 1)

    def y(makespan: int) -> float:
        return round(170 - 150 * (makespan - bound) / (worst - bound or 1), 1)

    steps = "".join(f"H{x(seconds)}V{y(makespan)}" for seconds, makespan in points)
    yield '<h2>Convergence</h2><svg id="convergence" viewBox="0 0 800 215">'
    yield '<path class="frame" d="M90 8V185H780"/><path class="limit" d="M90 170H780"/>'
    yield f'<path class="best" d="M{x(points[0][0])} {y(worst)}{steps}"/>'
    for seconds, makespan in points[:-1]:
        tip = _tip(f"Makespan {makespan:,}", f"after {seconds:.3g} s")
        yield f'<circle cx="{x(seconds)}" cy="{y(makespan)}" r="3.5" {tip}/>'
    for makespan in {bound, worst}:
        yield f'<text x="84" y="{y(makespan) + 4}">{makespan:,}</text>'
    yield f'<text x="780" y="{y(best) - 6}">best found: {best:,}</text>'
    yield '<text x="780" y="182">lower bound</text><text x="94" y="202">0</text>'
    yield f'<text x="780" y="202">{runtime:.3g} s</text></svg>'
