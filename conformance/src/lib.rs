//! The VO conformance suite, with a runner that drives any implementation.
