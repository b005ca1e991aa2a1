import shutil

import pytest

import pyzx_pauliflow as pf

from ..builders import layered_open_graph, paper_example
from ..oracles import odd

BROWSER = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
pytestmark = pytest.mark.skipif(BROWSER is None, reason="there is no Chromium on the PATH")


@pytest.fixture
def page():
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=BROWSER)
        page, errors = browser.new_page(offline=True), []
        page.on("pageerror", lambda error: errors.append(error))
        yield page
        browser.close()
        assert errors == []


def lit(scope, kind):
    return set(scope.locator(f".pf-{kind}").evaluate_all("nodes => nodes.map(node => node.dataset.name)"))


def test_pointing_at_a_vertex_lights_exactly_its_correction_set(page, tmp_path):
    flow = pf.find_pauli_flow(paper_example())
    pf.draw(flow).save(tmp_path / "flow.html")
    page.goto((tmp_path / "flow.html").as_uri())
    for v, members in flow.corrections.items():
        page.locator(f'[data-name="{v}"] .pf-body').hover()
        assert lit(page, "set") == members and lit(page, "odd") == odd(flow.open_graph.graph, members)
        assert page.locator(".pf-main .pf-halo-set:visible").count() == len(members)
    page.mouse.move(0, 0)
    assert lit(page, "set") == set()
    page.locator('[data-name="e"]').focus()
    assert lit(page, "set") == flow.corrections["e"] and "rotation by" in page.inner_text(".pf-status")


def test_two_pictures_on_one_page_do_not_interfere(page):
    flow = pf.find_pauli_flow(paper_example())
    page.set_content(pf.draw(flow).html * 2)
    pictures = page.locator(".pf-picture").all()
    for pointed, other in (pictures, pictures[::-1]):
        pointed.locator('[data-name="a"] .pf-body').hover()
        assert lit(pointed, "set") == flow.corrections["a"] and lit(other, "set") == set()


def test_a_large_picture_pans_and_zooms(page):
    page.set_content(pf.draw(layered_open_graph(0, 150, 4, 4)).html)

    def view():
        return [float(number) for number in page.get_attribute(".pf-main", "viewBox").split()]

    whole = view()
    page.get_by_role("button", name="+").click()
    zoomed = view()
    page.locator(".pf-main").hover()
    page.mouse.down(), page.mouse.move(100, 200, steps=3), page.mouse.up()
    assert zoomed[2] < whole[2] and view()[0] > zoomed[0]
    page.get_by_role("button", name="Fit").click()
    assert view() == whole
