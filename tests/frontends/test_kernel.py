"""The Jupyter kernel, installed in a temporary folder and driven through jupyter_client."""

import base64
import os
from pathlib import Path

import nbformat
import psutil
import pytest
from jupyter_client import KernelManager
from jupyter_client.kernelspec import KernelSpecManager

from qlang.frontends.cli import main
from tests.harness import ROOT
from tests.processes import STUCK, is_alive, wait_until, wait_until_busy

PATIENCE = 90


@pytest.fixture(scope="module")
def manager(tmp_path_factory):
    home = tmp_path_factory.mktemp("jupyter")
    with pytest.MonkeyPatch.context() as patch:
        for name in ("JUPYTER_DATA_DIR", "JUPYTER_CONFIG_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"):
            patch.setenv(name, str(home / name))
        patch.setenv("PYTHONPATH", str(ROOT))
        assert main(["kernel", "install"]) == 0
        kernels = KernelSpecManager(kernel_dirs=[str(home / "JUPYTER_DATA_DIR/kernels")])
        started = KernelManager(kernel_name="qlang", kernel_spec_manager=kernels, ip="127.0.0.1")
        started.start_kernel(cwd=home)
        family = []
        try:
            yield started
            family = psutil.Process(started.provisioner.pid).children(recursive=True)
        finally:
            started.shutdown_kernel()
        wait_until(lambda: not any(map(is_alive, family)))


@pytest.fixture(scope="module")
def client(manager):
    connected = manager.client()
    connected.start_channels()
    connected.wait_for_ready(PATIENCE)
    yield connected
    connected.stop_channels()


def run(client, code, on_output=lambda: None, **options):
    """The status, and each output as its type and its content."""
    outputs = []

    def collect(message):
        if message["msg_type"] not in ("status", "execute_input"):
            outputs.append((message["msg_type"], message["content"]))
            on_output()

    options = {"allow_stdin": False, "stop_on_error": False, **options}
    reply = client.execute_interactive(code, output_hook=collect, timeout=PATIENCE, **options)
    return reply["content"]["status"], outputs


def result(client, code, **options):
    status, [(_, content)] = run(client, code, **options)
    assert status == "ok"
    return content["data"]["text/plain"]


def test_install_under_a_prefix(tmp_path, capsys):
    assert main(["kernel", "install", "--prefix", str(tmp_path)]) == 0
    specification = tmp_path / "share/jupyter/kernels/qlang/kernel.json"
    assert '"language": "qlang"' in specification.read_text()
    assert main(["kernel", "install", "--prefix", str(specification)]) == 1
    assert "cannot install" in capsys.readouterr().err


def test_results_text_and_errors_arrive_in_order(client):
    status, outputs = run(client, 'printf("a"); printf("b"); q := j/2; "text"; 1/0; 5')
    assert status == "error"
    assert [kind for kind, _ in outputs if kind != "stream"] == ["execute_result", "execute_result", "error"]
    assert "".join(content["text"] for _, content in outputs[:-3]) == "ab"
    assert outputs[-3][1]["data"]["text/plain"].startswith("q := ") and r"\frac" in outputs[-3][1]["data"]["text/latex"]
    assert outputs[-2][1]["data"] == {"text/plain": '"text"'}
    assert "division by zero" in outputs[-1][1]["evalue"]
    assert run(client, "quit")[0] == "ok" and run(client, "q", silent=True) == ("ok", [])
    assert result(client, "2*q") == "j"


def test_completion_inspection_and_completeness(client):
    run(client, "my_proc := (a, b) -> a:")
    reply = client.complete("1 + my_p + 2", 8, reply=True, timeout=PATIENCE)["content"]
    assert (reply["matches"], reply["cursor_start"], reply["cursor_end"]) == (["my_proc"], 4, 8)
    reply = client.inspect("Smith(A, ", 9, reply=True, timeout=PATIENCE)["content"]
    assert reply["found"] and reply["data"]["text/plain"].startswith("Smith(")
    for code, status in {"1 + 2": "complete", "if a then": "incomplete", "1 + )": "invalid"}.items():
        client.is_complete(code)
        assert client.get_shell_msg(timeout=PATIENCE)["content"]["status"] == status


def test_readline_asks_the_client(client):
    assert result(client, "readline()", allow_stdin=True, stdin_hook=lambda request: client.input("hi")) == '"hi"'
    assert result(client, "readline()") == "0"


@pytest.mark.skipif(not hasattr(os, "fork"), reason="without fork, an interrupt waits for FLINT")
@pytest.mark.parametrize("endless", ["do end do", STUCK])
def test_an_interrupt_keeps_the_definitions(manager, client, endless):
    waiting = [int(result(client, "restart: kernelopts(pid)"))]

    def interrupt():
        if waiting:
            wait_until_busy(waiting.pop())
            manager.interrupt_kernel()

    status, outputs = run(client, f"a := 6; {endless};", interrupt)
    assert (status, outputs[-1][1]["evalue"]) == ("error", "interrupted")
    assert result(client, "a*7") == "42"


def test_the_example_notebook_gives_its_stored_results(client):
    notebook = nbformat.read(Path(ROOT, "examples/quaternions.ipynb"), 4)
    nbformat.validate(notebook)
    pictures = []
    for cell in (cell for cell in notebook.cells if cell.cell_type == "code"):
        status, outputs = run(client, cell.source)
        assert status == "ok"
        results = [content["data"]["text/plain"] for kind, content in outputs if kind == "execute_result"]
        assert results == [output.data["text/plain"] for output in cell.outputs]
        pictures += [content["data"]["image/png"] for kind, content in outputs if kind == "display_data"]
    assert [base64.b64decode(picture)[:4] for picture in pictures] == [b"\x89PNG"]
