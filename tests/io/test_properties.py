"""What is written reads back equal, and a damaged file gives a project or an InputError."""

import io
import random
import tarfile
import zipfile
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rcpsp
from rcpsp import Activity, Link, Mode, Project, Resource, Schedule, Timetable, Window
from rcpsp.io import RESULT_SUFFIXES, parse
from rcpsp.io.benchmarks.sets import open_set
from tests.io.helpers import FIXTURES, HOUSE, MARCH, result_of

pytestmark = pytest.mark.filterwarnings("ignore::rcpsp.InputWarning")

AWKWARD = [
    *("1", "2", "01", "3.0", "1.2", "1,2", "1SS", "FS1", "1-2", "a", "A", "a SS", " a", "a\nb"),
    *("=1+1", "'=1", "'", '"', '"a"', "a;b", "a[2]", "a > b", "-", "none", "#N/A", "<b>x</b>"),
    *("Total", "Capacity", "Name", "Duration", "Resource", "2027-03-01", "_x000D_", "jobs (incl"),
    *("_x0041_", "a_x000D_", "Due", "Weight", "Timetable", "Work", "a@a", "1AA", "1FS..2", "0"),
    *("keine", "Summe", "Crew x2", "(a)", "[a]", "'a'", "\uff11", "a\uff0cb", "2-3", "Start"),
]
texts = st.sampled_from(AWKWARD) | st.text(
    st.characters(exclude_categories=["Cc", "Cs", "Cn"]), max_size=5
)
ids = texts.filter(str.strip)
times = st.integers(0, 9) | st.sampled_from([46_455, 20_270_301, 10**12])
amounts = st.integers(0, 9) | st.sampled_from([0.1, 1.125, 1e-7, 0.1 + 0.2, 1200, 10**15])


def some(names):
    return st.sampled_from(names) if names else st.nothing()


def demands_on(names, values=amounts):
    return st.dictionaries(some(names), values, max_size=min(len(names), 3))


@st.composite
def timetables(draw, name):
    spans = st.lists(st.tuples(st.integers(0, 3), st.integers(4, 7)), max_size=2)
    work = draw(st.none() | spans)
    repeat = None if work is None else draw(st.sampled_from([None, 7, 46_455]))
    return Timetable(name, work, repeat=repeat, off=draw(spans), extra=draw(spans))


@st.composite
def links(draw, earlier, timetable):
    lag, span = draw(st.none() | st.integers(-2, 2)), draw(st.none() | st.integers(0, 2))
    most = (span or 0) - 1 if lag is None else None if span is None else lag + span
    kind = draw(st.sampled_from(["FS", "SS", "FF", "SF"]))
    return Link(draw(some(earlier)), kind, lag, max_lag=most, timetable=draw(timetable))


@st.composite
def resources(draw, name, timetable):
    edges = sorted(draw(st.sets(times, max_size=4)))
    windows = [Window(a, b, draw(amounts)) for a, b in zip(edges[::2], edges[1::2], strict=False)]
    works = draw(timetable)
    renewable = bool(windows or works) or draw(st.booleans())
    return Resource(name, draw(amounts), renewable, windows, timetable=works)


@st.composite
def ways(draw, names):
    kind = draw(st.sampled_from(["plain", "modes", "range"]))
    if kind == "modes":
        modes = st.lists(st.builds(Mode, times, demands_on(names)), min_size=1, max_size=3)
        return {"modes": draw(modes)}
    if kind == "plain":
        return {"duration": draw(times), "demands": draw(demands_on(names))}
    duration = sorted(draw(st.tuples(st.integers(1, 9), st.integers(1, 9))))
    return {"duration": duration, "work": draw(demands_on(names))}


