"""Any block as Verilog or RTLIL."""

import re
from collections.abc import Collection, Sequence

from amaranth.back import rtlil
from amaranth.hdl import ClockDomain, Module, Signal, Value
from amaranth.hdl._ir import PortDirection

from hdlcodes.errors import InputError
from hdlcodes.export import verilog
from hdlcodes.export.comments import comment
from hdlcodes.export.flattening import flatten
from hdlcodes.export.identifiers import Namespace, require_identifier
from hdlcodes.export.pinning import pin
from hdlcodes.export.yosys import yosys_json
from hdlcodes.gateware.block import PINNED_PREFIX, Block, Port

HDL_FORMATS = ("verilog", "rtlil")
CLOCK_PORTS = {"clk": "clock, rising edge", "rst": "reset, synchronous, active high"}
_PORT_NUMBER = re.compile(r"^( +wire width \d+ (?:input|output) )(\d+)", re.MULTILINE)


def export_hdl(
    block: Block, module: str, header: Sequence[str], formats: Collection[str]
) -> dict[str, str]:
    """The text of `block` in each of `formats`, as `module`, opened by `header` as a comment."""
    require_identifier(module)
    for name in formats:
        if name not in HDL_FORMATS:
            raise InputError(f"{name!r} is no HDL format. Choose 'verilog' or 'rtlil'")
    design = _rtlil(block, module)
    meanings = CLOCK_PORTS if block.clocked else {}
    meanings = meanings | {port.name: port.meaning for port in exported_ports(block)}
    texts = {}
    if "verilog" in formats:
        modules = yosys_json("read_rtlil design.il; proc -norom", {"design.il": design})["modules"]
        netlist = flatten(modules, module)
        pin(netlist)
        texts["verilog"] = "\n".join([comment(header), *verilog.modules(netlist, meanings)])
    if "rtlil" in formats:
        ports = [f"  {name}: {meaning}" for name, meaning in meanings.items()]
        texts["rtlil"] = "\n".join([comment(header, "#"), comment(["Ports:", *ports], "#"), design])
    return texts


def exported_ports(block: Block) -> list[Port]:
    """The ports that follow `clk` and `rst`. Verilog has no port of no bits."""
    return [port for port in block.ports() if len(Value.cast(port.value))]


def port_shapes(block: Block) -> dict[str, tuple[str, int]]:
    """The direction and width of every port of the module, `clk` and `rst` included."""
    clock = dict.fromkeys(CLOCK_PORTS if block.clocked else (), ("input", 1))
    return clock | {port.name: (port.direction, len(port.value)) for port in exported_ports(block)}


def _rtlil(block: Block, module: str) -> str:
    top = Module()
    top.submodules.block = block
    ports = {}
    if block.clocked:
        top.domains.sync = domain = ClockDomain()
        ports = {"clk": (domain.clk, PortDirection.Input), "rst": (domain.rst, PortDirection.Input)}
    for port in exported_ports(block):
        value = Value.cast(port.value)
        outer = Signal(len(value), name=port.name)
        top.d.comb += value.eq(outer) if port.direction == "input" else outer.eq(value)
        ports[port.name] = outer, PortDirection(port.direction)
    text = rtlil.convert(top, module, ports=ports, emit_src=False, missing_domain=lambda name: None)
    # Yosys would take a module that is marked as the top in place of the design that holds it.
    text = text.replace("attribute \\top 1\n", "", 1)
    # Amaranth numbers ports from 0, which Yosys reads as "no number", and moves to the end.
    text = _PORT_NUMBER.sub(lambda found: f"{found[1]}{int(found[2]) + 1}", text)
    return _with_plain_module_names(text, module)


def _with_plain_module_names(text: str, module: str) -> str:
    """Name each submodule after `module`, and mark the pinned ones."""
    namespace = Namespace(module)
    names: dict[str, str] = {}

    def rename(found: re.Match[str]) -> str:
        keyword, path = found.groups()
        pinned = path.rpartition(".")[2].startswith(PINNED_PREFIX)
        if path not in names:
            # No block's name holds "pinned" or "part", so these cannot be another file's module.
            inner = path.removeprefix("block").replace(PINNED_PREFIX, "")
            suffix = namespace.claim(f"{'pinned' if pinned else 'part'}_{inner}")
            names[path] = f"{module}_{suffix}"
        attribute = "attribute \\keep_hierarchy 1\n" if pinned and keyword == "module" else ""
        return f"{attribute}{keyword} \\{names[path]}"

    return re.sub(rf"^(module| +cell) \\{module}\.(\S+)", rename, text, flags=re.MULTILINE)
