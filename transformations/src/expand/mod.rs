//! Applies checked rules to a program: evaluates them, prints the result in the program's own lines,
//! and reads it back. [`pipeline`] runs these steps in order.

mod evaluate;
mod explain;
mod identity;
pub(crate) mod pipeline;
mod print;
pub(crate) mod source_map;
mod value;
