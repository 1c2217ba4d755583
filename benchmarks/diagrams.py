"""Real DOT diagrams beside Graphviz's pictures of them, and beside ELK's figures in peers.csv.

python benchmarks/diagrams.py                     the figures, for all files and for each half
python benchmarks/diagrams.py --rows --half even  also a row for each file, of one half only
python benchmarks/diagrams.py --sheets FOLDER     our pictures beside dot's, on a few PNG sheets

RECTVIS_DATA names the data's folder. Words pick the files whose names hold one of them, and other
DOT files may be named by their paths. It needs Graphviz, and for sheets rsvg-convert.
"""

import argparse
import csv
import io
import logging
import logging.handlers
import os
import statistics
import subprocess
import time
from pathlib import Path

from diagram_figures import Diagram, figures, graphviz, letters

import rectvis
from rectvis.render import picture

SHEET = 1280, 1100
"""Pixels. A pair of pictures takes at most its width, and half its height."""


def measured(path: Path, peers: dict[str, str]) -> tuple[dict, bytes]:
    """The figures of one file, and its SVG."""
    heard = logging.handlers.BufferingHandler(10_000)
    heard.setLevel(logging.WARNING)
    logging.getLogger("rectvis").handlers = [heard]
    start = time.process_time()
    result = rectvis.draw(path)._result
    svg = picture(result, "svg")
    seconds = time.process_time() - start
    ours, theirs, diagram = letters(svg), letters(graphviz(path, "-Tsvg")), Diagram(path)
    warnings = [*result.graph.warnings, *result.warnings, *(r.getMessage() for r in heard.buffer)]
    row = figures(diagram, result) | {
        "file": path.name,
        "seconds": round(seconds, 2),
        "lost": "".join((theirs - ours).elements()),
        "added": "".join((ours - theirs).elements()),
        "warnings": list(dict.fromkeys(warnings)),
        "has_ports": diagram.has_ports,
        "names_direction": diagram.names_direction,
    }
    known = [key for key in ("elk_bends", "elk_crossings", "dot_area") if peers.get(key)]
    return row | {key: int(peers[key]) for key in known}, svg


def summary(rows: list[dict]) -> dict[str, str]:
    """By figure, with its aim: its value."""
    portless = [row for row in rows if not row["has_ports"]]

    def total(key: str, some: list[dict] = rows) -> int:
        return sum(row.get(key, 0) for row in some)

    def share(part: int, whole: int) -> str:
        return f"{part} of {whole} ({part / max(whole, 1):.1%})"

    def without(*keys: str, some: list[dict] = rows) -> str:
        return share(sum(not any(row[key] for key in keys) for row in some), len(some))

    def against_elk(key: str) -> str:
        both = [row for row in portless if f"elk_{key}" in row]
        ours, elk = total(key, both), total(f"elk_{key}", both)
        return f"{ours} to {elk} ({ours / max(elk, 1):.3f})"

    areas = [row["area"] / row["dot_area"] for row in rows if row.get("dot_area")]
    return {
        "files with the same characters as dot's | 97%": without("lost", "added"),
        "files with no warning | 90%": without("warnings"),
        "clusters drawn whole | all": share(total("whole"), total("clusters")),
        "edge ends level with their named cell | 98%": share(total("level"), total("cell_ends")),
        "edges against a named direction | 0": str(
            total("backward", [row for row in rows if row["names_direction"]])
        ),
        "files with no backward edge | 92%": without("backward"),
        "files without ports: free of bends | 90%": without("bends", some=portless),
        "the same files: bends, to ELK's | 0.1": against_elk("bends"),
        "the same files: crossings, to ELK's | 0.6": against_elk("crossings"),
        "median area, to dot's | 0.8": f"{statistics.median(areas or [0]):.3f}",
        "seconds of CPU | ": f"{total('seconds'):.1f}",
    }


