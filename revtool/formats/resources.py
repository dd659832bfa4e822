"""Where the data files are. A wheel has them inside the package; a checkout, beside it."""

from pathlib import Path


def locate(path: str) -> Path:
    package = Path(__file__).parent.parent
    return package / path if (package / path).exists() else package.parent / path
