//! The specificity parser behind metafront.
