"""What must hold for any bytes. `python -m tests.fuzzing.targets NAME [libFuzzer options]` runs one under atheris."""

import contextlib
import functools
import io
import random
import sys
import tempfile
from pathlib import Path

if __name__ == "__main__":
    import atheris

    _importing = atheris.instrument_imports(include=["qlang"])
else:
    _importing = contextlib.nullcontext()

with _importing:
    from qlang.frontends.running.interpreter import Interpreter
    from qlang.support.errors import QlangError
    from qlang.syntax.files import decode_source
    from qlang.syntax.parser import parse_statements
    from qlang.syntax.source import ParseError, Source
    from qlang.syntax.unparse import unparse
    from qlang.worksheets import classic, document, workbook  # noqa: F401
    from qlang.worksheets.cells import Group
    from qlang.worksheets.checking.forms import NotComparableError
    from qlang.worksheets.checking.stored import stored_values
    from qlang.worksheets.errors import WorksheetError
    from qlang.worksheets.files import read_worksheet
    from qlang.worksheets.model import Stored
    from qlang.worksheets.notebook import notebook
    from qlang.worksheets.porting import port_text, port_worksheet, script
    from tests.fuzzing import inputs
    from tests.syntax.trees import shape


@functools.cache
def _compiler():
    return Interpreter(stdout=io.StringIO(), stderr=io.StringIO(), read_only=True)


def grammar(data):
    """Each statement is a syntax error, or compiles and is written as text with the same tree. Nothing is run."""
    source = decode_source(data, "input")
    if "$include" in source.text:
        return
    for item in parse_statements(source):
        if isinstance(item, ParseError):
            _compiler().report(item)
            continue
        text = unparse(item, indent=len(data) % 2 == 0)
        assert shape(list(parse_statements(Source(text)))) == shape([item]), text
        with contextlib.suppress(QlangError, ParseError):
            _compiler()._compile(item, shown=True)
    script(port_text(source))


def worksheet(data):
    """A file is refused, or its port is a script without a syntax error."""
    try:
        sheet = read_worksheet(data, Path("input.mw"))
    except WorksheetError:
        return
    if sheet is not None:
        port = port_worksheet(sheet)
        notebook(port)
        assert not [item for item in parse_statements(Source(script(port))) if isinstance(item, ParseError)]


def math(data):
    """2-D math becomes code or a stated problem."""
    group = Group()
    group.add_math(data.decode("latin-1"))
    assert group.cell.problem != "its 2-D math is nested too deeply" or len(data) > 1000


def dotm(data):
    """A stored result becomes values, or is not comparable."""
    payload = data.decode("latin-1")
    with contextlib.suppress(NotComparableError):
        assert stored_values([Stored("value", payload, payload)], {"1": payload}, 10)


TARGETS = {
    "grammar": (grammar, inputs.program),
    "mw": (worksheet, inputs.document),
    "mws": (worksheet, inputs.classic),
    "maple": (worksheet, inputs.workbook),
    "math": (math, inputs.layout),
    "dotm": (dotm, inputs.stored),
}


def _fuzz(name, options):
    check, generate = TARGETS[name]

    def mutate(data, longest, seed):
        rng = random.Random(seed)
        return (generate(rng) if rng.random() < 0.4 else atheris.Mutate(data, longest))[:longest]

    with tempfile.TemporaryDirectory() as corpus:
        for seed in range(100):
            Path(corpus, str(seed)).write_bytes(generate(random.Random(seed)))
        atheris.Setup([sys.argv[0], corpus, *options], check, custom_mutator=mutate)
        atheris.Fuzz()


if __name__ == "__main__":
    _fuzz(sys.argv[1], sys.argv[2:])
