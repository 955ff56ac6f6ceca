"""Checks that each link, anchor, picture and script of the built book is in the book: `check_links.py FOLDER`.

Links to other sites are not followed.
"""

import sys
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urlsplit


class Page(HTMLParser):
    """The anchors that an HTML file has, and the addresses that it names."""

    def __init__(self, file: Path) -> None:
        super().__init__()
        self.anchors: set[str] = set()
        self.links: list[str] = []
        self.feed(file.read_text(encoding="utf-8"))

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        for name, value in attrs:
            if value and name == "id":
                self.anchors.add(value)
            elif value and name in ("href", "src") and tag != "base":
                self.links.append(value)


def check(folder: Path) -> None:
    pages = {file: Page(file) for file in sorted(folder.rglob("*.html"))}
    if not pages:
        sys.exit(f"{folder} has no pages")

    checked = 0
    dead: list[str] = []
    for file, page in pages.items():
        for link in page.links:
            url = urlsplit(link)
            if url.scheme or url.netloc:
                continue
            checked += 1
            target = (file.parent / unquote(url.path)).resolve() if url.path else file
            if not target.is_file() or not target.is_relative_to(folder):
                dead.append(f"{file.relative_to(folder)}: {link} is not in the book")
            elif url.fragment and target in pages and unquote(url.fragment) not in pages[target].anchors:
                dead.append(f"{file.relative_to(folder)}: {link} names no heading")
    if dead:
        sys.exit("\n".join(dead))
    print(f"{checked} links on {len(pages)} pages lead somewhere")


if __name__ == "__main__":
    check(Path(sys.argv[1]).resolve())
