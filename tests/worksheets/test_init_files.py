"""`--init`, and what packages that are loaded from their source rely on."""

import os
import subprocess
import sys

import pytest

from qlang.frontends import cli, verify
from tests.harness import ROOT
from tests.worksheets.test_verify import write_worksheet

PACKAGE = """restart; printf("loading"); print(0);
Tools := module() option package; export twice; twice := x -> 2*x end module;
savelib('Tools', FileTools:-JoinPath(["lib", "Tools.mla"], base = mapledir));
"""


@pytest.fixture
def package(tmp_path):
    (path := tmp_path / "Tools.mpl").write_text(PACKAGE)
    return str(path)


def test_init_runs_silently_at_the_start_and_after_each_restart(package, capsys):
    assert cli.main(["--init", package, "-e", "[%]; Tools:-twice(i*j); a := 1: restart; with(Tools): twice(a);"]) == 0
    assert capsys.readouterr() == ("[]\n2*k\n2*a\n", "")


def test_a_restart_in_a_later_file_keeps_the_earlier_ones(package, tmp_path, capsys):
    sheet = write_worksheet(tmp_path / "more.mw", ("b := 1: restart;", 0), ("c := Tools:-twice(b);", 0))
    assert cli.main(["--init", package, "--init", sheet, "-e", "c; restart; c;"]) == 0
    assert capsys.readouterr().out == "2*b\n2*b\n"


def test_a_bad_init_file_ends_the_run(tmp_path, capsys):
    (bad := tmp_path / "bad.mpl").write_text("1;\n1/0;")
    (endless := tmp_path / "endless.mpl").write_text("do end do;")
    sheet = write_worksheet(tmp_path / "sheet.mw", ("3;", 3))
    for main, call in ((cli.main, [sheet]), (verify.main, [sheet])):
        assert main([*call, "--init", str(bad)]) == 1
        out, error = capsys.readouterr()
        assert not out and "division by zero" in error and "bad.mpl:2" in error
        assert main([*call, "--init", str(tmp_path / "absent.mpl")]) == 2
        assert "absent.mpl" in capsys.readouterr().err
    assert verify.main([sheet, "--init", str(endless), "--time-limit", "0.1"]) == 1
    assert "--init was stopped at the time limit" in capsys.readouterr().err


def test_verify_with_and_without_the_package(package, tmp_path, capsys):
    sheet = write_worksheet(tmp_path / "sheet.mw", ("Tools:-twice(2);", 4), ("restart; with(Tools): twice(3);", 6))
    assert verify.main([sheet]) == 1
    assert "--init" in capsys.readouterr().out
    assert verify.main([sheet, "--init", package]) == 0


def test_under_verify_an_init_file_writes_nothing(tmp_path):
    (init := tmp_path / "init.mpl").write_text('FileTools:-Text:-WriteFile("made", "x");')
    assert verify.main([write_worksheet(tmp_path / "sheet.mw", ("3;", 3)), "--init", str(init)]) == 1
    assert not (tmp_path / "made").exists()


def test_the_benchmark_gives_init_to_one_subfolder(package, tmp_path):
    for number, name in enumerate(("a", "b"), 1):
        (tmp_path / name).mkdir()
        write_worksheet(tmp_path / name / "sheet.mw", (f"Tools:-twice({number});", 2 * number))
    command = [sys.executable, ROOT / "benchmarks" / "worksheets.py", tmp_path, "--init", "b", package]
    report = subprocess.check_output(command, text=True, env=os.environ | {"PYTHONPATH": str(ROOT)})
    assert "a: 0 of 1" in report and "b: 1 of 1" in report


@pytest.mark.parametrize(
    ("code", "shown"),
    [
        ("interface(rtablesize = 4), interface(rtablesize)", "[10, 10], [4, 4]"),
        ("interface(labeling = false), interface(labelling)", "true, false"),
        ("a := rand(): randomize(5): a := rand(): randomize(5): StringTools:-Random(3): evalb(a = rand())", "true"),
        (
            "n := 0: c := proc() global n; ++n end: coeff(eval(randpoly([x, y], degree = 2, coeffs = c), y = 0), x)",
            "3",
        ),
        ('evalb(FileTools:-JoinPath(["a"], base = currentdir) = FileTools:-AbsolutePath("a"))', "true"),
    ],
)
def test_settings_and_random_values(code, shown, capsys):
    assert cli.main(["--maple", "-e", code]) == 0
    assert capsys.readouterr().out == shown + "\n"
