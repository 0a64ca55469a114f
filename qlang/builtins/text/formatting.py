"""printf and its relatives."""

from __future__ import annotations

from qlang.display.printf import formatted
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Word
from qlang.terms.values import Value, symbol


@builtin('printf("format", ...)', {'printf("%5.2f|%3d|%s|%a\\n", 1/3, 7, "s", f(x))': " 0.33|  7|s|f(x)"})
def printf(session: Session, template: Word, *values: Value) -> None:
    """Writes formatted text, as C does. %a is any value, %A the same without quotes, and %q all the rest.

    %Zf is a complex number, and the formats for numbers and strings also take a Matrix or a Vector.
    """
    session.host.write(formatted(session, template, values))


@builtin('sprintf("format", ...)', {'sprintf("%-4d%+.1e", 12, 1500)': '"12  +1.5e+03"'})
def sprintf(session: Session, template: Word, *values: Value) -> str:
    """What printf would write, as a string."""
    return formatted(session, template, values)


@builtin('nprintf("format", ...)', {'nprintf("x%d", 1)': "x1"})
def nprintf(session: Session, template: Word, *values: Value) -> Value:
    """What printf would write, as a name."""
    return symbol(formatted(session, template, values))
