"""The design that goes on a board: a text console around the blocks, and a self-test of it."""
