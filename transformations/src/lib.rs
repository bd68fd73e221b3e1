//! Checks, evaluates and prints metafront's transformations.
