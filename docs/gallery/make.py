"""Remake the pictures of the gallery from the bundled examples: python docs/gallery/make.py"""

from pathlib import Path

import rectvis
from rectvis.examples import example_path

FOLDER = Path(__file__).parent


def main() -> None:
    for name in "delivery", "support", "library", "architecture", "states":
        rectvis.draw(example_path(name)).save(FOLDER / f"{name}.svg")
    rectvis.draw(example_path("k8"), embedding="exact").save(FOLDER / "k8.svg")

    rectvis.check(example_path("sketch")).save(FOLDER / "sketch-before.svg")
    drawing = rectvis.draw(example_path("sketch"))
    drawing.save(FOLDER / "sketch-after.svg")
    drawing.to_rac().save(FOLDER / "sketch-rac.svg")

    witness = example_path("witness")
    rectvis.check(witness).save(FOLDER / "witness.svg")
    rectvis.draw(witness, relax="bends").save(FOLDER / "witness-bends.svg")
    rectvis.draw(witness, relax="polygons").save(FOLDER / "witness-polygons.svg")
    rectvis.draw(witness, relax="drop").save(FOLDER / "witness-drop.svg")


if __name__ == "__main__":
    main()
