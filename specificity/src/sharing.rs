//! Keeps an `Arc` shared through serialisation, where serde would write its value once for each
//! owner.
//!
//! A field takes part with `#[serde(with = "sharing")]`. Outside a [`scope`] it is written in full.

use std::any::Any;
use std::cell::RefCell;
use std::sync::Arc;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

type Shared = Arc<dyn Any + Send + Sync>;

thread_local! {
    /// The values that were written or read in this scope, in the order in which they ended.
    static SEEN: RefCell<Option<Vec<Shared>>> = const { RefCell::new(None) };
}

#[derive(Serialize, Deserialize)]
enum Stored<T> {
    First(T),
    Again(usize),
}

/// Runs `work`, which writes or reads one value. What one scope wrote, one scope must read.
pub fn scope<T>(work: impl FnOnce() -> T) -> T {
    struct Restore(Option<Vec<Shared>>);
    impl Drop for Restore {
        fn drop(&mut self) {
            SEEN.set(self.0.take());
        }
    }
    let _outer = Restore(SEEN.replace(Some(Vec::new())));
    work()
}

/// Writes `value`, or its number if it was written before.
pub fn serialize<T, S>(value: &Arc<T>, serializer: S) -> Result<S::Ok, S::Error>
where
    T: Serialize + Send + Sync + 'static,
    S: Serializer,
{
    let is_same = |seen: &Shared| std::ptr::addr_eq(Arc::as_ptr(seen), Arc::as_ptr(value));
    match SEEN.with_borrow(|seen| seen.as_ref()?.iter().position(is_same)) {
        Some(index) => Stored::<&T>::Again(index).serialize(serializer),
        None => Stored::First(&**value).serialize(serializer).inspect(|_| remember(value.clone())),
    }
}

/// Reads what [`serialize`] wrote.
pub fn deserialize<'de, T, D>(deserializer: D) -> Result<Arc<T>, D::Error>
where
    T: Deserialize<'de> + Send + Sync + 'static,
    D: Deserializer<'de>,
{
    match Stored::deserialize(deserializer)? {
        Stored::First(value) => {
            let value = Arc::<T>::new(value);
            remember(value.clone());
            Ok(value)
        }
        Stored::Again(index) => SEEN
            .with_borrow(|seen| seen.as_ref()?.get(index)?.clone().downcast().ok())
            .ok_or_else(|| D::Error::custom("no value of this type has that number")),
    }
}

fn remember(value: Shared) {
    SEEN.with_borrow_mut(|seen| seen.as_mut().map(|seen| seen.push(value)));
}
