//! Reads `.mf` text into [`syntax`](crate::syntax), by recursive descent.
//!
//! What a character means depends on where it stands (`*` is an operator, a literal or a list), so
//! there is no token stream: each construct is a method of one [`Cursor`] over the text.

mod cursor;
mod declarations;
mod items;
mod mending;
mod name_kinds;
mod precedence;
mod recovery;
mod regex;
mod text;

pub use cursor::{Cursor, Read};
pub use items::Children;
pub use mending::Survey;
