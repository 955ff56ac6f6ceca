"""Gathers the book's sources in a new folder: `gather.py FOLDER`.

The pages keep their places in the repository, so a link such as `../README.md` works in the book as it does in a
clone. A linked file or folder that is not Markdown, such as `../examples/cgi.rs`, gets a page that shows its text.
"""

import re
import shutil
import sys
from pathlib import Path

BOOK = Path(__file__).resolve().parent
ROOT = BOOK.parent
PICTURES = {".png", ".svg"}
# The files of a linked folder that its page shows, with their languages.
LANGUAGES = {".rs": "rust", ".toml": "toml", ".js": "javascript", ".ts": "typescript", ".py": "python", ".html": "html"}
# Code, which is matched only to be skipped, or the path of a link.
CODE_OR_LINK = re.compile(r"```.*?```|`[^`\n]*`|\]\((?P<path>[^)#:\s]+)(?=[)#])", re.DOTALL)


def linked_paths(page: Path) -> list[Path]:
    matches = CODE_OR_LINK.finditer(page.read_text(encoding="utf-8"))
    return [(page.parent / match["path"]).resolve() for match in matches if match["path"]]


def needs_listing(path: Path) -> bool:
    return path.suffix != ".md" and path.suffix not in PICTURES


def with_links_to_listings(page: Path) -> str:
    def relink(match: re.Match[str]) -> str:
        if match["path"] and needs_listing(Path(match["path"])):
            return f"]({match['path'].rstrip('/')}.md"
        return match[0]

    return CODE_OR_LINK.sub(relink, page.read_text(encoding="utf-8"))


def code_block(file: Path) -> str:
    return f"`````{LANGUAGES.get(file.suffix, 'text')}\n{file.read_text(encoding='utf-8').rstrip()}\n`````\n"


def listing(path: Path) -> str:
    """The page that shows a file, or the source files of a folder."""
    parts = [f"# {path.relative_to(ROOT)}\n"]
    if path.is_file():
        parts.append(code_block(path))
    else:
        for file in sorted(path.rglob("*")):
            name = file.relative_to(path)
            if file.suffix in LANGUAGES and "target" not in name.parts:
                parts += [f"## {name}\n", code_block(file)]
    return "\n".join(parts)


def write(file: Path, content: bytes) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_bytes(content)


def gather(folder: Path) -> None:
    pages = linked_paths(BOOK / "SUMMARY.md")
    for page in sorted((ROOT / "docs").glob("*.md")):
        if page not in pages:
            sys.exit(f"add {page.relative_to(ROOT)} to book/SUMMARY.md")

    source = folder / "src"
    linked: set[Path] = set()
    for page in pages:
        write(source / page.relative_to(ROOT), with_links_to_listings(page).encode())
        for path in linked_paths(page):
            if not path.exists():
                sys.exit(f"{page.relative_to(ROOT)} links to {path}, which does not exist")
            linked.add(path)

    summary = (BOOK / "SUMMARY.md").read_text(encoding="utf-8").replace("](../", "](")
    summary += "\n# Linked files\n\n"
    for path in sorted(linked):
        name = path.relative_to(ROOT)
        if path.suffix in PICTURES:
            write(source / name, path.read_bytes())
        elif needs_listing(path):
            write(source / f"{name}.md", listing(path).encode())
            summary += f"- [{name}]({name}.md)\n"
    write(source / "SUMMARY.md", summary.encode())
    shutil.copy(BOOK / "book.toml", folder)


if __name__ == "__main__":
    gather(Path(sys.argv[1]))
