"""What `Decoder` accepts and refuses."""

import csv
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import rcpsp
from rcpsp import Activity, Decoder, InputError, Link, Mode, Project, Resource
from tests.projects import plain_project
from tests.shared import INSTANCES, needs_shared


def chain(lag=0):
    modes = [Mode(2, {"r": 1}), Mode(1, {"r": 2}), Mode(1, {"r": 3})]
    activities = [
        Activity("a", modes=modes),
        Activity("b", 3, after=[Link("a", lag=lag)]),
        Activity("c", (1, 4)),
    ]
    return Project([Resource("r", 2)], activities)


@pytest.mark.parametrize("lag", [0, 1])
@pytest.mark.parametrize("row", [0, 3, 4, 6])
@pytest.mark.parametrize(
    ("order", "fault"),
    [
        ([1, 0, 2], "has activity 'b' before its predecessor 'a'"),
        ([0, 1, 1], "is no permutation: it repeats 'b'"),
        ([0, 1, 3], "holds 3"),
        ([0, 1, -1], "holds -1"),
        ([0, 1, 2**32 + 2], "holds 4294967298"),
    ],
)
def test_a_bad_list_is_named(lag, row, order, fault):
    lists = [[0, 1, 2]] * 7
    lists[row] = order
    with pytest.raises(InputError, match=f"list {row} {fault}"):
        Decoder(chain(lag)).makespans(lists)


@pytest.mark.parametrize(
    "lists",
    [
        None,
        "abc",
        [0, 1, 2],
        [[0, 1]],
        [[0, 1, 2], [0]],
        [[0.0, 1.5, 2.0]],
        [[0, 1, 2**70]],
        [[[0, 1, 2]]],
    ],
)
def test_anything_but_rows_of_integers_is_refused(lists):
    with pytest.raises(InputError, match="lists must"):
        Decoder(chain()).makespans(lists)


@pytest.mark.parametrize(
    ("modes", "fault"),
    [
        ([3, 0, 0], "'a' has no mode 3"),
        ([0, -1, 0], "'b' has no mode -1"),
        ([0, 0, 4], "'c' has no mode 4"),
        ([2, 0, 0], "'a' needs more in mode 2"),
        ([[0, 0, 0]] * 2, "2 rows"),
        ([0, 0], "shape"),
    ],
)
def test_a_bad_mode_is_named(modes, fault):
    with pytest.raises(InputError, match=fault):
        Decoder(chain()).makespans([[0, 1, 2]], modes)


def test_modes_are_as_listed_and_count_up_a_range():
    project = chain()
    schedule = Decoder(project).schedule([0, 1, 2], [1, 0, 2])
    assert schedule.modes.tolist() == [1, 0, 0]
    assert schedule.finishes.tolist() == [1, 4, 3]
    assert rcpsp.check(project, schedule) == []
    assert Decoder(project).makespans([[0, 1, 2]] * 2, [[0, 0, 0], [1, 0, 0]]).tolist() == [5, 4]


@given(st.lists(st.lists(st.integers(-1, 5), min_size=5, max_size=5), min_size=1, max_size=6))
def test_any_rows_decode_or_are_refused(rows):
    decoder = Decoder(Project([], [Activity(k, k + 1) for k in range(5)]))
    if all(sorted(row) == [0, 1, 2, 3, 4] for row in rows):
        assert decoder.makespans(rows).tolist() == [5] * len(rows)
    else:
        with pytest.raises(InputError):
            decoder.makespans(rows)


def test_any_integer_type_and_memory_layout_is_read():
    decoder = Decoder(plain_project(1))
    lists = decoder.lists_from_keys(np.random.default_rng(0).random((30, 8), np.float32).T)
    expected = decoder.makespans(lists)
    lists.flags.writeable = False
    for same in (lists, lists.astype(np.uint8), lists.astype(">i4"), np.asfortranarray(lists)):
        assert (decoder.makespans(same) == expected).all()
    assert (decoder.makespans(lists[::-2]) == expected[::-2]).all()


def test_keys_may_be_infinite_but_not_nan():
    decoder = Decoder(chain())
    assert decoder.lists_from_keys([[-np.inf, np.inf, 0]]).tolist() == [[2, 0, 1]]
    with pytest.raises(InputError, match="NaN"):
        decoder.lists_from_keys([[0, np.nan, 0]])


def test_nothing_to_decode():
    assert Decoder(chain()).makespans(np.empty((0, 3), int)).shape == (0,)
    empty = Decoder(Project())
    assert empty.makespans([[], []]).tolist() == [0, 0]
    assert empty.schedule([]).makespan == 0


def test_a_project_that_no_list_can_serve_is_refused():
    with pytest.raises(InputError, match="'a' needs more of resource 'r'"):
        Decoder(Project([Resource("r", 1)], [Activity("a", 1, {"r": 2})]))


def test_threads_share_a_decoder_and_it_pickles():
    decoder = Decoder(plain_project(2))
    lists = decoder.lists_from_keys(np.random.default_rng(0).random((500, 30)))
    expected = pickle.loads(pickle.dumps(decoder)).makespans(lists, justify=True).tolist()
    with ThreadPoolExecutor(4) as pool:
        answers = pool.map(lambda _: decoder.makespans(lists, justify=True).tolist(), range(16))
        assert list(answers) == [expected] * 16


@needs_shared
def test_the_lists_printed_in_the_preemptive_paper():
    folder, refused, decoded = INSTANCES / "patterson", 0, 0
    for row in csv.DictReader((folder / "preemptive.csv").read_text().splitlines()):
        project = rcpsp.read(folder / row["instance"]).with_preemption()
        order = [int(number) - 1 for number in row["paper_list"].split()]
        if row["paper_list_decodes_to"].isdigit():
            schedule = Decoder(project).schedule(order)
            assert schedule.makespan == int(row["paper_list_decodes_to"])
            assert rcpsp.check(project, schedule) == []
            decoded += 1
        else:
            with pytest.raises(InputError):
                Decoder(project).schedule(order)
            refused += 1
    assert (decoded, refused) == (101, 9)
