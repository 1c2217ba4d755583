"""The HTML page, worked by a script in headless Chromium."""

import html
import json
import os
import re

from pictures import AWKWARD, labelled, run

from rectvis.render import picture

# It stands in a page of its own, since ours allows no script but its own.
DRIVER = """<!doctype html><iframe src="out.html" width="900" height="600"></iframe><pre></pre>
<script>onload = () => {
  const frame = frames[0], page = frame.document, svg = page.querySelector("svg"), seen = {};
  const shown = (query) => [...page.querySelectorAll(query)].map((one) => one.textContent);
  const view = () => svg.getAttribute("viewBox").split(" ").map(Number);
  const send = (to, kind, type, more) =>
    to.dispatchEvent(new frame[kind](type, {bubbles: true, ...more}));
  const boxes = [...page.querySelectorAll(".vertices > *")].map((one) => one.getBBox());
  seen.labels = shown(".vertex-labels > *");
  seen.fit = [...page.querySelectorAll(".vertex-labels > *")].map(
    (one, i) => one.getBBox().width < boxes[i].width && one.getBBox().height < boxes[i].height);
  seen.start = view();
  send(svg, "WheelEvent", "wheel", {deltaY: -300, clientX: 450, clientY: 300});
  seen.zoomed = view();
  send(svg, "PointerEvent", "pointerdown", {clientX: 100, clientY: 100});
  send(svg, "PointerEvent", "pointermove", {clientX: 160, clientY: 100});
  send(svg, "PointerEvent", "pointerup", {});
  seen.panned = view();
  send(page.querySelectorAll(".vertices > *")[1], "PointerEvent", "pointerover", {});
  seen.lit = shown(".vertex-labels > .lit");
  seen.litEdges = shown(".edges > .lit").length;
  page.getElementById("search").value = "CAFE";
  send(page.getElementById("search"), "Event", "input", {});
  seen.found = shown(".vertex-labels > .found");
  seen.scripts = page.scripts.length;
  document.querySelector("pre").textContent = JSON.stringify(seen);
};</script>"""


def test_the_page_pans_zooms_searches_and_lights_neighbours(tmp_path):
    labels = [*AWKWARD, "café", "漢字とかな Привет WWW JJJ"]
    page = picture(labelled(labels), "html")
    assert not re.search(rb"""(src|href)=["']?(https?:)?//""", page)
    (tmp_path / "out.html").write_bytes(page)
    (tmp_path / "driver.html").write_text(DRIVER)
    as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    dom = run(
        "chromium", "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", *as_root,
        "--disable-background-networking", "--disable-component-update", "--disable-sync",
        "--allow-file-access-from-files", f"--user-data-dir={tmp_path / 'profile'}",
        "--dump-dom", (tmp_path / "driver.html").as_uri(), folder=tmp_path,
    )  # fmt: skip
    seen = json.loads(html.unescape(re.search("<pre>(.*?)</pre>", dom)[1]))
    assert seen["labels"][:-1] == labels and all(seen["fit"]) and seen["scripts"] == 2
    assert seen["zoomed"][2] < seen["start"][2]
    assert seen["panned"][0] < seen["zoomed"][0] and seen["panned"][1:] == seen["zoomed"][1:]
    assert (seen["lit"], seen["litEdges"]) == (labels[:3], 2)
    assert seen["found"] == ["café"]
