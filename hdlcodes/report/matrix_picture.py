"""A matrix as a picture, with a dark square for each one."""

import io
from typing import Any

import numpy as np

from hdlcodes.algebra.bits import Bits
from hdlcodes.report.plots import require_matplotlib
from hdlcodes.report.sheet import Sheet

_WIDTH, _HEIGHT = 760, 400
_LARGEST_SQUARE = 12
# A long, low matrix is stretched, or its rows could not be told apart.
_LEAST_HEIGHT = 48
_ZERO, _ONE = np.array([243, 244, 246]), np.array([30, 58, 138])


def draw_matrix(sheet: Sheet, name: str, matrix: Bits) -> None:
    """Add a line that names the matrix, and its picture, under all that is on `sheet`."""
    rows, columns = matrix.shape
    square = min(_LARGEST_SQUARE, _WIDTH / columns, _HEIGHT / rows)
    square = int(square) or square
    width, height = round(columns * square), round(rows * square)
    if height < _LEAST_HEIGHT and square < _LARGEST_SQUARE:
        height = rows * (_LEAST_HEIGHT // rows) or _LEAST_HEIGHT
    shade = "A dark square is a one" if square >= 1 else "Shade shows the density of ones"
    sheet.paragraph(f"{name}: {rows:,} x {columns:,}, with {int(matrix.sum()):,} ones. {shade}.")
    density = _resized(_resized(matrix, height).T, width).T
    sheet.image((sheet.left, sheet.bottom + 6), width, height, _png(density))


def _resized(matrix: np.ndarray, rows: int) -> np.ndarray:
    """Rows are repeated to make more of them, and averaged to make fewer."""
    starts = np.arange(rows) * len(matrix) // rows
    sizes = np.maximum(np.diff(starts, append=len(matrix)), 1)
    return np.add.reduceat(matrix, starts, dtype=np.float32) / sizes[:, None]


def _png(density: np.ndarray) -> bytes:
    require_matplotlib()
    from matplotlib.image import imsave

    # The root keeps a thin line of ones visible among many zeros.
    colours = (_ZERO + np.sqrt(density)[..., None] * (_ONE - _ZERO)).astype(np.uint8)
    png = io.BytesIO()
    no_version: dict[str, Any] = {"Software": None}
    imsave(png, colours, format="png", origin="upper", dpi=96, metadata=no_version)
    return png.getvalue()
