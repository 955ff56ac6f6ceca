"""As much of the W3C WebDriver protocol as it takes to fill in a form in Chromium."""

import base64
import json
import os
import re
import shutil
import subprocess
import time
import urllib.error
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

ELEMENT_KEY = "element-6066-11e4-a52e-4f735466cecf"
PATIENCE = 60  # seconds
FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--disable-dev-shm-usage",
    "--no-first-run",
    "--no-proxy-server",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--hide-scrollbars",
]


def call(method: str, url: str, arguments: dict[str, Any] | None = None) -> Any:
    body = None if arguments is None else json.dumps(arguments).encode()
    request = urllib.request.Request(url, body, {"Content-Type": "application/json"}, method=method)
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    try:
        with opener.open(request, timeout=2 * PATIENCE) as response:
            return json.load(response)["value"]
    except urllib.error.HTTPError as error:
        raise RuntimeError(f"{method} {url}: {json.load(error)['value']['message']}") from None


class Browser:
    """One window. Elements are named by CSS selectors."""

    def __init__(self, session: str) -> None:
        self.session = session

    def open(self, url: str) -> None:
        call("POST", f"{self.session}/url", {"url": url})

    def evaluate(self, expression: str, *arguments: object) -> Any:
        return call("POST", f"{self.session}/execute/sync", {"script": f"return {expression}", "args": arguments})

    def element(self, selector: str) -> str:
        found = call("POST", f"{self.session}/element", {"using": "css selector", "value": selector})
        return f"{self.session}/element/{found[ELEMENT_KEY]}"

    def fill(self, selector: str, text: str) -> None:
        """Types in place of what is there. For a file input, the text is a path."""
        element = self.element(selector)
        call("POST", f"{element}/clear", {})
        call("POST", f"{element}/value", {"text": text})

    def click(self, selector: str) -> None:
        call("POST", f"{self.element(selector)}/click", {})

    def submit(self, selector: str) -> None:
        """Clicks, and waits for the next page."""
        self.evaluate("window.left = true")
        self.click(selector)
        self.wait_for("!window.left && document.readyState == 'complete'")

    def wait_for(self, condition: str) -> None:
        deadline = time.monotonic() + PATIENCE
        while not self.evaluate(condition):
            if time.monotonic() > deadline:
                raise TimeoutError(f"still false: {condition}")
            time.sleep(0.1)

    def property(self, selector: str, name: str) -> Any:
        return call("GET", f"{self.element(selector)}/property/{name}")

    def ids(self, selector: str) -> list[str]:
        return list(self.evaluate("[...document.querySelectorAll(arguments[0])].map(each => each.id)", selector))

    def screenshot(self, path: Path, width: int) -> None:
        """Saves the whole page, laid out at this width."""
        self.resize(width, 600)
        self.resize(width, self.evaluate("document.documentElement.scrollHeight"))
        path.write_bytes(base64.b64decode(call("GET", f"{self.session}/screenshot")))

    def resize(self, width: int, height: int) -> None:
        size = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        command = {"cmd": "Emulation.setDeviceMetricsOverride", "params": size}
        call("POST", f"{self.session}/goog/cdp/execute", command)


@contextmanager
def server(command: list[str], announcement: str) -> Iterator[str]:
    """Runs a program, and gives the group that the pattern `announcement` finds in its output."""
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            found = next(filter(None, (re.search(announcement, line) for line in process.stdout or ())), None)
            if found is None:
                raise RuntimeError(f"{command[0]} did not start")
            yield found[1]
        finally:
            process.terminate()


@contextmanager
def chromium(profile: Path, *, scripts: bool = True) -> Iterator[Browser]:
    binary = shutil.which("chromium")
    if binary is None:
        raise RuntimeError("chromium is not on PATH")
    flags = [*FLAGS, f"--user-data-dir={profile}"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        flags.append("--no-sandbox")  # Chromium does not start as root with its sandbox.
    prefs = {"intl.accept_languages": "en", "profile.managed_default_content_settings.javascript": 1 if scripts else 2}
    options = {"binary": binary, "args": flags, "prefs": prefs}
    with server(["chromedriver", "--port=0"], r"started successfully on port (\d+)") as port:
        sessions = f"http://127.0.0.1:{port}/session"
        made = call("POST", sessions, {"capabilities": {"alwaysMatch": {"goog:chromeOptions": options}}})
        browser = Browser(f"{sessions}/{made['sessionId']}")
        try:
            yield browser
        finally:
            call("DELETE", browser.session)
