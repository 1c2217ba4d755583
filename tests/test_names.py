import ast
from collections import defaultdict
from pathlib import Path

SOURCE = Path(__file__).parents[1] / "src" / "rectvis"
TWINS = {
    # The public class is a view of the model's.
    "Witness": ["api/results.py", "model/witness.py"],
    # The digests of release 0.1 cover pickles, which spell out the names of these classes.
    "Record": ["batch/old_digest.py", "model/label.py"],
    "TableOptions": ["batch/old_digest.py", "formats/dispatch.py"],
}


def test_no_two_classes_share_a_name_unless_it_is_private():
    homes = defaultdict(list)
    for file in sorted(SOURCE.rglob("*.py")):
        for node in ast.parse(file.read_text(encoding="utf-8")).body:
            if isinstance(node, ast.ClassDef) and not node.name.startswith("_"):
                homes[node.name].append(file.relative_to(SOURCE).as_posix())
    assert {name: files for name, files in homes.items() if len(files) > 1} == TWINS
