import shutil
from dataclasses import replace

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import rcpsp
from rcpsp import Activity, Calendar, Project, Resource, Status
from tests.report.plans import AWKWARD_NAMES, awkward, fortnight, overloaded_plan, result_of, shed


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium")
    if chromium is None:
        pytest.skip("Chromium is not installed")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def visit(browser, tmp_path):
    """Opens `plan.html` offline. It must load nothing else, and raise no error."""
    path, requests, errors = tmp_path / "plan.html", [], []
    page = browser.new_page(offline=True)
    page.set_default_timeout(15_000)
    page.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", lambda error: errors.append(error))
    page.on("console", lambda message: errors.append(message.text))
    yield lambda: page.goto(path.as_uri()) and page
    page.close()
    assert (requests, errors) == ([path.as_uri()], [])


def test_hovering_over_a_task_shows_its_details(visit, tmp_path):
    rcpsp.write_report(shed(), tmp_path / "plan.html", calendar=Calendar("2027-03-01"))
    page = visit()
    tip = page.get_by_role("tooltip")
    assert tip.is_hidden()
    page.locator(".activity", has_text="walls").locator(".bar").last.hover()
    assert tip.inner_text().splitlines() == [
        "walls",
        "2027-03-03 to 2027-03-09",
        "Duration: 4 working days, in 2 pieces",
        "Uses: crew 2",
        "After: dig",
        "Slack: none",
    ]
    load = page.locator(".profile", has_text="crew").locator("svg")
    load.hover(position={"x": load.bounding_box()["width"] - 5, "y": 20})
    assert tip.inner_text().splitlines() == ["crew", "2027-03-10", "Load: 1"]
    page.locator("h1").hover()
    assert tip.is_hidden()


def test_buttons_and_the_wheel_zoom(visit, tmp_path):
    rcpsp.write_report(shed(), tmp_path / "plan.html")
    page = visit()
    bar = page.locator(".bar").first
    width = bar.bounding_box()["width"]
    page.get_by_label("Zoom in").click()
    assert bar.bounding_box()["width"] == pytest.approx(2 * width, abs=1)
    page.get_by_label("Zoom out").click()
    assert bar.bounding_box()["width"] == pytest.approx(width, abs=1)
    bar.hover()
    page.keyboard.down("Control")
    page.mouse.wheel(0, -400)
    page.wait_for_selector("[data-zoom='1'][hidden]", state="attached")
    assert bar.bounding_box()["width"] > 2 * width


def test_names_are_shown_as_typed_in_a_notebook(visit, tmp_path):
    (tmp_path / "plan.html").write_text(awkward()._repr_html_(), encoding="utf-8")
    frame = visit().frame_locator("iframe")
    names = frame.locator(".activity .name")
    names.nth(1).hover()
    assert names.all_inner_texts() == AWKWARD_NAMES
    assert frame.get_by_role("tooltip").inner_text().startswith("<b>x</b>\n")


def test_a_page_holds_only_the_charts_asked_for(tmp_path):
    rcpsp.write_report(shed(), tmp_path / "plan.html", "convergence")
    text = (tmp_path / "plan.html").read_text(encoding="utf-8")
    assert '<svg id="convergence"' in text
    assert '<div id="timeline"' not in text


def test_a_notebook_shows_why_there_is_no_schedule():
    result = replace(shed(), schedule=None, status=Status.INFEASIBLE, reason="'<b>' is too long")
    assert "&lt;b&gt;&#x27; is too long" in result._repr_html_()


def expect(locator):
    return pytest.importorskip("playwright.sync_api").expect(locator)


def shown(page):
    return page.locator("#rows .row:not([hidden]) .name").all_text_contents()


def test_groups_fold_and_take_their_arrows_with_them(visit, tmp_path):
    rcpsp.write_report(shed(), tmp_path / "plan.html")
    page = visit()
    arrows = page.locator("#rows .link")
    expect(arrows).to_have_count(5)
    page.get_by_role("button", name="Shell").click()
    assert shown(page) == ["Ground", "dig Dig", "order Order the door", "Shell", "done"]
    expect(arrows).to_have_count(0)
    page.get_by_role("button", name="Fold all", exact=True).click()
    assert shown(page) == ["Ground", "Shell", "done"]
    page.get_by_role("button", name="Unfold all").click()
    page.locator(".activity", has_text="walls").click()
    page.get_by_label("Links").uncheck()
    expect(arrows).to_have_count(2)
    expect(page.locator(".link.chosen")).to_have_count(2)


def test_an_arrow_runs_from_the_end_of_one_bar_to_the_start_of_the_next(visit, tmp_path):
    rcpsp.write_report(shed(), tmp_path / "plan.html")
    page = visit()
    page.get_by_label("Find tasks").fill("door")
    page.get_by_label("Zoom in").click()
    expect(page.locator("#rows .link")).to_have_count(1)
    arrow = page.locator("#rows .link").bounding_box()
    order, door = (bar.bounding_box() for bar in page.locator(".bar:visible").all())
    assert arrow["x"] == pytest.approx(order["x"] + order["width"], abs=3)
    assert arrow["x"] + arrow["width"] == pytest.approx(door["x"], abs=10)
    assert arrow["y"] == pytest.approx(order["y"] + order["height"] / 2, abs=3)
    assert arrow["y"] + arrow["height"] == pytest.approx(door["y"], abs=3)


