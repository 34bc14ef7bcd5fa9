"""Proof and simulation against the reference model."""

from hdlcodes.verify.checking import Verified
from hdlcodes.verify.folder import VerificationError, verify
from hdlcodes.verify.runs import Simulated, simulate

__all__ = ["Simulated", "VerificationError", "Verified", "simulate", "verify"]
