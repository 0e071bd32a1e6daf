"""A message names a flag only in the shell."""

import ast
import re

import pytest

from support import ROOT, run
from virialdb.formats import naming_arguments

FLAG = re.compile(r"(?<![\w-])--([a-z]|\{)|(?<![\w)\]}-])-[Tpo]\b(?! [\d(*d])")
CELSIUS = b"T,B\n25,-123\n50,-103\n100,-72\n"


def texts_in(path):
    """Each string of a module but for its docstrings. An f-string's fields are written as {}."""
    nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
    docstrings = {id(node.value) for node in nodes if isinstance(node, ast.Expr)}
    for node in nodes:
        if isinstance(node, ast.JoinedStr):
            yield "".join(part.value if isinstance(part, ast.Constant) else "{}" for part in node.values)
        elif isinstance(node, ast.Constant) and isinstance(node.value, str) and id(node) not in docstrings:
            yield node.value


def test_no_message_of_the_library_holds_a_flag():
    assert all(map(FLAG.search, ("give --x1", "give --{}-unit", "a temperature (-T)")))
    paths = [path for folder in ("api", "compute", "db", "formats", "seeds") for path in (ROOT / folder).rglob("*.py")]
    assert paths
    assert {f"{path.name}: {text}" for path in paths for text in texts_in(path) if FLAG.search(text)} == set()


def test_each_reader_is_told_in_their_own_terms(db, tmp_path):
    (tmp_path / "lab.csv").write_bytes(CELSIUS)
    in_shell = run("import", tmp_path / "lab.csv", "--substance", "CO2").stderr
    assert "give --t-unit C. If the values are right as they are, give --force" in in_shell
    boxes = {"t_unit": '"Unit of T"', "force": '"Force"'}
    with naming_arguments(boxes, "{name} as {value}"), pytest.raises(ValueError, match=r'"Unit of T" as C\..*"Force"$'):
        db.import_file(CELSIUS, "CO2")
    with pytest.raises(ValueError, match=r"`ReadOptions\(t_unit='C'\)`.*`force=True`$"):
        db.import_file(CELSIUS, "CO2")


@pytest.mark.parametrize(
    ("command", "content", "expected"),
    [
        ("import --substance argon", "T,B12\n300,-30\n", "give --substance2 too"),
        ("import --substance argon --dry-run", "300 -15.2 0.5\n", "give --u-column none"),
        (
            "import --substance argon",
            "T,t_unit `x1` --force\n300,-15\n",
            "'t_unit `x1` --force'): choose one with --b-c",
        ),
        ("fit argon --model lj --data", "T,Y\n300,-15\n", "choose one with --b-column"),
        ("fit argon --model lj --data", "T,B12\n300,-30\n", "give a second substance too"),
    ],
)
def test_the_shell_names_flags_that_the_command_has(store, tmp_path, command, content, expected):
    (tmp_path / "lab.csv").write_text(content)
    assert expected in run(*command.split(), tmp_path / "lab.csv").stderr
