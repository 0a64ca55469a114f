"""Matrices in CSV and other delimited files."""

from __future__ import annotations

from pathlib import PurePath

from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Natural, Word
from qlang.storage.files import reading, replace_file
from qlang.support.errors import QlangError, not_implemented
from qlang.syntax.files import decode_text
from qlang.terms.containers import Matrix, Vector
from qlang.terms.nonalgebraic import Equation
from qlang.terms.values import UNIT_NAMES, I, Value, symbol

QUATERNIONS = "carries"
_DELIMITERS = {"csv": ",", "tsv": "\t", "delimited": "\t", "matlab": " "}
_OTHER_SUFFIXES = (".xls", ".xlsx", ".ods", ".sxc", ".dif", ".mat", ".mtx")
_USE_CSV = "qlang reads and writes CSV and other delimited text"


def _units(session: Session) -> dict[str, Value]:
    return {"I": I} | {name: unit.unit for name, unit in UNIT_NAMES.items() if session.has_units}


def _checked_format(file: str, kind: str, storage: str, delimiter: str | None, decimal: str | None) -> str:
    suffix = PurePath(file).suffix.lower()
    if kind == "auto" and suffix in _OTHER_SUFFIXES:
        raise not_implemented("the format %1", suffix, hint=_USE_CSV)
    if kind != "auto" and kind.lower() not in _DELIMITERS:
        raise not_implemented("the format %1", kind, hint=_USE_CSV)
    if storage != "rectangular":
        raise not_implemented("format = %1", storage)
    if delimiter is not None and (len(delimiter) != 1 or delimiter.isalnum() or delimiter in '"\r\n\0'):
        raise QlangError("the delimiter must be one character that is no letter, digit, quote or line end")
    if decimal not in (None, ".", ","):
        raise QlangError('the option decimal must be "." or ",", but received %1', decimal)
    return kind.lower() if kind != "auto" else "csv" if suffix == ".csv" else "delimited"


@builtin(
    'ImportMatrix("file", skiplines = n, delimiter = ";", decimal = ",", fill = 0)',
    {
        r'ImportMatrix("1+2i, 3/4\n-j, x^2", direct)[2, 1]': "-j",
        r'ImportMatrix("a;b\n0,5k;2", direct, header)[1, 1]': "0.5*k",
    },
)
def import_matrix(
    session: Session,
    file: Word,
    *,
    source: Word = "auto",
    delimiter: str | None = None,
    decimal: str | None = None,
    skiplines: Natural = 0,
    skiprows: Natural = 0,
    header: bool | None = None,
    fill: Value = None,
    strings: bool | None = None,
    datatype: Value = None,
    transpose: bool = False,
    direct: bool = False,
    format_: Word = "rectangular",
) -> Value:
    """The Matrix in a CSV or other delimited file. Entries are numbers, quaternions and polynomials; none is run.

    The encoding, the delimiter and the decimal mark are found from the file. Where that would be a guess, an error
    names the line and the option that settles it. `header` drops the first row, `fill` stands for empty cells,
    `strings` keeps other text as strings, and with `direct` the first argument is the text itself. Also: source
    (csv, tsv, delimited or MATLAB), datatype and transpose.
    """
    from qlang.storage.delimited import Layout, read_rows

    kind = _checked_format("" if direct else file, source, format_, delimiter, decimal)
    text = file
    if not direct:
        with reading(session, file) as path:
            text = decode_text(path.read_bytes())
    if "\0" in text:
        raise QlangError("%1 is not a text file", file, hint=_USE_CSV)
    layout = Layout(
        "the text" if direct else file,
        _units(session),
        delimiter or (_DELIMITERS[kind] if kind in ("tsv", "matlab") else None),
        decimal,
        max(skiplines, skiprows),
        header,
        fill,
        strings=not session.has_units if strings is None else strings,
        only_strings=datatype is symbol("string"),
    )
    matrix = Matrix(read_rows(text, layout))
    matrix = matrix.transpose() if transpose else matrix
    return matrix if datatype is None else session.call_named("Matrix", matrix, Equation(symbol("datatype"), datatype))


@builtin(
    'ExportMatrix("file", A, target = csv, delimiter = ";", decimal = ",")',
    {'ExportMatrix("A.csv", <1 + 2i, 3/4; -j, x>): readline("A.csv")': '"1 + 2*i,3/4"'},
)
def export_matrix(
    session: Session,
    file: Word,
    a: Matrix | Vector,
    *,
    target: Word = "auto",
    delimiter: str | None = None,
    decimal: str | None = None,
    transpose: bool = False,
    format_: Word = "rectangular",
) -> int:
    """Writes a Matrix as delimited text, and returns the number of bytes. A .csv file has commas, and others tabs.

    An entry that ImportMatrix would not read back the same is an error, and an old file then stays as it was.
    """
    from qlang.storage.delimited import Layout, delimited_text

    kind = _checked_format(file, target, format_, delimiter, decimal)
    matrix = a.as_matrix() if isinstance(a, Vector) else a
    if not matrix.data:
        raise QlangError("a %1 has no entries to write", matrix.describe())
    delimiter = delimiter or (";" if kind == "csv" and decimal == "," else _DELIMITERS[kind])
    text = delimited_text(
        matrix.columns if transpose else matrix.rows, Layout(file, _units(session), delimiter, decimal)
    )
    try:
        # Without the mark, spreadsheets read UTF-8 as their own code page.
        data = text.encode("ascii" if text.isascii() else "utf-8-sig")
    except UnicodeEncodeError:
        raise QlangError("cannot write a string whose bytes are not UTF-8") from None
    replace_file(session, file, data)
    return len(data)