@st.composite
def any_projects(draw):
    names = draw(st.lists(ids, unique=True, max_size=3))
    order = draw(st.lists(ids, unique=True, max_size=5))
    calendars = draw(st.lists(ids, unique=True, max_size=2))
    timetable = st.sampled_from([None, *calendars])
    activities = []
    for position, id in enumerate(order):
        after = links(order[:position], timetable) if position else st.nothing()
        activity = Activity(
            id,
            **draw(ways(names)),
            after=draw(st.lists(after, unique=True, max_size=min(position, 3))),
            name=draw(st.none() | texts),
            preemptive=draw(st.booleans()),
            release=draw(times),
            deadline=draw(st.none() | times),
            fixed_start=draw(st.none() | times),
            group=draw(st.lists(texts, max_size=2)),
            timetable=draw(timetable),
            due=draw(st.none() | times),
            weight=draw(amounts),
        )
        activities.append(activity)
    return Project(
        [draw(resources(name, timetable)) for name in names],
        draw(st.permutations(activities)),
        periods_per_day=draw(st.sampled_from([1, 1, 8, 480])),
        timetables=[draw(timetables(name)) for name in calendars],
    )


@st.composite
def numbered_projects(draw, multi_mode):
    pool = [Resource(f"R{i + 1}", draw(times)) for i in range(draw(st.integers(0, 3)))]
    pool += [Resource("N1", draw(times), False)] if multi_mode and draw(st.booleans()) else []
    mode = st.tuples(times, demands_on([r.id for r in pool], st.integers(1, 10**15)))
    activities = []
    for number in range(1, draw(st.integers(0, 6)) + 1):
        modes = draw(st.lists(mode, min_size=1, max_size=3 if multi_mode else 1))
        after = [each for each in range(1, number) if draw(st.booleans())]
        if len(modes) == 1:
            activities.append(Activity(number, *modes[0], after=after))
        else:
            activities.append(Activity(number, modes=[Mode(*m) for m in modes], after=after))
    return Project(pool, activities)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("properties")


@pytest.mark.parametrize("format", ["json", "csv", "tsv", "xlsx", "psplib", "mmlib", "patterson"])
@settings(max_examples=40)
@given(data=st.data())
def test_a_written_project_reads_back_equal(folder, format, data):
    numbered = format in ("psplib", "mmlib", "patterson")
    project = data.draw(numbered_projects(format != "patterson") if numbered else any_projects())
    rcpsp.write(project, folder / "project", format=format)
    assert rcpsp.read(folder / "project") == project


@pytest.mark.parametrize("format", ["csv", "xlsx"])
def test_awkward_text_reads_back_in_every_place(folder, format):
    activities = [
        Activity(
            text,
            1,
            {text: 1},
            after=[Link(x, kind) for x in AWKWARD[:i] for kind in ("FS", "SS")]
            + [Link(x, timetable=AWKWARD[-i]) for x in AWKWARD[:i]],
            name=AWKWARD[-i],
            group=[text, text],
            timetable=text,
        )
        for i, text in enumerate(AWKWARD)
    ]
    pool = [Resource(text, 1, timetable=text) for text in AWKWARD]
    project = Project(pool, activities, timetables=map(Timetable, AWKWARD))
    rcpsp.write(project, folder / "project", format=format)
    assert rcpsp.read(folder / "project") == project


@pytest.mark.parametrize("format", ["csv", "xlsx"])
@settings(max_examples=40)
@given(text=st.text("\0\a\t\r\n\x1a\x85\uffff_x0041' a", min_size=1, max_size=9).filter(str.strip))
def test_any_id_reads_back_or_is_refused(folder, format, text):
    project = Project([], [Activity(text, 1, name=text), Activity("next", 1, after=[text])])
    with suppress(rcpsp.InputError):
        (folder / "project").unlink(missing_ok=True)
        rcpsp.write(project, folder / "project", format=format)
    assert not (folder / "project").exists() or rcpsp.read(folder / "project") == project


