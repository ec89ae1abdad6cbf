"""Which language a command speaks, and that its help and its usage errors speak it too."""

import os
import re

import click
import pytest

from qc.cli import commands
from qc.core.errors import InputError
from tests.helpers import LENGTH, process

ENGLISH = re.compile(r"\b(the|is|and|of|not|with|usage|options|required|default|error|file)\b", re.I)
"""Words of which almost any English line has one."""
LAB = 'name = "Phòng KCS"\nlang = "vi"\n'


def command_paths(command=commands, path=()):
    yield path
    if isinstance(command, click.Group):
        for name, subcommand in command.commands.items():
            yield from command_paths(subcommand, (*path, name))


def language(ran):
    return {"error": "en", "lỗi": "vi"}[ran.err.partition(":")[0]]


# Choosing it


@pytest.mark.parametrize(
    ("line", "variable", "lab", "expected"),
    [
        ("limits none.toml", "", None, "en"),
        ("limits none.toml --lang vi", "", None, "vi"),
        ("limits --lang=VI none.toml", "", None, "vi"),
        ("--lang vi limits none.toml", "", None, "vi"),
        ("--lang vi limits none.toml --lang en", "", None, "en"),
        ("records --lang vi list", "", None, "vi"),
        ("records list --lang vi", "", None, "vi"),
        ("limits none.toml", "vi", None, "vi"),
        ("limits none.toml --lang en", "vi", LAB, "en"),
        ("limits none.toml", "en", LAB, "en"),
        ("limits none.toml", "", LAB, "vi"),
        ("records list", "", LAB, "vi"),
        ("limits none.toml", "", LAB.encode("utf-16"), "vi"),
        ("limits none.toml", "", 'name = "A"\n# lang = "vi"\n', "en"),
        ("inspect none.toml a.csv --lot --lang vi", "", None, "en"),
    ],
)
def test_the_option_goes_before_the_variable_and_that_before_the_settings(
    run, write, monkeypatch, line, variable, lab, expected
):
    monkeypatch.setenv("QC_LANG", variable)
    if lab:
        write("lab.toml", lab)
    assert language(run(*line.split())) == expected


@pytest.mark.parametrize(
    "line", ["limits shop/s.toml", "read shop/s.toml a.csv", "inspect s.toml a.csv --lab shop/lab.toml"]
)
def test_settings_that_are_named_or_beside_the_spec_go_before_those_of_the_working_folder(run, write, line):
    write("lab.toml", 'name = "A"\nlang = "en"\n')
    write("shop/lab.toml", LAB)
    assert language(run(*line.split())) == "vi"


def test_the_report_is_in_the_language_of_the_settings(run, write):
    write("lab.toml", LAB)
    assert (
        run("inspect", write("s.toml", LENGTH), write("a.csv", "length\n10\n"), "--json").json["lang"] == "vi"
    )


@pytest.mark.parametrize("lab", [b"\xff\x00[[", 'lang = "fr"', "lang = 5"])
def test_broken_settings_stop_only_the_commands_that_use_them(run, write, lab):
    write("lab.toml", lab)
    lot = write("s.toml", LENGTH), write("a.csv", "length\n10\n")
    assert (run("limits", "s.toml").status, run("inspect", *lot, "--dry-run").status) == (0, 0)
    assert run("inspect", *lot).status == 2


def test_a_fault_in_the_settings_is_told_in_their_language(run, write):
    write("lab.toml", LAB + "address = \n")
    assert language(run("inspect", write("s.toml", LENGTH), write("a.csv", "length\n10\n"))) == "vi"


def test_an_unknown_language_in_the_environment_is_refused_unless_the_option_overrides_it(run, monkeypatch):
    monkeypatch.setenv("QC_LANG", "fr")
    ran = run("new", "chain")
    assert ran.status == 2
    assert "QC_LANG" in ran.err
    assert run("new", "chain", "--lang", "en").status == 0


# Help


@pytest.mark.parametrize("path", list(command_paths()), ids=" ".join)
@pytest.mark.parametrize(("lang", "heading"), [("en", "Example:"), ("vi", "Ví dụ:")])
def test_each_help_has_an_example_and_offers_the_languages(run, path, lang, heading):
    ran = run(*path, "--help", "--lang", lang)
    assert ran.status == 0
    assert f"  {' '.join(('qc', *path))} " in ran.out.partition(heading)[2]
    assert "--lang [en|vi]" in ran.out


@pytest.mark.parametrize("path", list(command_paths()), ids=" ".join)
def test_vietnamese_help_has_no_english(run, path):
    page = run("--lang", "vi", *path, "--help").out
    assert ENGLISH.findall(page.replace("use-as-is", "")) == []


