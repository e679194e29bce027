"""Fingerprints of this package's code, which change with any edit to it."""

import hashlib
from pathlib import Path

_PRESENTING = {"writing", "wording.md", "paper", "render", "runs", "released", "cli.py"}
"""The folders and files that no method imports, as a contract in `pyproject.toml` ensures."""


def digest(*, methods_only: bool = False) -> str:
    """Of the code and the wording or, with `methods_only`, of what can change a method's result."""
    package = Path(__file__).parent
    files = (*package.rglob("*.py"), *package.glob("*/wording.md"))
    fingerprint = hashlib.sha256()
    for parts in sorted(path.relative_to(package).parts for path in files):
        if not (methods_only and _PRESENTING.intersection(parts)):
            # Line ends differ between a checkout on Windows and one on Linux; the code does not.
            fingerprint.update(package.joinpath(*parts).read_bytes().replace(b"\r\n", b"\n"))
    return fingerprint.hexdigest()
