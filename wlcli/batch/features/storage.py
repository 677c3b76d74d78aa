"""Features and kernels as numpy's files. docs/collections.md lists the arrays.

They are written in order and in slices, so they can go down a pipe and are never copied whole.
"""

import io
import zipfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from wlcli.answers.digests import FORMAT_VERSION, hex_digits
from wlcli.batch.features.matrix import Features
from wlcli.errors import ReadError
from wlcli.formats.files import opened
from wlcli.support.memory import require_memory
from wlcli.support.npy import npy_parts
from wlcli.support.optional_packages import require_extra

Write = Callable[[bytes], None]  # takes all that it is given

_HASH = np.dtype("<U32")
_ITEMS_AT_ONCE = 1 << 16


def write_features(write: Write, features: Features, labels: Sequence[str] | None) -> None:
    """A .npz file, with the arrays of `scipy.sparse.save_npz` and ours beside them."""
    matrix = features.matrix
    arrays = {
        "format": np.array(b"csr"),
        "_is_array": np.array(True),
        "shape": np.array(matrix.shape),
        "data": matrix.data,
        "indices": matrix.indices,
        "indptr": matrix.indptr,
        "version": np.array(FORMAT_VERSION),
        "k": np.array(features.k),
        "rounds": np.array(features.rounds),
        "names": np.array(features.names, str),
        "column_rounds": features.column_rounds,
        "self_kernel": features._squares,
    }
    if labels is not None:
        arrays["labels"] = np.array(labels, str)
    members = {name: npy_parts(a.dtype, a.shape, _slices(a.ravel())) for name, a in arrays.items()}
    hashes = (np.array(hex_digits(words), _HASH) for words in _slices(features._words))
    members["columns"] = npy_parts(_HASH, (len(features._words),), hashes)
    with zipfile.ZipFile(_InOrder(write), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, parts in members.items():
            with archive.open(f"{name}.npy", "w", force_zip64=True) as member:
                member.writelines(parts)


def read_features(path: str) -> Features:
    """What `write_features` wrote."""
    sparse = require_extra("features").sparse
    with opened(path) as source:  # which may be compressed
        data = source.whole(growth=2, raw=True)
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            require_memory(2 * sum(info.file_size for info in archive.infolist()), path)

            def array(name: str) -> NDArray[Any]:
                with archive.open(f"{name}.npy") as member:
                    return npy.read_array(member, allow_pickle=False)

            if (version := array("version").item()) != FORMAT_VERSION:
                cause = f"its hashes are of format {version}, and this wl knows {FORMAT_VERSION}"
                raise ReadError(path, None, cause)
            parts = array("data"), array("indices"), array("indptr")
            matrix = sparse.csr_array(parts, tuple(array("shape").tolist()), np.int64)
            matrix.check_format()
            words = _words(array("columns"))
            rounds, squares = array("column_rounds"), array("self_kernel").astype(np.float64)
            if (*squares.shape, len(words)) != matrix.shape or rounds.shape != (len(words),):
                raise ValueError
            k, last = int(array("k").item()), int(array("rounds").item())
            return Features(k, last, matrix, array("names").tolist(), rounds, words, squares)
    except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, TypeError, ValueError):
        cause = "this is not a matrix that wl features wrote (without --kernel), or it is damaged"
        raise ReadError(path, None, cause) from None


class _InOrder(io.RawIOBase):
    """A file that cannot seek. zipfile would go back otherwise, which `>>` does not allow."""

    def __init__(self, write: Write) -> None:
        self._write = write

    def write(self, data: Any, /) -> int:
        self._write(data)
        return len(data)


def _words(hashes: NDArray[Any]) -> NDArray[np.uint64]:
    if hashes.dtype != _HASH or hashes.ndim != 1:
        raise ValueError
    digits = hashes.view("<u4").astype(np.uint8).tobytes().decode("ascii")
    words = np.frombuffer(bytes.fromhex(digits), ">u8").astype(np.uint64)
    return words.reshape(len(hashes), 2)


def _slices(array: NDArray[Any]) -> Iterator[NDArray[Any]]:
    return (array[start : start + _ITEMS_AT_ONCE] for start in range(0, len(array), _ITEMS_AT_ONCE))
