import subprocess
import sys

import pytest

from tests.harness import ROOT

EXAMPLES = ROOT / "examples"


@pytest.fixture
def qlang(tmp_path):
    def run(*arguments, piped="", **files):
        for name, text in files.items():
            (tmp_path / name.replace("_", ".")).write_text(text, encoding="utf-8")
        command = [sys.executable, "-m", "qlang", *map(str, arguments)]
        done = subprocess.run(command, input=piped, capture_output=True, encoding="utf-8", cwd=tmp_path, timeout=120)
        return done.returncode, done.stdout, done.stderr

    return run


@pytest.mark.parametrize("script", sorted(EXAMPLES.glob("*.q")), ids=lambda path: path.name)
def test_an_example_runs_and_checks_itself(qlang, script):
    status, output, errors = qlang(script)
    assert (status, errors) == (0, "") and "checked" in output


def test_code_and_piped_input(qlang):
    assert qlang("-e", "-i*j") == (0, "-k\n", "")
    assert qlang(piped="a := 6:\na*7") == (0, "42\n", "")
    assert qlang("-i", "-e", "a := 6:", piped="a*7;") == (0, "42\n", "")


def test_the_extension_decides_whether_the_units_are_loaded(qlang):
    assert qlang("a.q", a_q="j*i;")[1] == "-k\n"
    assert qlang("a.mpl", a_mpl="j*i;")[1] == "i*j\n"
    assert qlang("--maple", "-e", 'read "a.q"; j*i;')[1] == "-k\ni*j\n"
    assert qlang("-e", 'read "a.mpl"; j*i;')[1] == "i*j\n-k\n"


def test_an_error_marks_its_place_and_stops_the_script(qlang):
    assert qlang("a.q", a_q="1;\nd := 2 + rrem(x, 0);\n3;") == (
        1,
        "1\n",
        "Error, (in rrem) division by zero\n  a.q:2:10\n    d := 2 + rrem(x, 0);\n             ^^^^^^^^^^\n",
    )


def test_keep_going_carries_on_and_still_fails(qlang):
    status, output, errors = qlang("--keep-going", "-e", "1/0; 1 +; 3; quit; 4;")
    assert (status, output, errors.count("Error,")) == (1, "3\n", 2)


def test_keep_going_reaches_into_a_file_that_is_read(qlang):
    assert qlang("--keep-going", "-e", 'read "a.q"; 3;', a_q="1/0; 2;")[:2] == (1, "2\n3\n")
    assert qlang("-e", 'read "a.q"; 3;')[:2] == (1, "")


def test_check_runs_nothing(qlang):
    assert qlang("--check", "a.q", a_q="print(1); 1/0;") == (0, "", "")
    status, _, errors = qlang("--check", "a.q", "b.q", b_q="1;\nif a then")
    assert status == 1 and "b.q:2" in errors


@pytest.mark.parametrize("arguments", [["missing.q"], ["--no-such-option"], ["a.q", "-e", "1"], ["."]], ids=str)
def test_a_wrong_call_exits_with_2(qlang, arguments):
    status, _, errors = qlang(*arguments, a_q="1;")
    assert status == 2 and "Traceback" not in errors


def test_only_debug_shows_a_traceback(qlang):
    assert "Traceback" not in qlang("-e", "1/0")[2]
    assert "Traceback" in qlang("--debug", "-e", "1/0")[2]
