"""The public sets read as `psplib` reads them. RCPSP_ALL_INSTANCES=1 takes every file."""

import os

import psplib
import pytest

import rcpsp
from rcpsp.io.benchmarks.sets import open_set
from tests.shared import INSTANCES, needs_shared

EVERY = 1 if os.environ.get("RCPSP_ALL_INSTANCES") == "1" else 150
SETS = sorted(
    {x.parent.name for suffix in ("sm", "mm", "rcp") for x in INSTANCES.glob(f"*/*.{suffix}")}
)


def ours(project):
    resources = [(resource.capacity, resource.renewable) for resource in project.resources]
    modes = [
        [(m.duration, [m.demands.get(r.id, 0) for r in project.resources]) for m in a.modes or [a]]
        for a in project.activities
    ]
    links = [(int(x.id) - 1, int(a.id) - 1) for a in project.activities for x in a.after]
    return resources, modes, sorted(links)


def theirs(path):
    instance = psplib.parse(path, "patterson" if path.suffix == ".rcp" else "psplib")
    resources = [(resource.capacity, resource.renewable) for resource in instance.resources]
    modes = [[(m.duration, list(m.demands)) for m in a.modes] for a in instance.activities]
    links = [(i, j) for i, a in enumerate(instance.activities) for j in a.successors]
    return resources, modes, sorted(links)


@needs_shared
@pytest.mark.parametrize("name", SETS)
def test_a_set_agrees_with_psplib_and_survives_a_write(name, tmp_path):
    instances = open_set(INSTANCES / name).instances
    assert len(instances) == sum(x.suffix != ".csv" for x in (INSTANCES / name).iterdir())
    for instance in instances[::EVERY]:
        source, copy = INSTANCES / name / instance, tmp_path / instance
        project = rcpsp.read(source)
        rcpsp.write(project, copy, format="mmlib" if name.startswith("mmlib") else None)
        assert ours(project) == theirs(source) == theirs(copy), instance
        assert rcpsp.read(copy) == project, instance
        copy.unlink()
