"""The Jupyter kernel."""

from __future__ import annotations

import base64
from contextlib import closing
from typing import Any, ClassVar

from ipykernel.kernelapp import IPKernelApp
from ipykernel.kernelbase import Kernel

from qlang import __version__
from qlang.frontends.editing.completion import complete, help_at
from qlang.frontends.editing.indentation import indentation
from qlang.frontends.live.engine import Engine
from qlang.frontends.live.evaluator import Evaluator, evaluator_for
from qlang.frontends.live.messages import Failure, Output, Picture, Result, Run, Text
from qlang.frontends.running.interpreter import Interpreter
from qlang.syntax.files import typed_source, without_prompts
from qlang.syntax.parser import input_status

Content = dict[str, Any]


class _Cell:
    """Publishes the output of one request. Text is gathered between ticks, since Jupyter drops floods of messages."""

    def __init__(self, kernel: QlangKernel, silent: bool, allow_stdin: bool) -> None:
        self._kernel, self._silent, self._allow_stdin = kernel, silent, allow_stdin
        self._texts: list[Text] = []
        self.error: Content | None = None

    def show(self, output: Output) -> None:
        if not isinstance(output, Text) or (self._texts and self._texts[0].is_diagnostic != output.is_diagnostic):
            self.flush()
        match output:
            case Text():
                self._texts.append(output)
            case Result(text, latex):
                data = {"text/plain": text} | ({"text/latex": f"$\\displaystyle {latex}$"} if latex else {})
                count = self._kernel.execution_count
                self._publish("execute_result", {"data": data, "metadata": {}, "execution_count": count})
            case Picture(png):
                data = {"text/plain": "(a plot)", "image/png": base64.b64encode(png).decode()}
                self._publish("display_data", {"data": data, "metadata": {}})
            case Failure(text):
                lines = text.split("\n")
                self.error = {"ename": "Error", "evalue": lines[0].removeprefix("Error, "), "traceback": lines}
                self._publish("error", self.error)

    def read_line(self) -> str:
        self.flush()
        try:
            return f"{self._kernel.raw_input()}\n" if self._allow_stdin else ""
        except EOFError:
            return ""

    def tick(self, seconds: float, progress: str) -> None:
        self.flush()

    def flush(self) -> None:
        if texts := self._texts:
            self._texts = []
            name = "stderr" if texts[0].is_diagnostic else "stdout"
            self._publish("stream", {"name": name, "text": "".join(text.text for text in texts)})

    def _publish(self, kind: str, content: Content) -> None:
        if not self._silent:
            self._kernel.send_response(self._kernel.iopub_socket, kind, content)


class QlangKernel(Kernel):  # type: ignore[misc]
    implementation = "qlang"
    implementation_version = __version__
    banner = f"qlang {__version__}. ?name shows help."
    language_info: ClassVar[Content] = {
        "name": "qlang",
        "version": __version__,
        "mimetype": "text/x-qlang",
        "file_extension": ".q",
        "pygments_lexer": "qlang",
    }
    evaluator: ClassVar[Evaluator]

    @property
    def kernel_info(self) -> Content:
        # There is one session, so subshells would only get in each other's way.
        return {**super().kernel_info, "supported_features": []}

    async def do_execute(
        self,
        code: str,
        silent: bool,
        store_history: bool = True,
        user_expressions: Content | None = None,
        allow_stdin: bool = False,
    ) -> Content:
        self._allow_stdin = allow_stdin
        cell = _Cell(self, silent, allow_stdin)
        source = typed_source(code, f"<cell {self.execution_count}>")
        if self.evaluator.run(Run(source), cell) is not None:
            cell.show(Text("Warning, quit ends only this cell; restart clears the session\n", is_diagnostic=True))
        cell.flush()
        outcome = {"status": "error", **cell.error} if cell.error else {"status": "ok"}
        return {"execution_count": self.execution_count, "payload": [], "user_expressions": {}, **outcome}

    async def do_complete(self, code: str, cursor_pos: int) -> Content:
        start, candidates = complete(code[:cursor_pos], self.evaluator.vocabulary)
        types = [
            {"start": start, "end": cursor_pos, "text": text, "type": kind, "signature": detail}
            for text, kind, detail in candidates
        ]
        return {
            "status": "ok",
            "matches": [candidate.text for candidate in candidates],
            "cursor_start": start,
            "cursor_end": cursor_pos,
            "metadata": {"_jupyter_types_experimental": types},
        }

    async def do_inspect(self, code: str, cursor_pos: int, detail_level: int = 0, omit_sections: Any = ()) -> Content:
        text = help_at(code, cursor_pos, self.evaluator.vocabulary)
        return {"status": "ok", "found": bool(text), "data": {"text/plain": text} if text else {}, "metadata": {}}

    async def do_is_complete(self, code: str) -> Content:
        status = input_status(code := without_prompts(code))
        return {"status": status} | ({"indent": indentation(code) or ""} if status == "incomplete" else {})


def serve(connection_file: str) -> None:
    """Runs the kernel until Jupyter shuts it down."""
    with closing(evaluator_for(Engine(Interpreter(), rich=True))) as QlangKernel.evaluator:
        IPKernelApp.launch_instance(["-f", connection_file], kernel_class=QlangKernel)
