"""The line editor: colours, the completion menu, and the signature under the input."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable
from functools import partial

from prompt_toolkit import PromptSession
from prompt_toolkit.completion import CompleteEvent, Completer, Completion
from prompt_toolkit.document import Document
from prompt_toolkit.filters import Condition, has_completions, is_done, to_filter
from prompt_toolkit.history import History
from prompt_toolkit.layout import ConditionalContainer, FormattedTextControl, HSplit, VerticalAlign, Window
from prompt_toolkit.layout.processors import ConditionalProcessor, HighlightMatchingBracketProcessor
from prompt_toolkit.lexers import PygmentsLexer
from prompt_toolkit.output import create_output
from prompt_toolkit.styles import Style
from prompt_toolkit.utils import is_dumb_terminal

from qlang.display.help import wrapped_code
from qlang.frontends.editing.completion import complete, current_call
from qlang.frontends.editing.highlighting import QlangLexer
from qlang.frontends.editing.vocabulary import Vocabulary
from qlang.frontends.terminal.key_bindings import key_bindings
from qlang.frontends.terminal.keyboard import Keyboard, read_plainly, without_surrogates

# The terminal's own colours, without blue and yellow, which vanish on dark and on light backgrounds.
_STYLE = Style.from_dict(
    {
        "pygments.keyword": "bold",
        "pygments.name.builtin": "ansicyan",
        "pygments.name.constant": "ansimagenta",
        "pygments.literal.number": "ansigreen",
        "pygments.literal.string": "ansired",
        "pygments.comment": "italic #808080",
        "signature": "#808080",
        "matching-bracket.cursor": "noinherit bold underline",
        "matching-bracket.other": "noinherit bold underline",
    }
)
_LONGEST_DETAIL = 48


class _Completer(Completer):
    def __init__(self, vocabulary: Callable[[], Vocabulary]) -> None:
        self._vocabulary = vocabulary

    def get_completions(self, document: Document, complete_event: CompleteEvent) -> Iterable[Completion]:
        start, candidates = complete(document.text_before_cursor, self._vocabulary())
        for text, _, detail in candidates:
            shortened = detail if len(detail) <= _LONGEST_DETAIL else detail[: _LONGEST_DETAIL - 3] + "..."
            yield Completion(text, start - document.cursor_position, display_meta=shortened)


def can_edit() -> bool:
    """Whether there is a terminal that the line editor can draw on."""
    return not is_dumb_terminal() and (sys.stdout.isatty() or sys.stderr.isatty())


def make_prompt(vocabulary: Callable[[], Vocabulary], history: History, keyboard: Keyboard) -> Callable[[], str]:
    """A function that reads one input. It raises KeyboardInterrupt for Ctrl-C and EOFError for Ctrl-D."""
    # prompt_toolkit's own fallback echoes one character for each edit, which garbles indentation and erasing.
    if not can_edit():
        return partial(read_plainly, keyboard, history)
    editor = _editor(vocabulary, history)
    return lambda: without_surrogates(editor.prompt())


def _editor(vocabulary: Callable[[], Vocabulary], history: History) -> PromptSession[str]:
    prompt: PromptSession[str] = PromptSession(
        "> ",
        multiline=True,
        prompt_continuation="  ",
        lexer=PygmentsLexer(QlangLexer),
        style=_STYLE,
        include_default_pygments_style=False,
        input_processors=[ConditionalProcessor(HighlightMatchingBracketProcessor("[](){}"), ~is_done)],
        completer=_Completer(vocabulary),
        complete_while_typing=False,
        history=history,
        enable_history_search=True,
        enable_suspend=True,
        key_bindings=key_bindings(),
        output=create_output(always_prefer_tty=True),
    )

    def signature() -> str:
        return vocabulary().signature(current_call(prompt.default_buffer.document.text_before_cursor) or "")

    # A toolbar would sit at the foot of the screen, far from the input.
    line = FormattedTextControl(
        lambda: "  " + wrapped_code(signature(), prompt.output.get_size().columns - 3).replace("\n", "\n  ")
    )
    below = ConditionalContainer(
        Window(line, style="class:signature", wrap_lines=True, dont_extend_height=True),
        ~is_done & ~has_completions & Condition(lambda: bool(signature())),
    )
    prompt.layout.current_window.dont_extend_height = to_filter(True)
    prompt.layout.container = HSplit([prompt.layout.container, below], align=VerticalAlign.TOP)
    return prompt
