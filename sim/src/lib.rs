//! Source, LCD and memory models and the two simulation engines of edp-tcon.
