import pytest

from revtool.formats import files


@pytest.fixture
def read():
    """A text with `/` for each line end, or bytes. The name has no suffix to go by."""

    def parse(text):
        data = text if isinstance(text, bytes) else text.replace("/", "\n").encode()
        return files.parse(data, "in")

    return parse
