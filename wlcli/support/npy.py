"""numpy's file of one array, in parts, since `numpy.save` cannot write to a pipe."""

import io
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray


def npy_parts(
    dtype: np.dtype[Any], shape: tuple[int, ...], slices: Iterable[NDArray[Any]]
) -> Iterator[Any]:
    """The header, and then the bytes of each slice without a copy."""
    header, description = io.BytesIO(), np.lib.format.dtype_to_descr(dtype)
    fields = {"descr": description, "fortran_order": False, "shape": shape}
    np.lib.format.write_array_header_1_0(header, fields)
    yield header.getvalue()
    yield from (each.reshape(-1).view(np.uint8).data for each in slices)
