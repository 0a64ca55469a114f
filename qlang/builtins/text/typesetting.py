"""LaTeX output."""

from __future__ import annotations

from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Word
from qlang.support.errors import not_implemented
from qlang.terms.values import Value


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
