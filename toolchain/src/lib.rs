//! Finds, installs and runs the outside tools that edp-tcon uses.
