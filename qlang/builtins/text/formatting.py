"""Formatted output: printf and its relatives, and latex."""

from __future__ import annotations

from qlang.display.printf import formatted
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Word
from qlang.support.errors import not_implemented
from qlang.terms.values import Value, symbol

QUATERNIONS = "carries"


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


@builtin("latex(e, output = string)", {"latex((1 + j)*x^2 - 1/2)": r"\left(1 + \mathbf{j}\right) x^{2} - \frac{1}{2}"})
def latex(session: Session, e: Value, *, output: Word | None = None) -> str | None:
    """Prints LaTeX for math mode with amsmath, or returns it with output = string."""
    from qlang.display.latex import latex_text

    if output not in (None, "string"):
        raise not_implemented("latex with output = %1", output)
    found = session.resolve(e)
    text = latex_text(found if getattr(found, "bounds", None) else e, session)
    if output is not None:
        return text
    session.host.write(text + "\n")
    return None
