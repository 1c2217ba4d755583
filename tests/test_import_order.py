import ast
from pathlib import Path

SOURCE = Path(__file__).parents[1] / "src" / "rectvis"
ORDER = [
    *("support", "model", "text", "shape", "embed", "compact", "trees", "verifier", "families"),
    *("formats", "examples", "pipeline", "render", "api", "batch", "cli"),
]


def imported_folders(file):
    package = ["rectvis", *file.relative_to(SOURCE).parts[:-1]]
    for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
        names = []
        if isinstance(node, ast.Import):
            names = [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) + 1 - node.level] if node.level else []
            module = ".".join([*base, *filter(None, [node.module])])
            names = [f"{module}.{alias.name}" for alias in node.names]
        for name in names:
            top, folder, *_ = [*name.split("."), ""]
            if top == "rectvis" and folder != "__version__":
                yield folder


def test_the_order_names_every_folder():
    assert {file.parent.name for file in SOURCE.glob("*/__init__.py")} == set(ORDER)


def test_a_folder_imports_only_from_those_before_it():
    for place, folder in enumerate(ORDER):
        allowed = {"support", "model", folder} if folder == "verifier" else set(ORDER[: place + 1])
        for file in (SOURCE / folder).rglob("*.py"):
            assert set(imported_folders(file)) <= allowed, file
