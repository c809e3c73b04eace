//! The methods, combiners, streams and budget of the VO language.
