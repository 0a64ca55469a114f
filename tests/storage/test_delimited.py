"""ImportMatrix and ExportMatrix."""

import random
from pathlib import Path

import pytest

from tests.harness import lprinted, refusal, shown


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def call(text, options="", encoding="utf-8"):
    Path("a.csv").write_bytes(text.encode(encoding))
    return f'ImportMatrix("a.csv"{", " * bool(options)}{options})'


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_encodings(encoding):
    assert lprinted(call("Größe\r\n1 – 2j;x²\r\n", "header", encoding)) == lprinted("Matrix([[1 - 2j, x^2]])")


@pytest.mark.parametrize(
    ("text", "options", "rows"),
    [
        ("1+2i,1 - 2j\r3/4,3x^2 + k*x", "", "[1 + 2i, 1 - 2j], [3/4, 3x^2 + k*x]"),
        ("1,5;0,25j\n1,234;-2\n", "", "[1.5, 0.25j], [1.234, -2]"),
        ("1.234\t1 + 2 k\t\n\n\t\t\n1E-3\tj*i\n", "", "[1.234, 1 + 2k], [0.001, -k]"),
        ('sep=|\n|"1"| \'3/4 |="1/2"|\n', "", "[1, 3/4, 1/2]"),
        ('"1,5",\t2,,\n,,\n', "", "[1.5, 2]"),
        ("Title; long\n\nre,im\n1,2", "skiplines = 3, source = csv, transpose", "[1], [2]"),
        ("x,y\n1,2", "header = false", "[x, y], [1, 2]"),
        ("x,i\nj,x", "", "[x, i], [j, x]"),
        ("a,b\nc,lambda", "", "[a, b], [c, lambda]"),
        ("1,,3\n,,\n4", "fill = 0", "[1, 0, 3], [0, 0, 0], [4, 0, 0]"),
        ("1.234;1 000,5", 'decimal = ","', "[1234, 1000.5]"),
        ('"1,234.5"', 'decimal = "."', "[1234.5]"),
        (" 1  -2\n3 4", "source = MATLAB", "[1, -2], [3, 4]"),
        ("x,y\nsome text,2", "strings", '["x", "y"], ["some text", 2]'),
        ("１２.５,−３", "", "[12.5, -3]"),
        ("1,a", "datatype = string", '["1", "a"]'),
        ("1/2", "datatype = float[8]", "[0.500000000000000]"),
    ],
)
def test_import(text, options, rows):
    assert lprinted(f"convert({call(text, options)}, listlist)") == lprinted(f"[{rows}]")


@pytest.mark.parametrize(
    ("text", "place", "fix"),
    [
        ("My data\n\nre,im\n1,2", 'line 1: "My data"', "skiplines = 3"),
        ("w,i,j,k\n1,2,3,4", "line 1", "header = false"),
        ("1,2\n3,2024-01-02", 'line 2: entry 2, "2024-01-02"', "date"),
        ("1,01/02/2024", "01/02/2024", "date"),
        ("1,4-Mar", "4-Mar", "as text"),
        ('1,2\n"1,234",5', 'line 2: "1,234"', 'decimal = "."'),
        ("1.234;5", "1.234", 'decimal = ","'),
        ("0,5;1.234", "1.234", "thousands"),
        ("0,5;1.5", "1.5", "one mark"),
        ("1 234,5", "1 234", "thousands"),
        ("1,000\n2,500", '"000"', "separator"),
        ("1,2;\n3,4;", "line 1", "semicolons"),
        ("1 -2\n3 -4", "line 1", 'delimiter = " "'),
        ("1,2\n\n3", "line 3: this row has length 1", "fill = 0"),
        ("1,,2", "entry 2 is empty", "fill = 0"),
        ("1,(5)", "(5)", "minus"),
        ("1,5-", "5-", "minus"),
        ("1,NaN", "NaN", "backquotes"),
        ("1,50%", "50%", "an entry is"),
        ("1,2 # N/A", "N/A", "an entry is"),
        ("1,1/0", "1/0", "division by zero"),
        ("1,2^(10^12)", "entry 2", "too large"),
        ('1,"2\n3,4', "line 1", "entry 2"),
        ("\n,,\n", "a.csv", "no entries"),
        ("PK\3\4\0\0abc", "not a text file", "CSV"),
    ],
)
def test_what_is_unclear_is_named(text, place, fix):
    message = refusal(call(text))
    assert place in message and fix in message


def test_cells_are_not_run():
    for cell in ('mkdir("made")', '$include "a.csv"', "f(1)", "x := 1"):
        assert "entry 2" in refusal('f := () -> mkdir("made"): ' + call(f"1,{cell}"))
    assert not Path("made").exists()
    assert shown(f"k := 5: x := 2: lprint({call('k,x')})") == "Matrix([[K, x]])"


@pytest.mark.parametrize("options", ["", 'delimiter = ";"', 'decimal = ","', "target = tsv"])
def test_export_reads_back(options):
    entries = "0 -7 10^40 3/4 1.234 -2. 1e-30 1e30 -j/3 x y 2i*x^2-k/2 speed*x a[1,2] sqrt(2)*j 1/(x+1) (x+1)^2 θ Pi"
    entries = [*entries.split(), "0.12345678901234567890", "evalf(Pi*j - 1/3, 25)", "x^(1/2)", "1.5*x - 0.25k"]
    generator = random.Random(2)
    matrices = ["[x, y], [1, 2]", "[1.234], [2.5]", "[x - 1], [-j]", ", ".join(f"[{entry}]" for entry in entries)]
    for _ in range(6):
        width = generator.randint(1, 3)
        matrices.append(", ".join(f"[{', '.join(generator.choices(entries, k=width))}]" for _ in range(2)))
    for rows in matrices:
        code = f'A := Matrix([{rows}]): ExportMatrix("a.csv", A{", " * bool(options)}{options}):'
        assert shown(code + 'evalb(convert(A, listlist) = convert(ImportMatrix("a.csv"), listlist))') == "true", rows


def test_strings_and_maple_names_read_back():
    rows = '[["speed; m", "12", "", "a\\nb"], [k, 2*I, J, 1]]'
    code = f'ExportMatrix("a", Matrix({rows})): evalb(convert(ImportMatrix("a"), listlist) = {rows})'
    assert shown(code, quaternions=False) == "true"


def test_a_refused_export_keeps_the_old_file():
    Path("a.csv").write_text("old")
    assert "entry [1, 2], sin(x)" in refusal('ExportMatrix("a.csv", <1 | sin(x)>)')
    assert "not implemented" in refusal('ExportMatrix("a.xlsx", <1 | 2>)')
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [("a.csv", "old")]
