"""The main job: build a code's blocks, check them, and write them out."""

from hdlcodes.generation.job import Generated, generate

__all__ = ["Generated", "generate"]
