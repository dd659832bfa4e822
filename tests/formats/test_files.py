import errno
import os

import pytest

from revtool.formats import files
from revtool.model import limits
from revtool.model.errors import InputError, LimitError
from revtool.pipeline import export
from tests.support import ADDER, paper_circuit

CIRCUIT = paper_circuit(2, "T(a:b)")


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encoding_and_line_ends_do_not_matter(tmp_path, encoding, newline):
    path = tmp_path / "adder.pla"
    path.write_text("# Große\n" + ADDER.read_text(), encoding=encoding, newline=newline)
    assert files.read(str(path)) == files.read(str(ADDER))


@pytest.mark.parametrize("name", ["adder", "adder.spec", "ADDER.PLA"])
def test_the_content_decides_the_format(tmp_path, name):
    (tmp_path / name).write_text(ADDER.read_text())
    assert files.read(str(tmp_path / name)) == files.read(str(ADDER))


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", ":1: the file is empty"),
        (b"hello", ":1: the format is not recognised"),
        (b".i 1\n\x00\x01", ":2: a NUL byte"),
        (b".i 1\n.o 1\n.ilb \xe9\n", ":3: this line is not valid Unicode"),
    ],
)
def test_an_error_names_the_file_and_the_line(tmp_path, data, message):
    path = tmp_path / "input"
    path.write_bytes(data)
    with pytest.raises(InputError) as caught:
        files.read(str(path))
    assert str(caught.value).startswith(f"{path}{message}")


def test_a_failed_write_leaves_the_earlier_file(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = tmp_path / "out.real"
    path.write_text("earlier")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="No space left"):
        export.write(CIRCUIT, str(path))
    assert path.read_text() == "earlier"
    assert list(tmp_path.iterdir()) == [path]


def test_writing_follows_a_link_and_keeps_the_mode(tmp_path):
    target, link = tmp_path / "target.real", tmp_path / "link.real"
    target.touch(0o600)
    link.symlink_to(target)
    export.write(CIRCUIT, str(link))
    assert files.read(str(target)) == CIRCUIT
    assert target.stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize(
    ("name", "cause"),
    [("out.pdf", "ends in .real"), ("no/out.real", "folder does not exist"), ("", "a folder")],
)
def test_an_unusable_destination_is_refused(tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        export.write(CIRCUIT, str(tmp_path / name))


def test_ctrl_c_leaves_the_earlier_file(tmp_path, monkeypatch):
    def interrupt(descriptor):
        raise KeyboardInterrupt

    path = tmp_path / "out.tfc"
    path.write_text("earlier")
    monkeypatch.setattr(os, "fsync", interrupt)
    with pytest.raises(KeyboardInterrupt):
        export.write(CIRCUIT, str(path))
    assert [each.read_text() for each in tmp_path.iterdir()] == ["earlier"]


def test_a_file_over_the_limit_is_refused(tmp_path):
    with open(tmp_path / "huge.pla", "wb") as file:
        file.truncate(limits.FILE_BYTES + 1)
    with pytest.raises(LimitError, match="256 MiB"):
        files.read(str(tmp_path / "huge.pla"))
