//! The `gtsp` command: parses arguments and prints.

fn main() {}