def test_a_group_alone_shows_its_help_and_fails(run, monkeypatch):
    monkeypatch.setenv("QC_LANG", "vi")
    ran = run("records")
    assert (ran.status, ran.out) == (2, "")
    assert ran.err.startswith("Cách dùng: qc records")


def test_help_loads_nothing_but_the_command_line_even_with_settings(write):
    write("lab.toml", LAB)
    environment = os.environ | {"PYTHONPROFILEIMPORTTIME": "1", "PYTHONIOENCODING": "utf-8"}
    ran = process("--help", env=environment)
    loaded = {line.rpartition("|")[2].strip() for line in ran.stderr.decode().splitlines()}
    assert ran.stdout.decode().startswith("Cách dùng")
    assert "click" in loaded
    assert not loaded & {"qc.spec", "qc.plan", "numpy", "pandas", "reportlab"}


# Usage errors


@pytest.mark.parametrize(
    ("line", "english", "vietnamese"),
    [
        ("inspct", 'no command "inspct"; did you mean "inspect"?', 'không có lệnh "inspct"'),
        ("records", "a command is missing", "còn thiếu tên lệnh"),
        ("limits s.toml --jsn", 'no option "--jsn"; did you mean "--json"?', 'không có tùy chọn "--jsn"'),
        ("limits s.toml -x", 'no option "-x"', 'không có tùy chọn "-x"'),
        ("limits", "SPEC is missing", "còn thiếu QUY_CÁCH"),
        ("inspect s.toml", "FILE... is missing", "còn thiếu TỆP..."),
        ("sample", "--lot-size is missing", "còn thiếu --lot-size"),
        ("new", "the choices are sprocket, holes", "có thể chọn sprocket (đĩa xích), holes"),
        ("new gear", 'KIND: "gear" is none of the choices', 'không dùng được "gear"'),
        ("limits s.toml t.toml", 'nothing takes "t.toml"', 'thừa "t.toml"'),
        (
            "sample --lot-size 0",
            '"0" is not a whole number from 1 to',
            '"0" không phải là số nguyên từ 1 đến',
        ),
        ("batch s.toml a --jobs x", "of 1 or more", "từ 1 trở lên"),
        ("sample --lot-size 9 --aql 0,6,5", "as 0.65", '--aql: "0,6,5" không phải là số'),
        ("audit --from soon", '--from: "soon" is not a date', '--from: "soon" không phải là ngày'),
        ("inspect s.toml a.csv --lot", "--lot needs a value", "--lot cần một giá trị"),
        ("limits s.toml --json=1", "--json takes no value", "--json không nhận giá trị"),
        ("records dispose 1 return --reason r", "--by is missing", "còn thiếu --by"),
    ],
)
def test_a_usage_error_names_its_cause_in_either_language(run, line, english, vietnamese):
    command, *rest = line.split()
    ran = run(command, "--lang", "en", *rest)
    assert (ran.status, ran.out) == (2, "")
    assert english in ran.err

    ran = run(command, "--lang", "vi", *rest)
    assert vietnamese in ran.err
    assert ENGLISH.findall(ran.err.replace("use-as-is", "")) == []


def test_a_usage_error_shows_no_password(run):
    ran = run("records", "list", f"postgresql://me:{'s3cret' * 12}@/lots")
    assert ran.status == 2
    assert "s3cret" not in ran.err


# Failures


@pytest.mark.parametrize(
    ("failure", "told"),
    [
        (KeyboardInterrupt(), "lỗi: đã dừng theo yêu cầu"),
        (MemoryError(), "lỗi: không đủ bộ nhớ"),
        (ZeroDivisionError(), "lỗi: lotqc gặp lỗi nội bộ (ZeroDivisionError"),
        (OSError(28, "No space left on device"), "lỗi: hệ thống: "),
        (InputError("một\nhai"), "lỗi: một\nlỗi: hai\n"),
    ],
)
def test_any_failure_is_told_in_the_language(run, write, monkeypatch, failure, told):
    def fail(spec):
        raise failure

    monkeypatch.setattr("qc.services.preparing.limits", fail)
    ran = run("limits", write("s.toml", LENGTH), "--lang", "vi")
    assert ran.status == 2
    assert told in ran.err
    assert "No space" not in ran.err


def test_a_batch_tells_its_progress_and_its_errors_in_the_language(run, write):
    files = write("a.csv", "length\n10\n"), write("b.csv", "part,length\n1,1O.2\n")
    ran = run("batch", write("s.toml", LENGTH), *files, "--dry-run", "--jobs", 1, "--lang", "vi")
    assert "Đang đánh giá 2 lô" in ran.err
    assert "lỗi: b.csv, dòng 2" in ran.err
    assert ENGLISH.findall(ran.out + ran.err) == []
