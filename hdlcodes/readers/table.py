"""Rows of text become a matrix: headers and index columns go, and nothing else may."""

import re
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from hdlcodes.algebra.bits import Bits
from hdlcodes.errors import InputError, InputWarning
from hdlcodes.phrases import plural, quote
from hdlcodes.readers.arrays import from_strings, not_a_bit, require_shape
from hdlcodes.readers.entries import SEPARATORS, Row, is_bits, split_entries

_INDEX_HEADING = re.compile(r"(?:index|idx|row|id|no|nr|unnamed)\b", re.IGNORECASE)
_DECLARED_SIZE = re.compile(
    r"(?:\w+ *= *)?(\d{1,6}) ?[×x] ?(\d{1,6})(?: logical| array| Matrix.*)*"
)


@dataclass
class Table:
    """Rows that belong together, and the line of text above them."""

    name: str | None
    heading: str = ""
    rows: list[Row] = field(default_factory=list)
    # MATLAB shows a wide matrix in panels: (first row, first column, last column) of each.
    panels: list[tuple[int, int, int]] = field(default_factory=list)

    def load(self) -> Bits:
        """Return the matrix, or refuse with the line at fault."""
        matrix = self._join_panels() if self.panels else _stack(self.rows, self.heading)
        size = _DECLARED_SIZE.fullmatch(self.heading.strip())
        if size and (int(size[1]), int(size[2])) != matrix.shape:
            raise InputError(
                f"line {self.rows[0].line}: the heading says {size[1]} x {size[2]}, but "
                f"{len(matrix)} x {matrix.shape[1]} entries follow. Save the whole matrix"
            )
        return matrix

    def _join_panels(self) -> Bits:
        parts: list[Bits] = []
        ends = [start for start, _, _ in self.panels[1:]] + [len(self.rows)]
        columns = 0
        for (start, first, last), end in zip(self.panels, ends, strict=True):
            part = _stack(self.rows[start:end], "")
            expected = (len(parts[0] if parts else part), last - first + 1)
            if first != columns + 1 or part.shape != expected or (start and not parts):
                raise InputError(
                    f"line {self.rows[start].line}: columns {first} to {last} do not fit "
                    "with the rest of the printout. Copy all of it, or save the matrix to a file"
                )
            parts.append(part)
            columns = last
            require_shape((len(part), columns))
        return np.hstack(parts)


def _stack(rows: list[Row], heading: str) -> Bits:
    rows = _without_index(*_without_header(_without_size_line(rows), heading))
    for row in rows:
        if not is_bits(row.bits):
            entry = next(cell for cell in row.cells if not is_bits(cell))
            raise InputError(f"line {row.line}: {not_a_bit(entry)}")
        if row.gaps != rows[0].gaps:
            gappy = max(row, rows[0], key=lambda each: len(each.gaps))
            raise InputError(f"line {gappy.line}: a cell is empty. Write 0 or 1 in every cell")
        if row.labelled != rows[0].labelled:
            raise InputError(
                f"line {row.line}: some rows have a label and some do not. "
                "Label all or none, and start a note with #"
            )
    if len(rows) == 1:
        rows = _strings_as_rows(rows[0])
    matrix = from_strings([row.bits for row in rows], [row.line for row in rows], "line")
    _require_same_groups(rows)
    unsized = next((row for row in rows if row.unsized), None)
    if unsized and not (matrix[:, 0].any() and isinstance(unsized.cells, str)):
        width = max(1, *(int(row.bits, 2).bit_length() for row in rows))
        example = quote(f"{width}'h{int(unsized.bits, 2):X}")
        raise InputError(
            f"line {unsized.line}: {quote(unsized.text)} does not say how many columns there are. "
            f"Give each row its width, as in {example}"
        )
    return matrix


