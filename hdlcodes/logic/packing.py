"""From a circuit as it was built to the fewest cells that make its outputs."""

from collections import defaultdict
from collections.abc import Iterable

from hdlcodes.logic.cell import Cell, absorb, apply_table, operand_tables, true_table
from hdlcodes.logic.circuit import Bit, Circuit, invert, node_of
from hdlcodes.logic.tuning import Tuning

_NOT_TABLE = 0b01


def pack(circuit: Circuit) -> tuple[dict[int, Cell], dict[str, list[Bit]]]:
    """The cells in topological order, and the outputs, of which only constants are inverted."""
    wanted = [bit for bits in circuit.outputs.values() for bit in bits]
    built = {node: circuit.cells[node] for node in sorted(circuit.cone(wanted))}
    kept, readers = {node_of(bit) for bit in wanted}, _readers(built)
    inner = [node for node in built if node not in kept]
    # Spare inputs go to whichever cell asks first, and neither order always wins.
    orders = (inner, sorted(inner, key=lambda node: len(readers[node])))
    cells = min((_absorbed(built, order, circuit.tuning) for order in orders), key=len)
    last_node = max([*cells, *(node_of(bit) for bits in circuit.inputs.values() for bit in bits)])
    upright = _fold_inversions(cells, wanted, last_node)
    outputs = {
        name: [upright.get(bit, bit) for bit in bits] for name, bits in circuit.outputs.items()
    }
    return cells, outputs


def _readers(cells: dict[int, Cell]) -> defaultdict[int, set[int]]:
    readers = defaultdict(set)
    for node, cell in cells.items():
        for operand in cell.operands:
            readers[operand].add(node)
    return readers


def _absorbed(built: dict[int, Cell], order: list[int], tuning: Tuning) -> dict[int, Cell]:
    """Without each cell of `order` that all of its readers have room to compute for themselves."""
    cells, readers = dict(built), _readers(built)
    keep_xors = tuning.target == "gates"
    for node in order:
        cell = cells[node]
        if keep_xors and any(cells[other].is_xor for other in (node, *readers[node])):
            continue
        sizes = (len({*cells[reader].operands, *cell.operands}) - 1 for reader in readers[node])
        if any(size > tuning.cell_size for size in sizes):
            continue
        for reader in readers[node]:
            cells[reader] = absorb(cells[reader], node, cell)
        for operand in cell.operands:
            readers[operand].remove(node)
            readers[operand] |= readers[node]
        del cells[node]
    return cells


def _fold_inversions(cells: dict[int, Cell], wanted: Iterable[Bit], last: int) -> dict[Bit, Bit]:
    """Make each inverted output a cell's own, as a pinned cell cannot take in an inverter later."""
    readers = _readers(cells)
    outputs = dict.fromkeys(wanted)
    inverted = [bit for bit in outputs if bit & 1 and node_of(bit)]
    upright = {}
    for bit in inverted:
        node = node_of(bit)
        if node in cells and invert(bit) not in outputs:
            cells[node] = cells[node].inverted()
            for reader in readers[node]:
                cells[reader] = _with_operand_inverted(cells[reader], node)
            upright[bit] = invert(bit)
    for bit in inverted:
        if bit not in upright:
            node, last = node_of(bit), last + 1
            cells[last] = cells[node].inverted() if node in cells else Cell((node,), _NOT_TABLE)
            upright[bit] = 2 * last
    return upright


def _with_operand_inverted(cell: Cell, node: int) -> Cell:
    size = len(cell.operands)
    values = list(operand_tables(size))
    values[cell.operands.index(node)] ^= true_table(size)
    return Cell(cell.operands, apply_table(cell.table, values, true_table(size)))
