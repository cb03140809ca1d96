"""The page, loaded from a file in headless Chromium."""

import html
import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from schedgap.reports.saving import save
from tests.planning.helpers import HOSTILE_NAMES, in_turn, one_of_each, plant, result_of

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="chromium is not on the PATH")

SIZES = (20, 80, 500)
INSTANCES = {
    **{str(orders): plant(orders) for orders in SIZES},
    **{instance.problem: instance for instance in one_of_each(HOSTILE_NAMES)},
}
# Starting the browser is the slow part, so one run shows every page in a frame of its own.
COLLECT = """<pre></pre><script>
const seen = {};
addEventListener("message", (event) => {
  const frames = [...document.querySelectorAll("iframe")];
  const frame = frames.find((frame) => frame.contentWindow === event.source);
  seen[frame.id] = event.data;
  document.querySelector("pre").textContent = JSON.stringify(seen);
});
</script>"""


def browse(page, *flags):
    quiet = ["gpu", "quic", "background-networking", "component-update", "sync"]
    command = [CHROMIUM, "--headless", "--no-first-run", *(f"--disable-{part}" for part in quiet)]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        command.append("--no-sandbox")
    command += [f"--user-data-dir={page.parent / 'profile'}", *flags, page.as_uri()]
    return subprocess.run(command, capture_output=True, check=True, timeout=120).stdout.decode()


@pytest.fixture(scope="module")
def seen(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pages")
    probe = (Path(__file__).parent / "probe.js").read_text()
    frames = ""
    for name, instance in INSTANCES.items():
        save(instance, result_of(instance, in_turn(instance)), folder / f"{name}.html")
        with (folder / f"{name}.html").open("a") as page:
            page.write(f"<script>addEventListener('load', () => {{{probe}}})</script>")
        frames += f'<iframe id="{name}" src="{name}.html" width="1280" height="800"></iframe>'
    (folder / "all.html").write_text(COLLECT + frames)
    document = browse(folder / "all.html", "--virtual-time-budget=5000", "--dump-dom")
    return json.loads(html.unescape(re.search("<pre>(.*?)</pre>", document)[1]))


@pytest.mark.parametrize("orders", SIZES)
def test_every_order_can_be_read(seen, orders):
    page, instance = seen[str(orders)], INSTANCES[str(orders)]
    assert page["bars"] == page["labelsInFull"] == orders
    assert sorted(page["listed"]) == list(instance.job_names)
    late = result_of(instance, in_turn(instance)).metrics["late_jobs"]
    assert page["lateBars"] == page["lateRows"] == late > 0
    assert page["loadRows"] == 22
    assert page["hover"].startswith(f"PO-{1000 + orders}\nautomatic 1 · ")
    assert page["found"] == 1
    assert page["zoom"] > 2


@pytest.mark.parametrize("name", INSTANCES)
def test_the_page_is_whole_and_needs_nothing_else(seen, name):
    page = seen[name]
    assert (page["fetched"], page["overlaps"], page["labelsCutOff"]) == (0, 0, 0)
    assert not page["widerThanWindow"]
    assert "proven bound: 0" in page["convergence"]


@pytest.mark.parametrize("name", list(INSTANCES)[len(SIZES) :])
def test_names_stay_text(seen, name):
    assert (seen[name]["title"], seen[name]["injected"]) == ("<b>", 0)
    assert set(HOSTILE_NAMES[:-1]) <= set(seen[name]["listed"])


def test_a_short_plan_prints_on_a_few_landscape_pages(tmp_path):
    instance = INSTANCES["20"]
    save(instance, result_of(instance, in_turn(instance)), tmp_path / "a.html")
    browse(tmp_path / "a.html", f"--print-to-pdf={tmp_path / 'a.pdf'}")
    sizes = re.findall(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)", (tmp_path / "a.pdf").read_bytes())
    assert 2 <= len(sizes) <= 5
    assert all(float(width) > float(height) for width, height in sizes)
