//! The `metafront` command.

fn main() {}
