"""A few circuits beside their smallest peer: the README's table, and the chart."""

import io

import matplotlib
from matplotlib.figure import Figure

from benchmarks.circuits import OURS
from benchmarks.table import Table
from hdlcodes.fpga.measure import Measurement

_LABELS = (
    "`opentitan-39-32` encoder",
    "`opentitan-72-64` encoder",
    "`secded:32` corrector",
    "`secded:64` corrector",
    *(f"CRC-32, {width} bits" for width in (8, 32, 64, 128)),
)
_PEER = "Smallest peer"


def headline(*tables: Table) -> Table:
    rows = {label: row for table in tables for label, row in table.rows.items()}
    result = Table("iCE40: LUT4s / levels / MHz")
    for label in _LABELS:
        others = {who: entry for who, entry in rows[label].items() if not who.startswith(OURS)}
        best = min(others, key=lambda who: _luts(others[who]))
        result.rows[label] = {OURS: rows[label][OURS], _PEER: others[best], "That peer": best}
    return result


def _luts(entry: object) -> int:
    assert isinstance(entry, Measurement)
    return entry.luts


def chart(table: Table) -> str:
    figure = Figure(figsize=(9, 4.4), layout="constrained")
    panels = figure.subplots(1, 2, sharey=True)
    titles = {"luts": "LUT4s: fewer is better", "mhz": "MHz: more is better"}
    for panel, (figure_name, title) in zip(panels, titles.items(), strict=True):
        for offset, who, colour in ((-0.2, OURS, "#0b6bcb"), (0.2, _PEER, "#a8adb3")):
            values = [getattr(row[who], figure_name) for row in table.rows.values()]
            places = [index + offset for index in range(len(values))]
            panel.bar_label(panel.barh(places, values, 0.4, color=colour, label=who), fmt=" %.0f")
        panel.set(title=title, xticks=[])
        panel.margins(x=0.13)
        panel.spines[["top", "right", "bottom"]].set_visible(False)
    panels[0].set_yticks(range(len(table.rows)), [label.replace("`", "") for label in table.rows])
    panels[0].invert_yaxis()
    panels[0].legend(frameon=False, loc="upper right")
    text = io.StringIO()
    with matplotlib.rc_context({"svg.hashsalt": "hdlcodes", "svg.fonttype": "none"}):
        figure.savefig(text, format="svg", metadata={"Date": None, "Creator": None})
    return text.getvalue()
