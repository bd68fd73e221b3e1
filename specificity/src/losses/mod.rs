//! Finds *losses*: texts that the productions derive and the parser refuses.
//!
//! The parser makes each choice for good, so a grammar without a clash can still lose texts. Whether
//! it does is undecidable, so this is a bounded search. `contest` proposes texts for each round in
//! which two moves can take one token. A text counts only if the real parser refuses it and the `chart`
//! derives it, so the search may miss a loss but never invents one. `blame` then names the choice.

mod blame;
mod chart;
mod contest;
mod disputes;
mod judge;
mod loss;
mod moves;
mod readings;
mod search;
mod shortest;
mod vocabulary;

pub use self::judge::Judge;
pub use self::loss::{Cause, Loss};
pub use self::search::find_losses;
pub use self::vocabulary::Word;
