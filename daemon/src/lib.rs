//! What stays running: the watcher.
