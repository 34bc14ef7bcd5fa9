"""Run a bench on a block in Amaranth's simulator."""

from hdlcodes.verify.simulation import Run, simulator_of


def check_block(block, bench, module="dut"):
    """Return the ports in each cycle, or raise `MismatchError`."""
    run = Run(block, bench, module)
    simulator_of([run]).run()
    if run.mismatch:
        raise run.mismatch
    return run.cycles
