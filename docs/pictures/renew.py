"""Renews the manual's pictures and the example report: python docs/pictures/renew.py

It needs the test extra, chromium and pdftoppm. All readings are simulated.
"""

import csv
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import Page, expect, sync_playwright

PICTURES = Path(__file__).resolve().parent
ROOT = PICTURES.parent.parent
QC = [sys.executable, "-m", "qc"]
WORDS = {"en": ("Supplier A", "Inspector 1"), "vi": ("Nhà cung cấp A", "Người kiểm tra 1")}
SPEC = ROOT / "specs" / "sprocket-calipers.toml"
OVER_PINS = "over_pins"


def example_report(folder: str) -> None:
    """Of the README's sample lot."""
    files = [ROOT / "specs/sprocket-208b.toml", ROOT / "sample_measurements/sprocket-208b.csv"]
    options = ["--date", "2026-03-16", "--lab", ROOT / "docs/example-lab.toml"]
    subprocess.run([*QC, "inspect", *files, *options], cwd=folder, check=True, capture_output=True)
    pdf = shutil.copy(Path(folder, "reports", "L-118.pdf"), ROOT / "reports" / "example.pdf")
    subprocess.run(["pdftoppm", "-png", "-singlefile", "-r", "90", pdf, ROOT / "reports/example"], check=True)


def bench_and_result(page: Page, address: str, lang: str) -> None:
    """The sample that was measured by caliper, typed at the bench."""
    page.goto(address)
    page.click("a[href='/lots/new']")
    parts = sample_parts()
    for field, text in zip(
        ("lot", "size", "supplier", "inspector"), ("L-119", str(len(parts)), *WORDS[lang]), strict=True
    ):
        page.fill(f"#{field}", text)
    page.click("#lot-form button")
    page.wait_for_selector("td :focus")
    rows = [row.get_attribute("data-name") for row in page.locator("#grid tbody tr:visible").all()]
    for part in parts:
        page.keyboard.type("".join(f"{part[row]}\n" for row in rows))
    expect(page.locator("#connection")).to_have_class("saved")
    page.locator(f"[data-name={OVER_PINS}] input").nth(2).focus()
    page.wait_for_load_state("networkidle")
    page.screenshot(path=PICTURES / f"bench-{lang}.png", caret="initial")
    page.click("#to-result")
    page.wait_for_selector(".banner.accept")
    page.screenshot(path=PICTURES / f"result-{lang}.png", caret="initial")


def sample_parts() -> list[dict[str, str]]:
    """Each part's readings, by name."""
    lines = (ROOT / "sample_measurements" / f"{SPEC.stem}.csv").read_text(encoding="utf-8-sig").splitlines()
    header = next(at for at, line in enumerate(lines) if OVER_PINS in line)
    return list(csv.DictReader(lines[header:]))


def main() -> None:
    """Each language has a server and a folder of its own."""
    with tempfile.TemporaryDirectory() as folder:
        example_report(folder)
    for lang in WORDS:
        with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
            shutil.copy(SPEC, Path(folder, "SP-208B-19.toml"))
            command = [*QC, "serve", "--port", "0", "--no-browser", "--lang", lang]
            with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, encoding="utf-8") as server:
                try:
                    browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
                    page = browser.new_page(viewport={"width": 1366, "height": 768})
                    bench_and_result(page, re.search(r"http://\S+", server.stdout.readline())[0], lang)
                finally:
                    server.kill()


if __name__ == "__main__":
    main()