def test_tasks_are_filtered_by_text_resource_and_state(visit, tmp_path):
    rcpsp.write_report(shed(), tmp_path / "plan.html")
    page = visit()
    page.get_by_label("Filter by resource").select_option(label="cash")
    assert shown(page) == ["Ground", "dig Dig", "order Order the door"]
    assert page.locator(".profile:visible .name span").all_inner_texts() == ["cash"]
    page.get_by_label("Find tasks").fill("DOOR ground")
    assert shown(page) == ["Ground", "order Order the door"]
    assert page.locator("#count").inner_text() == "1 of 5 tasks"
    page.get_by_label("Filter by state").select_option(label="Tasks with no slack")
    assert shown(page) == []


def test_breaks_maximum_lags_and_late_tasks_show(visit, tmp_path):
    rcpsp.write_report(fortnight(), tmp_path / "plan.html")
    page = visit()
    expect(page.locator(".link.maximum")).to_have_count(1)
    assert page.locator("tbody td").all_inner_texts() == ["pour", "8", "9", "1", "2"]
    bar = page.locator(".activity", has_text="pour").locator(".bar")
    bar.hover()
    lines = page.get_by_role("tooltip").inner_text().splitlines()
    assert {"After: form (at most 1)", "Due: 8, missed by 1 period"} <= set(lines)
    veiled = """(bar, share) => {
        const [box, veil] = [bar.getBoundingClientRect(), document.querySelector("#rows .break")];
        const point = new DOMPoint(box.x + share * box.width, box.y + box.height / 2);
        return veil.isPointInFill(point.matrixTransform(veil.getScreenCTM().inverse()));
    }"""
    assert [bar.evaluate(veiled, share) for share in (0.2, 0.5, 0.8)] == [False, True, False]


def test_a_long_chart_draws_only_what_is_near_the_window(visit, tmp_path):
    activities = [Activity(f"t{i}", 1, after=[f"t{i - 1}"] * (i > 0)) for i in range(1000)]
    result = result_of(Project([], activities), **{f"t{i}": (i, i + 1) for i in range(1000)})
    rcpsp.write_report(result, tmp_path / "plan.html")
    page = visit()
    page.locator("#timeline").evaluate("each => each.scrollTo(0, each.scrollHeight)")
    page.locator(".activity").last.click()
    expect(page.locator(".link.chosen")).to_be_in_viewport()
    assert page.locator("#rows .link").count() < 100
    assert len(shown(page)) < 100
    page.get_by_label("Find tasks").fill("t12")
    assert shown(page) == ["t12", *(f"t12{digit}" for digit in range(10))]


@settings(max_examples=2, deadline=None, derandomize=True, suppress_health_check=list(HealthCheck))
@given(st.lists(st.text(st.characters(codec="utf-8", min_codepoint=1)), min_size=39, max_size=39))
def test_any_name_comes_back_as_typed(browser, tmp_path, texts):
    names = [f"{n}{text}" for n, text in enumerate([*texts, "\r\n\t  \x01\x85\u202e<!--<script>"])]
    activities = [Activity(f"-{name}", 1, {name: 1}, group=[name]) for name in names]
    project = Project([Resource(name, 1) for name in names], activities)
    result = result_of(project, **{activity.id: (0, 1) for activity in activities})
    rcpsp.write_report(result, tmp_path / "names.html")
    with browser.new_page(offline=True) as page:
        page.goto((tmp_path / "names.html").as_uri())
        assert shown(page) == [text for a in activities for text in (*a.group, a.id)]
        assert page.locator(".profile .name span").all_text_contents() == names


def test_a_plan_shows_the_file_s_dates_under_the_new_ones(visit, tmp_path):
    (tmp_path / "shed.xml").write_text(overloaded_plan(), encoding="utf-8")
    plan = rcpsp.read_plan(tmp_path / "shed.xml")
    result = rcpsp.solve(plan.project, max_schedules=100, workers=1)
    rcpsp.write_report(result, tmp_path / "plan.html", plan=plan)
    page = visit()
    frame, door, _ = page.locator(".activity").all()
    assert (
        door.locator(".baseline").bounding_box()["x"] == frame.locator(".bar").bounding_box()["x"]
    )
    door.locator(".bar").hover()
    assert page.get_by_role("tooltip").inner_text().splitlines()[1:4] == [
        "2027-03-05 08:00 to 2027-03-09 17:00",
        "In file: 2027-03-01 08:00 to 2027-03-03 17:00",
        "Duration: 3 working days",
    ]