@pytest.mark.parametrize("suffix", RESULT_SUFFIXES)
@settings(max_examples=20)
@given(st.dictionaries(ids, st.lists(times, min_size=2, max_size=5), max_size=4))
def test_a_written_schedule_reads_back_equal(folder, suffix, drawn):
    pieces = {id: list(zip(t[::2], t[1::2], strict=False)) for id, t in drawn.items()}
    starts, finishes = [p[0][0] for p in pieces.values()], [p[-1][1] for p in pieces.values()]
    schedule = Schedule(list(drawn), starts, finishes, [len(t) for t in drawn.values()], pieces)
    project = Project([], [Activity(id, 1) for id in drawn])
    rcpsp.write_result(result_of(project, schedule), folder / f"result{suffix}")
    assert rcpsp.read_schedule(folder / f"result{suffix}") == schedule


SCRAPS = [
    *(bytes([byte]) for byte in b"\0\xff\xe9\n\r\t ,;.\"'[]{}#%-+:=/>0123456789ed"),
    *(b"9" * 30, b"9" * 5000, b"1e999", b"NaN", b"null", b"true", b"[]", b"..", b"SS", b"/0"),
    *("\u00b2".encode(), "\u0663".encode(), b"\\ud800", b"2027-03-01", b"0001-01-01"),
]


def damaged(data, generator):
    for _ in range(generator.randint(1, 3)):
        at, other = generator.randrange(len(data) + 1), generator.randrange(len(data) + 1)
        insert = generator.choice([b"", data[other : other + 20], *generator.sample(SCRAPS, 4)])
        data = data[:at] + insert + data[at + generator.choice([0, 0, 1, 1, 3, 30, 10**6]) :]
    return data


def with_a_damaged_part(data, generator):
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(stream, "w") as target:
        victim = generator.choice([*source.namelist(), *["xl/worksheets/sheet1.xml"] * 9])
        for name in source.namelist():
            part = source.read(name)
            target.writestr(name, damaged(part, generator) if name == victim else part)
    return stream.getvalue()


def count_read(data, read, rounds):
    """How many damaged copies could be read. Any error but an InputError fails the test."""
    generator, count = random.Random(1), 0
    for round in range(rounds):
        harm = with_a_damaged_part if data.startswith(b"PK") and round % 2 else damaged
        with suppress(rcpsp.InputError):
            count += read(harm(data, generator)) is not None
    return count


@pytest.mark.parametrize(
    ("source", "format"),
    [
        *((FIXTURES / "project.json", format) for format in ("json", "csv", "tsv", "xlsx")),
        *((FIXTURES / "modes.mm", format) for format in ("psplib", "mmlib")),
        (FIXTURES / "wrapped.rcp", "patterson"),
        (HOUSE, None),
    ],
)
def test_a_damaged_project_gives_a_project_or_an_input_error(folder, source, format):
    if format:
        rcpsp.write(rcpsp.read(source), source := folder / "project", format=format)
    rounds = 60 if format == "xlsx" else 300
    read = count_read(source.read_bytes(), lambda x: parse(x, "x", calendar=MARCH), rounds)
    assert read < rounds


@pytest.mark.parametrize("suffix", RESULT_SUFFIXES)
def test_a_damaged_result_gives_a_schedule_or_an_input_error(folder, suffix):
    path = folder / f"result{suffix}"
    project, schedule = (
        rcpsp.read(FIXTURES / "project.json"),
        rcpsp.read_schedule(FIXTURES / "result.json"),
    )
    rcpsp.write_result(result_of(project, schedule), path)

    def read(data):
        path.write_bytes(data)
        return rcpsp.read_schedule(path)

    rounds = 40 if suffix == ".xlsx" else 200
    assert count_read(path.read_bytes(), read, rounds) < rounds


@pytest.mark.parametrize("suffix", [".zip", ".tar.gz"])
def test_a_damaged_archive_gives_a_set_or_an_input_error(folder, suffix):
    path = folder / f"set{suffix}"
    if suffix == ".zip":
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.write(FIXTURES / "modes.mm", "modes.mm")
    else:
        with tarfile.open(path, "w:gz") as archive:
            archive.add(FIXTURES / "modes.mm", "modes.mm")

    def read(data):
        path.write_bytes(data)
        opened = open_set(path)
        return [opened.read(instance) for instance in opened.instances]

    assert count_read(path.read_bytes(), read, 150) < 150
