import io
import struct
import zipfile
import zlib

import numpy as np
import pytest
import scipy.io

from hdlcodes.errors import InputError
from hdlcodes.readers import read_matrix
from tests.readers.forms import saved, workbook

G, H = [[1, 1, 1]], [[1, 0, 1], [0, 1, 1]]


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        (tmp_path / "matrix").write_bytes(content)
        return read_matrix(tmp_path / "matrix", **options).tolist()

    return read


def zipped(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        pytest.param(saved(np.savez, G=G, H=H, other=[[5, 6]]), id="npz"),
        pytest.param(saved(scipy.io.savemat, {"G": G, "H": H, "s": {"a": 1}}), id="mat"),
        pytest.param(workbook(G=G, H=H, Notes=[["by hand"]]), id="sheets"),
        pytest.param(workbook(Sheet=[["G"], *G, [], ["H"], *H]), id="one sheet"),
    ],
)
def test_one_of_several_must_be_named(read, content):
    assert read(content, role="G") == G
    assert read(content, name="H") == H
    with pytest.raises(InputError, match="several matrices: G"):
        read(content)


def test_nothing_is_unpickled(read, tmp_path):
    class Trap:
        def __reduce__(self):
            return (tmp_path / "unpickled").mkdir, ()

    for save in (np.save, np.savez):
        with pytest.raises(InputError, match="pickled"):
            read(saved(save, np.array([Trap()])))
    assert not (tmp_path / "unpickled").exists()


def test_a_header_cannot_make_the_reader_allocate(read):
    header = {"descr": "<f8", "fortran_order": False, "shape": (10**6, 10**6)}
    content = saved(np.lib.format.write_array_header_1_0, header)
    for each in (content, zipped({"H.npy": content})):
        with pytest.raises(InputError, match="too large"):
            read(each)


def test_zip_bombs(read):
    with pytest.raises(InputError, match="unpacks to more"):
        read(zipped({"xl/workbook.xml": b" " * 2**23}))
    content = bytearray(zipped({"H.npy": bytes(2**20)}))
    size = content.rindex(b"PK\1\2") + 24
    for claimed, cause in ((2**31, "unpacks to more"), (100, "damaged")):
        struct.pack_into("<I", content, size, claimed)
        with pytest.raises(InputError, match=cause):
            read(content)


def test_mat_files_that_scipy_must_not_see(read, monkeypatch):
    content = saved(scipy.io.savemat, {"H": np.array(H, dtype=float)})
    doubles = struct.pack("<II", 9, 48)
    with pytest.raises(InputError, match="unknown types"):
        read(content.replace(doubles, struct.pack("<II", 99, 48)))
    with pytest.raises(InputError, match="-v7"):
        read(b"MATLAB 7.3 MAT-file")
    monkeypatch.setattr("hdlcodes.readers.containers.MAX_UNPACKED_BYTES", 1000)
    bomb = zlib.compress(bytes(2000))
    with pytest.raises(InputError, match="unpacks to too much"):
        read(content[:128] + struct.pack("<II", 15, len(bomb)) + bomb)


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ([[1, 0, 1], [0, 2, 1]], 'sheet S, line 2: the entry "2"'),
        ([[1, None, 1], [None, 1, 1]], "a cell is empty"),
        ([[1, 0, 1], ["=A1", "=B1", "=C1"]], "line 2: the entry"),
    ],
)
def test_bad_cells(read, lines, cause):
    with pytest.raises(InputError, match=cause):
        read(workbook(S=lines))
