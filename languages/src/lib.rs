//! Reads, links and explains metafront's language modules.
