"""The keys that the REPL adds to prompt_toolkit's."""

from __future__ import annotations

from prompt_toolkit.application import get_app
from prompt_toolkit.buffer import Buffer
from prompt_toolkit.document import Document
from prompt_toolkit.enums import DEFAULT_BUFFER
from prompt_toolkit.filters import Condition, completion_is_selected, has_focus
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.keys import Keys

from qlang.frontends.editing.indentation import INDENT, indentation
from qlang.syntax.files import with_plain_line_ends, without_prompts
from qlang.syntax.parser import input_status


@Condition
def _in_margin() -> bool:
    return not get_app().current_buffer.document.current_line_before_cursor.strip()


def key_bindings() -> KeyBindings:
    """Enter runs a complete input and continues any other. Alt-Enter always starts a new line."""
    keys, editing = KeyBindings(), has_focus(DEFAULT_BUFFER)

    @keys.add("enter", filter=editing & ~completion_is_selected)
    def run_or_continue(event: KeyPressEvent) -> None:
        buffer = event.current_buffer
        if (code := without_prompts(buffer.text)) != buffer.text:
            buffer.document = Document(code)
        if input_status(buffer.text) == "incomplete":
            _break_line(buffer)
        else:
            _align_closing_line(buffer)
            buffer.validate_and_handle()

    @keys.add("enter", filter=editing & completion_is_selected)
    def take_completion(event: KeyPressEvent) -> None:
        event.current_buffer.complete_state = None

    @keys.add("escape", "enter", filter=editing)
    def new_line(event: KeyPressEvent) -> None:
        _break_line(event.current_buffer)

    @keys.add("tab", filter=editing & _in_margin)
    def indent(event: KeyPressEvent) -> None:
        event.current_buffer.insert_text(INDENT)

    @keys.add(Keys.BracketedPaste, filter=editing)
    def paste(event: KeyPressEvent) -> None:
        buffer, text = event.current_buffer, with_plain_line_ends(event.data)
        buffer.insert_text(text if buffer.text.strip() else without_prompts(text))

    return keys


def _break_line(buffer: Buffer) -> None:
    _align_closing_line(buffer)
    buffer.insert_text("\n" + (indentation(buffer.document.text_before_cursor) or ""))


def _align_closing_line(buffer: Buffer) -> None:
    """A line such as `end do` loses the indentation that it was given before it was typed."""
    document = buffer.document
    line = document.current_line_before_cursor
    above, code = document.text_before_cursor.removesuffix(line), line.lstrip()
    if (given := indentation(above)) and line == given + code:
        aligned = above + (indentation(above, code) or "") + code
        buffer.document = Document(aligned + document.text_after_cursor, len(aligned))
