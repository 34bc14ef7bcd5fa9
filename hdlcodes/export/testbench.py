"""A self-checking Verilog testbench, with the reference model's vectors in files beside it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from hdlcodes.blocks import Design
from hdlcodes.blocks.bench import Bench, CycleBench, StreamBench
from hdlcodes.export.expressions import part
from hdlcodes.export.hdl import port_shapes
from hdlcodes.export.rendering import render
from hdlcodes.export.verilog import bit_range

_Column = tuple[int, Sequence[int]]  # a width, and a value for each row


@dataclass(frozen=True)
class _Vectors:
    """A `$readmemh` file. A row is a 1, which shows that it was read, then the columns in hex."""

    name: str
    file: str
    columns: Mapping[str, _Column]

    @property
    def rows(self) -> int:
        return len(next(iter(self.columns.values()))[1])

    @property
    def width(self) -> int:
        return 4 + sum(4 * _digits(width) for width, _ in self.columns.values())

    def field(self, column: str) -> str:
        """The column within the row that the testbench has fetched."""
        names = list(self.columns)
        below = sum(4 * _digits(self.columns[name][0]) for name in names[names.index(column) + 1 :])
        return part(f"{self.name}_row", self.width, below, self.columns[column][0])

    def text(self) -> str:
        columns = [
            [f"{value:0{_digits(width)}x}" for value in values]
            for width, values in self.columns.values()
        ]
        rows = ["_".join(["1", *row]) + "\n" for row in zip(*columns, strict=True)]
        return f"// 1, {', '.join(self.columns)}\n{''.join(rows)}"


def testbench_names(module: str) -> tuple[str, str, str]:
    """The testbench of a module, its stimulus file and its file of expected results."""
    return f"{module}_tb.v", f"{module}_tb_stimulus.hex", f"{module}_tb_expected.hex"


def testbench_files(design: Design, bench: Bench) -> dict[str, str]:
    """The testbench that runs `bench` on the exported `design`, and its two vector files."""
    ports = port_shapes(design.block)
    inputs = {name: width for name, (direction, width) in ports.items() if direction == "input"}
    outputs = {name: width for name, (_, width) in ports.items() if name not in inputs}
    checked = [name for name in bench.expected if name in outputs]
    if isinstance(bench, CycleBench):
        template, given = "cycle_bench.v", bench.inputs
        results = _cycle_results(bench, checked, outputs)
    else:
        template, given = "stream_bench.v", bench.sent
        results = _stream_results(bench, checked, outputs)
    source, stimulus_file, expected_file = testbench_names(design.module)
    columns = {name: (inputs[name], values) for name, values in given.items() if name in inputs}
    stimulus = _Vectors("stimulus", stimulus_file, columns)
    expected = _Vectors("expected", expected_file, results)
    text = render(
        template,
        module=design.module,
        bench=bench,
        inputs=inputs,
        outputs=outputs,
        checked=checked,
        result_width=sum(outputs[name] for name in checked),
        stimulus=stimulus,
        expected=expected,
        bit_range=bit_range,
        pattern=_pattern,
    )
    return {source: text, stimulus.file: stimulus.text(), expected.file: expected.text()}


def _cycle_results(
    bench: CycleBench, names: list[str], widths: Mapping[str, int]
) -> dict[str, _Column]:
    columns: dict[str, _Column] = {}
    for name in names:
        values = bench.expected[name]
        columns[name] = widths[name], [value or 0 for value in values]
        if None in values:
            columns[f"{name} is checked"] = 1, [value is not None for value in values]
    return columns


def _stream_results(
    bench: StreamBench, names: list[str], widths: Mapping[str, int]
) -> dict[str, _Column]:
    columns: dict[str, _Column] = {}
    for name in names:
        columns[name] = widths[name], bench.expected[name]
        if name in bench.compared:
            ones = (1 << widths[name]) - 1
            columns[f"{name} mask"] = widths[name], [mask & ones for mask in bench.compared[name]]
    return columns


def _pattern(bits: Sequence[bool]) -> str:
    """A constant whose bit i is `bits[i]`, over as many lines as it needs."""
    text = "".join("01"[bit] for bit in reversed(bits))
    pieces = [text[start : start + 256] for start in range(0, len(text), 256)]
    return "{" + ",\n    ".join(f"{len(piece)}'h{int(piece, 2):x}" for piece in pieces) + "}"


def _digits(width: int) -> int:
    return -(-width // 4)
