"""Seeded due dates and objectives, and their optima from the tests' own CP-SAT model."""

import math
import random
from dataclasses import replace
from fractions import Fraction

from rcpsp import Objective
from tests.meaning import exact
from tests.oracle import build, least, safe_horizon
from tests.projects import FEATURES, random_project, with_max_lags, with_timetables


def random_case(seed, size=7, features=FEATURES):
    """A small project with any mix of features, and an objective with any mix of terms."""
    rng = random.Random(seed)
    project = random_project(seed, size, features, scale=rng.choice([1, 1, 1, 70]))
    if features and rng.random() < 0.3:
        project = with_max_lags(project, seed)
    if features and rng.random() < 0.3:
        project = with_timetables(project, seed, shared=rng.random() < 0.3)
    activities = [
        replace(
            activity,
            due=rng.randint(0, 2 * size) if rng.random() < 0.5 else None,
            weight=rng.choice([0, 0.5, 1, 1, 1, 2, 7]),
        )
        for activity in project.activities
    ]
    terms = ["makespan", "tardiness", "tardiness", "flow", *(r.id for r in project.resources)]
    chosen = rng.sample(terms, rng.choice([1, 1, 2, 2, 3, 4]))
    weights = {term: rng.choice([0.1, 0.5, 1, 1, 3, 10]) for term in chosen}
    named = {term: weights.pop(term, 0) for term in ("makespan", "tardiness", "flow")}
    return replace(project, activities=activities), Objective(**named, use=weights)


def least_value(project, objective, effort=10):
    """The least value and the shortest makespan that has it, or None if there is no schedule."""
    horizon = safe_horizon(project)
    model, makespan, total, scale = build_with_value(project, objective, horizon)
    if (value := least(model, total, effort)) is None:
        return None
    model.add(total <= value)
    return Fraction(value, scale), least(model, makespan, effort)


def build_with_value(project, objective, horizon):
    """The model, its makespan, and its value times a scale, and that scale."""
    model, makespan, ends, uses = build(project, horizon)
    factor = exact({term: getattr(objective, term) for term in ("makespan", "tardiness", "flow")})
    parts = [(factor["makespan"], makespan)]
    for activity in project.activities:
        weight, finish = Fraction(str(activity.weight)), ends[activity.id, "F"]
        parts.append((factor["flow"] * weight, finish))
        if activity.due is not None:
            late = model.new_int_var(0, horizon, "")
            model.add_max_equality(late, [0, finish - activity.due])
            parts.append((factor["tardiness"] * weight, late))
    for resource in project.resources:
        weight, own = exact(objective.use).get(resource.id, 0), uses[resource.id]
        if not resource.renewable:
            parts += [(weight * amount, chosen) for chosen, amount in own]
        elif weight:
            scale = math.lcm(*(amount.denominator for _, amount in own))
            loads = [int(amount * scale) for _, amount in own]
            peak = model.new_int_var(0, sum(loads), "")
            model.add_cumulative([span for span, _ in own], loads, peak)
            parts.append((weight / scale, peak))
    scale = math.lcm(*(Fraction(weight).denominator for weight, _ in parts))
    return model, makespan, sum(int(weight * scale) * part for weight, part in parts), scale


def exact_front(project, resource, effort=10):
    """Each whole use of a resource that allows a shorter schedule than less does, and how short."""
    front, objective = [], Objective(use={resource: 1})
    model, makespan, use, scale = build_with_value(project, objective, safe_horizon(project))
    while (shortest := least(model, makespan, effort)) is not None:
        as_short = model.clone()
        as_short.add(makespan <= shortest)
        front.append((Fraction(lowest := least(as_short, use, effort), scale), shortest))
        model.add(use < lowest)
    return front[::-1]
