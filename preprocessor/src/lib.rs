//! The metafront preprocessor as a library.
