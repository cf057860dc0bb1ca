"""A project in a random layout and language reads back as itself or is refused, never misread."""

import random
import string
import tomllib
from collections import Counter
from fractions import Fraction

import pytest

import rcpsp
from rcpsp.io import parse
from tests.io.helpers import delimited, workbook
from tests.shared import ROOT

pytestmark = pytest.mark.filterwarnings("ignore::rcpsp.InputWarning")

WORDS = tomllib.loads((ROOT / "rcpsp" / "io" / "vocabulary.toml").read_text(encoding="utf-8"))
CREWS = {"Mason": 4, "Tower crane": 3}


def random_tasks(generator):
    """Each task's days, links as (task, kind, lag) and demands. The second follows the first."""
    tasks, kinds = [], generator.choice([["FS"], ["FS", "FS", "SS", "FF", "SF"]])
    for position in range(generator.randint(3, 9)):
        count = generator.randint(position == 1, min(position, 2))
        links = [
            (other, generator.choice(kinds), generator.choice([0, 0, 2, -1]) if kinds[1:] else 0)
            for other in generator.sample(range(position), count)
        ]
        crews = generator.sample(list(CREWS), generator.randint(2 * (position == 0), 2))
        tasks.append((generator.randint(1, 9), links, {x: generator.randint(1, 3) for x in crews}))
    return tasks


class Author:
    """Someone who writes a table in one language, with their own habits."""

    def __init__(self, generator, tasks):
        self.random, self.tasks = generator, tasks
        self.words = WORDS[generator.choice(list(WORDS))]
        self.unknown = generator.choice([0, 0, 0.3, 0.6])
        style = generator.choice([str, "T{}".format, lambda x: chr(64 + x), lambda x: str(10 * x)])
        self.ids = [style(position + 1) for position in range(len(tasks))]
        self.names = [f"Step {chr(110 + i)}{chr(97 + i)}" for i in range(len(tasks))]
        self.labels = generator.choice([self.ids, self.ids, self.names])
        self.columns = {self.heading("task_id", "id", "number"): self.ids}
        self.columns[self.heading("task_name")] = self.names
        self.tables = {}

    def word(self, topic, *meanings):
        for words in (self.words, WORDS["en"]):
            for meaning in meanings:
                if meaning in words.get(topic, {}):
                    return self.random.choice(words[topic][meaning].split(", ")[:2])
        raise KeyError(meanings)

    def nonsense(self):
        return "Zq" + "".join(self.random.choices(string.ascii_lowercase, k=5))

    def heading(self, *meanings):
        word = (
            self.nonsense()
            if self.random.random() < self.unknown
            else self.word("heading", *meanings)
        )
        return self.random.choice([word, word, word.upper(), word.replace(" ", "_")])

    def link(self, other, kind, lag):
        tail = "" if (kind, lag) == ("FS", 0) else f" {self.kind(kind)}"
        return self.labels[other] + tail + (f"{lag:+}d" if lag else "")

    def kind(self, kind):
        return self.words.get("kind", {}).get(kind, kind)[:2]

    def add_durations(self):
        style, days = self.random.choice(["bare", "units", "estimates"]), [x[0] for x in self.tasks]
        if style == "estimates":
            for meaning, step in (("optimistic", -1), ("likely", 0), ("pessimistic", 1)):
                self.columns[self.word("heading", meaning)] = [x + step for x in days]
        else:
            cells = [f"{x} {self.word('unit', 'day')}" for x in days]
            self.columns[self.heading("duration")] = days if style == "bare" else cells

    def add_links(self):
        links = [x[1] for x in self.tasks]
        style, join = (
            self.random.choice(["before", "after", "split", "table"]),
            self.random.choice([";", ", "]).join,
        )
        if style == "before":
            self.columns[self.heading("predecessors")] = [
                join(self.link(*x) for x in each) for each in links
            ]
        elif style == "after":
            self.columns[self.heading("successors")] = [
                join(
                    self.link(to, *x[1:])
                    for to, each in enumerate(links)
                    for x in each
                    if x[0] == source
                )
                for source in range(len(links))
            ]
        elif style == "split":
            for meaning, write in (
                ("predecessors", lambda x: self.labels[x[0]]),
                ("link_kind", lambda x: self.kind(x[1])),
                ("lag", lambda x: str(x[2])),
            ):
                self.columns[self.heading(meaning)] = [";".join(map(write, each)) for each in links]
        else:
            rows = [
                [self.labels[x], self.labels[to], self.kind(kind), lag]
                for to, each in enumerate(links)
                for x, kind, lag in each
            ]
            self.tables["Links"] = [
                [*map(self.heading, ["predecessors", "successors", "link_kind", "lag"])],
                *rows,
            ]

    def add_demands(self):
        demands, style = (
            [x[2] for x in self.tasks],
            self.random.choice(["list", "columns", "table"]),
        )
        if style == "list":
            self.columns[self.heading("resources")] = [
                ";".join(f"{x}[{n}]" for x, n in each.items()) for each in demands
            ]
        elif style == "columns":
            self.columns |= {name: [each.get(name, "") for each in demands] for name in CREWS}
        else:
            rows = [
                [self.names[i], *pair] for i, each in enumerate(demands) for pair in each.items()
            ]
            self.tables["Needs"] = [
                [*map(self.heading, ["task_name", "resources", "units"])],
                *rows,
            ]

    def file(self):
        for add in (self.add_durations, self.add_links, self.add_demands):
            add()
        if self.random.random() < 0.5:
            self.columns[self.nonsense()] = [
                self.random.choice(["red", "blue", ""]) for _ in self.ids
            ]
            self.columns["% Complete"] = [self.random.randint(0, 3) for _ in self.ids]
        first, *others = self.columns
        headings = (
            [first, *self.random.sample(others, len(others))]
            if self.random.random() < 0.5
            else [first, *others]
        )
        title = self.random.choice([[], [["Site plan"], []]])
        rows = [*title, headings, *zip(*map(self.columns.get, headings), strict=True)]
        if self.random.random() < 0.15:
            return workbook(Plan=rows, **self.tables)
        rows += [row for each in self.tables.values() for row in ([], *each)]
        return delimited(rows, delimiter=self.random.choice(",;\t")).encode()


def as_tasks(project):
    positions, per_day = (
        {a.id: i for i, a in enumerate(project.activities)},
        project.periods_per_day,
    )
    return [
        (
            Fraction(activity.duration, per_day),
            sorted((positions[x.id], x.kind, Fraction(x.lag, per_day)) for x in activity.after),
            dict(activity.demands),
        )
        for activity in project.activities
    ]


def outcome(seed):
    """Whether the table has unknown headings, and whether it was read."""
    generator = random.Random(seed)
    tasks = random_tasks(generator)
    author = Author(generator, tasks)
    data = author.file()
    try:
        project = parse(data, "plan.csv", capacities=CREWS)
    except rcpsp.InputError:
        return bool(author.unknown), False
    assert as_tasks(project) == [
        (days, sorted(links), demands) for days, links, demands in tasks
    ], seed
    return bool(author.unknown), True


def test_a_random_table_is_read_as_its_project_or_refused():
    counts = Counter(map(outcome, range(600)))
    assert counts[False, False] == 0
    assert counts[True, True] > counts[True, False] / 2
