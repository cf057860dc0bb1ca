import random
import unicodedata
from xml.etree import ElementTree

import matplotlib
import pytest
from matplotlib.collections import LineCollection
from matplotlib.text import Text

import rcpsp
from rcpsp import Activity, Calendar, InputError, Project, Resource, Timetable
from rcpsp.report.picture.figure import encoded
from tests.report.plans import AWKWARD_NAMES, awkward, fortnight, result_of, shed


def texts(figure):
    return [text.get_text() for text in figure.findobj(Text)]


def test_the_gantt_chart_has_groups_pieces_and_dates():
    figure = rcpsp.plot(shed(), "gantt", calendar=Calendar("2027-03-01"))
    (axes,) = figure.axes
    assert [text.get_text() for text in axes.texts] == [
        "Ground",
        "   dig Dig",
        "   order Order the door",
        "Shell",
        "   walls",
        "   Trim",
        "      door",
        "done",
    ]
    *_, critical, milestones, _, _ = axes.collections
    assert milestones.get_offsets().tolist() == [[8, 7]]
    boxes = [path.get_extents() for path in critical.get_paths()]
    walls = [(box.x0, box.x1) for box in boxes if box.y0 < 4 < box.y1 and box.height > 0.5]
    assert walls == [(2, 4), (5, 7)]
    assert "8 Mar 2027" in texts(figure)


def test_each_resource_has_its_load_under_its_capacity():
    def by_period(stairs):
        values, edges, _ = stairs.get_data()
        return [values[edges.searchsorted(time, "right") - 1] for time in range(8)]

    crew, cash = rcpsp.plot(shed(), "resources").axes
    assert [*map(by_period, crew.patches)] == [[2, 2, 2, 2, 0, 2, 2, 1], [2, 2, 2, 2, 0, 2, 2, 2]]
    assert [*map(by_period, cash.patches)] == [[40] * 8, [50] * 8]


def test_convergence_runs_to_the_end_of_the_search():
    best, bound = rcpsp.plot(shed(), "convergence").axes[0].lines
    assert best.get_xydata().tolist() == [[0.001, 10], [0.3, 8], [0.5, 8]]
    assert list(bound.get_ydata()) == [7, 7]


@pytest.mark.parametrize(
    ("suffix", "magic"), [(".png", b"\x89PNG"), (".svg", b"<?xml"), (".PDF", b"%PDF")]
)
def test_pictures_are_written_without_changing_matplotlib(tmp_path, suffix, magic):
    before = matplotlib.rcParams.copy()
    rcpsp.write_report(shed(), tmp_path / f"plan{suffix}")
    assert (tmp_path / f"plan{suffix}").read_bytes().startswith(magic)
    assert matplotlib.rcParams.copy().items() == before.items()


def test_names_are_drawn_as_typed():
    figure = rcpsp.plot(awkward(), ["gantt", "resources"])
    assert figure._repr_png_().startswith(b"\x89PNG")  # as mathematics, one name would not draw
    assert set(AWKWARD_NAMES) <= set(texts(figure))


def test_many_unnamed_tasks_share_lines_and_keep_their_ids_apart():
    times = {str(i): (i // 2, i // 2 + 1 + i % 7) for i in range(100)}
    project = Project(activities=[Activity(id, b - a) for id, (a, b) in times.items()])
    figure = rcpsp.plot(result_of(project, **times), "gantt")
    labels = figure.axes[0].texts
    assert {label.get_text() for label in labels} == times.keys()
    boxes = [label.get_window_extent() for label in labels]
    assert all(box.count_overlaps(boxes) == 1 for box in boxes)
    assert figure.get_figheight() < 6


@pytest.mark.parametrize("count", [0, 700])
def test_an_empty_or_a_very_long_project_gives_a_picture_of_usual_size(count):
    project = Project(activities=[Activity(f"t{i}", 1) for i in range(count)])
    figure = rcpsp.plot(result_of(project, **{f"t{i}": (i, i + 1) for i in range(count)}))
    assert figure._repr_png_()
    assert 3 < figure.get_figheight() < 20


def test_unknown_charts_and_suffixes_are_refused(tmp_path):
    with pytest.raises(InputError, match="some of gantt, resources, convergence, not 'pie'"):
        rcpsp.plot(shed(), "pie")
    with pytest.raises(InputError, match=r"plan\.gif: .* \.html, \.png"):
        rcpsp.write_report(shed(), tmp_path / "plan.gif")


def test_a_load_drops_in_a_break_and_the_break_is_shaded():
    crew, pump = rcpsp.plot(fortnight(), "resources").axes
    values, edges, _ = crew.patches[0].get_data()
    assert (values.tolist(), edges.tolist()) == ([1, 0, 1, 0], [0, 5, 7, 9, 14])
    (veil,) = crew.collections
    assert [tuple(path.get_extents().intervalx) for path in veil.get_paths()] == [(5, 7), (12, 14)]
    assert pump.patches[0].get_data()[0].max() == 1


def test_breaks_too_narrow_to_see_leave_no_stripes():
    project = Project(
        [Resource("crew", 2, timetable="w")],
        [Activity(id, 500, {"crew": 1}) for id in "ab"],
        timetables=[Timetable("w", [(0, 5)], repeat=7)],
    )
    (axes,) = rcpsp.plot(result_of(project, a=(0, 698), b=(701, 1401)), "resources").axes
    values, edges, _ = axes.patches[0].get_data()
    assert (values.tolist(), edges.tolist()) == ([1, 0, 1], [0, 698, 701, 1401])
    assert not axes.collections


def test_a_maximum_lag_and_a_due_date_are_drawn():
    figure = rcpsp.plot(fortnight(), "gantt")
    (ties,) = (each for each in figure.axes[0].collections if isinstance(each, LineCollection))
    assert [each.tolist() for each in ties.get_segments()] == [[[3, 0], [3, 1]]]
    assert {"maximum lag", "due"} <= set(texts(figure))


@pytest.mark.filterwarnings("ignore:Glyph")
def test_any_printable_name_is_drawn_as_typed_and_any_other_as_an_escape():
    rng = random.Random(0)
    letters = [*map(chr, range(1, 0x250)), *"\u05d0\u200d\u202e\u2028\u6f22\uffff\U0001f3d7"]
    names = [f"n{i}" + "".join(rng.sample(letters, 8)) for i in range(30)]
    project = Project(activities=[Activity(name, 1) for name in names])
    figure = rcpsp.plot(result_of(project, **dict.fromkeys(names, (0, 1))), "gantt")
    drawn = [text.get_text() for text in figure.axes[0].texts]
    assert [a == b for a, b in zip(names, drawn, strict=True)] == [
        not any(unicodedata.category(x) == "Cc" or x in "\u202e\u2028\uffff" for x in name)
        for name in names
    ]
    assert ElementTree.fromstring(encoded(figure, "svg")) is not None
