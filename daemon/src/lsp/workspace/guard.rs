//! Catches a panic, so that a bug in one piece of work does not end the server.

use std::panic::{AssertUnwindSafe, catch_unwind};

/// The result of `work`, or a message about its panic.
pub(crate) fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or_else(|| panic.downcast_ref::<&str>().copied());
        format!("this is a bug in metafront: {}", text.unwrap_or("it has panicked"))
    })
}
