"""Drives the signup form without and with JavaScript: signup.py BOOKSHOP SCREENSHOT_FOLDER"""

import sys
import tempfile
from pathlib import Path

from webdriver import Browser, chromium, server

WIDTH = 920
NAME = 'Zoë "Ink" O\'Hara'
ABOUT = "The Salt Comet, and </textarea><b>loving</b> it"


def expect(what: str, found: object, wanted: object) -> None:
    if found != wanted:
        raise AssertionError(f"{what}: wanted {wanted!r}, found {found!r}")


def status(browser: Browser) -> int:
    return int(browser.evaluate("performance.getEntriesByType('navigation')[0].responseStatus"))


def browser_checks_first(browser: Browser) -> None:
    """The rules are on the controls too, as constraint attributes."""
    browser.fill("#age", "12")
    expect("what the browser refuses", browser.ids("form :invalid"), ["name", "email", "age", "genre", "terms"])


def server_refuses(browser: Browser, not_a_picture: Path) -> None:
    """These faults are beyond a browser's own checks."""
    typed = {"#name": NAME, "#email": "Reader@example.com", "#age": "34", "#about": ABOUT}
    for selector, text in typed.items():
        browser.fill(selector, text)
    browser.fill("#picture", str(not_a_picture))
    browser.click("#genre [value=mystery]")
    browser.click("#terms")
    expect("marked without JavaScript", browser.ids("[aria-invalid]"), [])
    browser.submit("button")

    expect("status", status(browser), 400)
    expect("marked fields", browser.ids("[aria-invalid]"), ["email", "picture"])
    expect("errors beside them", browser.ids("[aria-invalid] + .error"), ["email-error", "picture-error"])
    for selector, text in {**typed, "#genre": "mystery"}.items():
        expect(f"kept in {selector}", browser.property(selector, "value"), text)
    expect("kept in #terms", browser.property("#terms", "checked"), True)
    expect("elements made of typed text", browser.ids("b"), [])


def server_accepts(browser: Browser, picture: Path) -> None:
    browser.fill("#email", "Zoe@Example.com")
    browser.fill("#picture", str(picture))
    browser.submit("button")

    expect("status", status(browser), 200)
    shown = {
        "h1": f"Welcome, {NAME}",
        "#email": "zoe@example.com",
        "#about": ABOUT,
        "#picture": picture.name,
    }
    for selector, text in shown.items():
        expect(f"shown in {selector}", browser.property(selector, "textContent"), text)


def without_scripts(browser: Browser, folder: Path, screenshots: Path) -> None:
    browser.screenshot(screenshots / "empty.png", WIDTH)
    browser_checks_first(browser)

    not_a_picture = folder / "portrait.png"
    not_a_picture.write_text("Only the name says that this is a picture.")
    server_refuses(browser, not_a_picture)
    browser.screenshot(screenshots / "failure-narrow.png", 390)
    browser.screenshot(screenshots / "failure.png", WIDTH)

    server_accepts(browser, screenshots / "empty.png")
    browser.screenshot(screenshots / "success.png", WIDTH)


def with_scripts(browser: Browser, screenshots: Path) -> None:
    """A field is checked when the user leaves it, and nobody is signed up by that."""
    browser.fill("#name", "Ada")
    browser.fill("#email", "Reader@example.com")
    browser.click("#age")
    browser.wait_for("document.querySelector('#email-error')")
    message = browser.property("#email + .error", "textContent")
    expect("beside the address", message, "this e-mail address is already taken")
    expect("marked fields", browser.ids("[aria-invalid]"), ["email"])
    expect("status of the page, which was not sent", status(browser), 200)
    browser.screenshot(screenshots / "live.png", WIDTH)

    browser.fill("#email", "ada@example.com")
    browser.click("#name")
    browser.wait_for("!document.querySelector('[aria-invalid], .error')")
    browser.click("#genre [value=mystery]")
    browser.click("#terms")
    browser.submit("button")
    expect("heading", browser.property("h1", "textContent"), "Welcome, Ada")


def main(bookshop: str, screenshots: Path) -> None:
    screenshots.mkdir(parents=True, exist_ok=True)
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder,
        server([bookshop, "--port", "0"], r"listening on (\S+)") as url,
    ):
        with chromium(Path(folder, "plain"), scripts=False) as browser:
            browser.open(f"{url}/signup")
            without_scripts(browser, Path(folder), screenshots)
        with chromium(Path(folder, "scripted")) as browser:
            browser.open(f"{url}/signup")
            with_scripts(browser, screenshots)
    print(f"signup form in Chromium: ok, screenshots in {screenshots}")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(sys.argv[1], Path(sys.argv[2]).resolve())
