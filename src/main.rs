//! The `edp-tcon` command: arguments and printing only.

fn main() {}