def row_line(row: dict) -> str:
    counts = (
        f"{row['file']:44.44} bends {row['bends']:3} crossings {row['crossings']:3}"
        f"/{row.get('elk_crossings', '-'):<3} backward {row['backward']:2} "
        f"clusters {row['whole']}/{row['clusters']} cells {row['level']}/{row['cell_ends']} "
        f"area {row['area'] / row.get('dot_area', float('nan')):.2f} {row['seconds']:.2f} s"
    )
    notes = [f"{key} {row[key][:40]!r}" for key in ("lost", "added") if row[key]]
    return "  ".join([counts + " ports" * row["has_ports"], *notes, *row["warnings"]])


def write_sheets(folder: Path, pictures: dict[Path, bytes]) -> None:
    """Each of ours has dot's on its right, at the same scale."""
    from PIL import Image, ImageDraw

    folder.mkdir(parents=True, exist_ok=True)
    width, height = SHEET
    sheets, x, y, bottom = [], width, height, height
    for path, ours in pictures.items():
        svgs = ours, graphviz(path, "-Tsvg", "-Gdpi=72", "-Gsize=1000,1000")
        pair = [Image.open(io.BytesIO(rasterised(svg))) for svg in svgs]
        wide, high = sum(image.width for image in pair), max(image.height for image in pair)
        scale = min(0.75, (width - 20) / wide, (height / 2 - 20) / high)
        if x + wide * scale + 20 > width:
            x, y = 0, bottom
        if y + high * scale + 20 > height:
            sheets.append(Image.new("RGB", SHEET, "#d8d8d8"))
            x = y = bottom = 0
        ImageDraw.Draw(sheets[-1]).text((x + 4, y + 2), path.name, "black")
        for image in pair:
            size = [max(1, round(side * scale)) for side in image.size]
            sheets[-1].paste(image.resize(size, Image.Resampling.LANCZOS), (x + 4, y + 16))
            x, bottom = x + size[0] + 6, max(bottom, y + size[1] + 20)
        x += 20
    for number, sheet in enumerate(sheets):
        sheet.save(folder / f"sheet-{number:02}.png")


def rasterised(svg: bytes) -> bytes:
    command = ["rsvg-convert", "--background-color=white"]
    for flags in [], ["--keep-aspect-ratio", "--width=8000", "--height=8000"]:  # If it is vast.
        done = subprocess.run([*command, *flags], input=svg, capture_output=True)
        if not done.returncode:
            return done.stdout
    raise RuntimeError(done.stderr.decode())


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("words", nargs="*")
    parser.add_argument("--half", choices=["even", "odd"], help="of the places in sorted order")
    parser.add_argument("--rows", action="store_true")
    parser.add_argument("--sheets", type=Path, metavar="FOLDER")
    asked = parser.parse_args()
    data = Path(os.environ["RECTVIS_DATA"], "diagrams")
    with open(data / "peers.csv", newline="") as file:
        peers = {data / row["file"]: row for row in csv.DictReader(file)}
    halves = {path: ("even", "odd")[place % 2] for place, path in enumerate(sorted(peers))}
    paths = [Path(word) for word in asked.words if os.path.isfile(word)] + [
        path
        for path, half in halves.items()
        if asked.half in (None, half) and any(word in path.name for word in asked.words or [""])
    ]
    logging.getLogger("rectvis").propagate = False
    rows, pictures = {}, {}
    for path in paths:
        try:
            rows[path], pictures[path] = measured(path, peers.get(path, {}))
        except Exception as error:  # One file must not hide the figures of the others.
            print(f"{path.name}: FAILED, and is left out: {error!r:.300}")
            continue
        if asked.rows:
            print(row_line(rows[path]), flush=True)
    columns = {"all": summary(list(rows.values()))}
    for half in () if asked.half or asked.words else ("even", "odd"):
        columns[half] = summary([row for path, row in rows.items() if halves[path] == half])
    print(f"| figure | aim | {' | '.join(columns)} |\n{'| --- ' * (len(columns) + 2)}|")
    for figure in columns["all"]:
        print(f"| {figure} | {' | '.join(column[figure] for column in columns.values())} |")
    if asked.sheets:
        write_sheets(asked.sheets, pictures)


if __name__ == "__main__":
    main()