def _without_size_line(rows: list[Row]) -> list[Row]:
    """Drop a first line such as "3 7", once the rows beneath bear it out."""
    if len(rows) < 2 or not is_size_line(rows[0]) or len(rows[1].bits) <= 2:
        return rows
    first, second = map(int, rows[0].cells)
    height, width = len(rows) - 1, len(rows[1].bits)
    if width not in (first, second):
        return rows
    if first + second - width not in (height, width - height):
        raise InputError(
            f"line {rows[0].line}: this gives the size as {first} and {second}, "
            f"but {plural(height, 'row')} of {width} follow"
        )
    return rows[1:]


def is_size_line(row: Row) -> bool:
    """Tell whether a row could be two sizes, such as "3 7"."""
    tokens = row.text.split() if len(row.text) < 40 else []
    return len(row.cells) == 2 == len(tokens) and all(
        re.fullmatch(r"[1-9][0-9]{0,5}", token) for token in tokens
    )


def _counts(cells: Sequence[str]) -> bool:
    """Tell whether the cells count up from 0 or 1."""
    return cells[0] in ("0", "1") and all(
        re.sub(r"\.0*$", "", cell) == str(number)
        for number, cell in enumerate(cells, int(cells[0]))
    )


def _without_header(rows: list[Row], heading: str) -> tuple[list[Row], bool]:
    """Drop a row of column numbers. Also say if the header leaves room for an index column."""
    top, width = rows[0], len(rows[-1].cells)
    if len(rows) > 1 and (_counts(top.cells) or _counts(top.cells[::-1])):
        cornered = len(top.cells) == width - 1
        if cornered and (top.gaps or top.labelled or len(top.cells) > 2):
            return rows[1:], True
        if len(top.cells) == width > 2:
            return rows[1:], False
    names = len(split_entries(heading[:100_000]))
    if names == width - 1 and heading.startswith((*" \t,;|", '""')):
        return rows, True
    return rows, names >= width and bool(_INDEX_HEADING.match(heading.lstrip(SEPARATORS)))


def _without_index(rows: list[Row], announced: bool) -> list[Row]:
    """Drop a column of row numbers."""
    if not announced and len(rows) < 3:
        return rows
    if any(len(row.cells) < 2 or not re.search(r"[\s,;&|]", row.text.strip()) for row in rows):
        return rows
    if not _counts([row.cells[0] for row in rows]):
        return rows
    if not announced:
        warnings.warn(
            f"line {rows[0].line}: the first column counts {rows[0].cells[0]}, "
            f"{rows[1].cells[0]}, {rows[2].cells[0]}, so it was taken for row numbers",
            InputWarning,
            stacklevel=2,
        )
    return [replace(row, cells=_packed(row.cells[1:])) for row in rows]


def _packed(cells: Sequence[str]) -> Sequence[str]:
    joined = "".join(cells)
    return joined if len(joined) == len(cells) else cells


def _strings_as_rows(row: Row) -> list[Row]:
    """On a line alone, "101 011" is two rows, and "101 | 011" is one."""
    if isinstance(row.cells, str) or "|" in row.text or _is_mostly_single(row):
        return [row]
    return [replace(row, cells=cell) for cell in row.cells]


def _is_mostly_single(row: Row) -> bool:
    return 2 * sum(len(cell) == 1 for cell in row.cells) > len(row.cells)


def _require_same_groups(rows: list[Row]) -> None:
    """Bits may come in groups, as in "1000 110", but then alike in every row."""
    grouped = [row for row in rows if not isinstance(row.cells, str) and len(row.cells) > 1]
    for row in grouped:
        alike = list(map(len, row.cells)) == list(map(len, grouped[0].cells))
        if not alike or len(grouped) < len(rows) or _is_mostly_single(row):
            entry = next(cell for cell in row.cells if len(cell) > 1)
            raise InputError(
                f"line {row.line}: the entry {quote(entry)} is not 0 or 1. "
                "If it is several bits, space every row alike"
            )
