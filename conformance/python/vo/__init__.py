"""Level `core` of VO, written from the specification to be read, not to be fast."""
