import shutil
from dataclasses import replace

import pytest

import rcpsp
from rcpsp import Calendar, Status
from tests.report.plans import AWKWARD_NAMES, awkward, shed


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
