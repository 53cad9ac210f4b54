"""Start the Chromium that prints the PDF and tests the site."""

import shutil
from pathlib import Path

from playwright.sync_api import Browser, Playwright

# MathJax is loaded only by pages that have maths.
TYPESET = "async () => { await window.MathJax?.startup?.promise; await document.fonts.ready; }"


def launch(playwright: Playwright) -> Browser:
    """The system's Chromium or Chrome if it is on the path, and otherwise Playwright's own."""
    for name in ("chromium", "chromium-browser", "google-chrome"):
        if path := shutil.which(name):
            return playwright.chromium.launch(executable_path=path)
    if not Path(playwright.chromium.executable_path).exists():
        raise SystemExit("Chromium was not found. Run: python -m playwright install chromium")
    return playwright.chromium.launch()
