"""A page in headless Chromium, for the tests of the service and of the HTML report."""

import os
import shutil
from urllib.parse import urlsplit

import pytest

_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    # No name resolves, so not even the browser's own look-ups leave the machine.
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


def _give_up(reason):
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def _is_outside(url):
    parts = urlsplit(url)
    return parts.scheme not in ("file", "data", "blob", "about") and parts.hostname != "127.0.0.1"


@pytest.fixture
def browser_page():
    """A playwright page. The test fails if a script raises or the page asks for an outside asset.

    Playwright keeps an event loop running in this thread, so it lives for one test only.
    """
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        _give_up("chromium is not on PATH")
    try:
        from playwright.sync_api import sync_playwright
    except ImportError:
        _give_up("playwright is not installed")
    faults = []

    def refuse(route):
        faults.append(f"outside asset: {route.request.url}")
        route.abort()

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=_FLAGS)
        page = browser.new_page(viewport={"width": 1280, "height": 900})
        page.set_default_timeout(120_000)
        page.on("pageerror", lambda error: faults.append(f"script error: {error}"))
        page.route(_is_outside, refuse)
        yield page
        browser.close()
    assert not faults
