"""The reference decoders. None shares its method's code with a circuit."""
