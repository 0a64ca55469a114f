"""A whole interpreter, driven from Python."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any, TextIO

from qlang.api.engine import Error, computed
from qlang.api.values import from_term, to_term
from qlang.frontends.running import interpreter
from qlang.syntax.files import typed_source
from qlang.syntax.source import Source
from qlang.terms.nonalgebraic import Equation
from qlang.terms.values import UNIT_NAMES, Value, flatten, symbol


class Interpreter:
    """Variables of its own. With `quaternions` off it starts as Maple does. Errors raise `qlang.Error`."""

    def __init__(self, *, quaternions: bool = True, stdout: TextIO | None = None, stderr: TextIO | None = None) -> None:
        self._engine = interpreter.Interpreter(quaternions, stdout, stderr)
        self._session = self._engine.session

    def run(self, code: str) -> None:
        """Run statements, and show their results as a script does."""
        computed(lambda: self._engine.run_source(typed_source(code)), self._engine)

    def read(self, path: str | os.PathLike[str]) -> None:
        """Run a script or a worksheet, as `read` does."""
        computed(lambda: self._engine.read(Path(path)), self._engine)

    def evaluate(self, code: str) -> Any:
        """The value of the last statement. Nothing is shown but what the code prints."""
        return computed(lambda: from_term(self._engine.run_source(typed_source(code), shows=False)), self._engine)

    def call(self, name: str, /, *arguments: object, **options: object) -> Any:
        """Call a command or a procedure, such as "ListTools:-Reverse". Keywords become its options."""
        given = [*map(to_term, arguments), *(Equation(symbol(key), to_term(value)) for key, value in options.items())]
        callee = self._named(name)
        return computed(lambda: from_term(self._session.call(callee, *flatten(given))), self._engine)

    def __getitem__(self, name: str) -> Any:
        term = self._named(name)
        return computed(lambda: from_term(term), self._engine)

    def __setitem__(self, name: str, value: object) -> None:
        if not name.isidentifier():
            raise Error(f"{name!r} is not a name")
        term = to_term(value)
        target = UNIT_NAMES[name] if self._session.has_units and name in UNIT_NAMES else symbol(name)
        computed(lambda: self._session.assign(target, term), self._engine)

    def _named(self, name: str) -> Value:
        """As the name would be read at the top level, so with the packages that are loaded."""
        if not all(part.isidentifier() for part in name.split(":-")):
            raise Error(f"{name!r} is not a name")
        dittos = self._session.dittos.copy()
        quoted = ":-".join(f"`{part}`" for part in name.split(":-"))
        try:
            return computed(lambda: self._engine.run_source(Source(quoted), shows=False), self._engine)
        finally:
            self._session.dittos[:] = dittos
