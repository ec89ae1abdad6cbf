"""The manual's commands, specs and code work as shown."""

import re
import shlex
import shutil

import pytest

from tests.helpers import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
STATUS = {"accept": 0, "reject": 1, "hold": 3}


def blocks(page):
    return re.findall(
        r"^```(\w*)(?: file=(\S+))?\n(.*?)^```$", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL
    )


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=lambda page: page.name)
def test_examples(page, run, write):
    for folder in ("specs", "sample_measurements"):
        shutil.copytree(ROOT / folder, folder)
    for language, name, text in blocks(page):
        if name:
            write(name, text)
        if language == "toml":
            assert run("limits", write("shown.toml", text)).status == 0, text
        elif language == "python":
            exec(text, {})
        for line in text.splitlines() if language == "sh" else ():
            commands, _, remark = line.partition("  # ")
            for command in commands.split("; "):
                arguments = shlex.split(command)[1:]
                is_batch = arguments[0] == "batch"  # the sample history has rejected lots
                ran = run(*arguments, *["--jobs", "1"] * is_batch)
                assert ran.status == STATUS.get(re.match(r"\w*", remark)[0], int(is_batch)), (
                    command,
                    ran.err,
                )


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]
