"""The decoders that a stream corrector can use, and the choice between them."""

from dataclasses import replace

from hdlcodes.codes.correction import Correction
from hdlcodes.errors import InputError
from hdlcodes.gateware.stream_decoders.bch import Bch
from hdlcodes.gateware.stream_decoders.decoder import Job, StreamDecoder
from hdlcodes.gateware.stream_decoders.meggitt import Meggitt
from hdlcodes.gateware.stream_decoders.trapping import Trapping
from hdlcodes.phrases import alternatives

STREAM_DECODERS: dict[str, type[StreamDecoder]] = {
    decoder.name: decoder for decoder in (Meggitt, Trapping, Bch)
}


def choose(job: Job, name: str) -> StreamDecoder:
    """The decoder called `name`, or for "auto" the smallest of the fastest that fit."""
    names = ["auto", *STREAM_DECODERS]
    if name not in names:
        raise InputError(
            f"a stream corrector has no decoder {name!r}. Choose {alternatives(names)}"
        )
    fitting = _fitting(job)
    if name in fitting:
        return STREAM_DECODERS[name](job)
    if name != "auto":
        way_out = f"Use --decoder {alternatives(fitting)}" if fitting else _way_out(job)
        objection = STREAM_DECODERS[name].objection(job)
        raise InputError(f"the {name} decoder does not fit: {objection}. {way_out}")
    if not fitting:
        raise InputError(
            f"no stream decoder {job.correction.describe()} of this code at --width {job.width}, "
            f"within the size limits. {_way_out(job)}"
        )
    decoders = (STREAM_DECODERS[name](job) for name in fitting)
    return min(decoders, key=lambda decoder: (decoder.period, decoder.cells()))


def _fitting(job: Job) -> list[str]:
    return [name for name, decoder in STREAM_DECODERS.items() if not decoder.objection(job)]


def _way_out(job: Job) -> str:
    errors = 0
    while errors < job.correction.errors and _fitting(
        replace(job, correction=Correction(errors + 1))
    ):
        errors += 1
    widths = (1 << power for power in reversed(range(job.width.bit_length())))
    narrower = next((width for width in widths if _fitting(replace(job, width=width))), None)
    return f"Use --correct {errors}" + (f", or --width {narrower}" if narrower else "")
