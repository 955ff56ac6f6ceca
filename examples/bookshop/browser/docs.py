"""Sends a request from the API documentation page: docs.py BOOKSHOP SCREENSHOT_FOLDER"""

import sys
import tempfile
import time
from pathlib import Path

from signup import expect
from webdriver import PATIENCE, Browser, chromium, server

SEARCH = "#operations-default-get_books"
ADD = "#operations-default-post_books"


def shown(browser: Browser, selector: str) -> str:
    """Waits for the page's script to draw an element, and gives its selector back."""
    deadline = time.monotonic() + PATIENCE
    while not browser.ids(selector):
        if time.monotonic() > deadline:
            raise TimeoutError(f"{selector} did not appear")
        time.sleep(0.1)
    return selector


def search(browser: Browser) -> None:
    browser.click(shown(browser, f"{SEARCH} .opblock-summary-control"))
    browser.click(shown(browser, f"{SEARCH} .try-out__btn"))
    browser.click(shown(browser, f"{SEARCH} [data-param-name=genre] option[value=poetry]"))
    browser.click(shown(browser, f"{SEARCH} .execute"))
    body = browser.property(shown(browser, f"{SEARCH} .live-responses-table code"), "textContent")
    expect("poetry books on the first page", body.count('"genre": "poetry"'), 20)


def add(browser: Browser) -> None:
    """Sends the body that the page makes up from the schema."""
    browser.click(shown(browser, f"{ADD} .opblock-summary-control"))
    browser.click(shown(browser, f"{ADD} .try-out__btn"))
    browser.click(shown(browser, f"{ADD} .execute"))
    status = shown(browser, f"{ADD} .live-responses-table tbody .response-col_status")
    expect("the status of the made-up book", browser.property(status, "textContent"), "201")


def main(bookshop: str, screenshots: Path) -> None:
    screenshots.mkdir(parents=True, exist_ok=True)
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder,
        server([bookshop, "--port", "0"], r"listening on (\S+)") as url,
        chromium(Path(folder, "profile")) as browser,
    ):
        browser.open(f"{url}/docs")
        search(browser)
        browser.screenshot(screenshots / "docs.png", 1100)
        add(browser)

        fetched = browser.evaluate("performance.getEntriesByType('resource').map(each => each.name)")
        expect("fetched from elsewhere", [each for each in fetched if not each.startswith(f"{url}/")], [])
    print(f"API documentation in Chromium: ok, screenshot in {screenshots}")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(sys.argv[1], Path(sys.argv[2]).resolve())
