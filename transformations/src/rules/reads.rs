//! Tells what the rules of a pass can read besides their input: places in the user's file, and
//! settings. Work that no rule can observe is then left out.

use crate::rules::pass::{Function, Pass, Rule, Slot, SlotId};

impl Pass {
    /// Whether a rule calls `source`, `line` or `column`.
    pub(crate) fn reads_places(&self) -> bool {
        self.rules.iter().flat_map(|rule| &rule.slots).any(|it| matches!(it, Slot::Written(..)))
    }

    /// Whether a rule can ask for the setting `name`. One that computes a name can ask for any.
    pub(crate) fn reads_setting(&self, name: &str) -> bool {
        self.rules.iter().any(|rule| {
            rule.slots.iter().any(|slot| match slot {
                Slot::Apply(Function::Defined | Function::Setting, arguments) => {
                    literal(rule, arguments[0])
                        .is_none_or(|asked| self.target.tables().unescape(&asked) == name)
                }
                _ => false,
            })
        })
    }
}

/// The text in `slot`, if that is a template without gaps.
fn literal(rule: &Rule, slot: SlotId) -> Option<String> {
    let Slot::Apply(Function::Concatenation, pieces) = &rule[slot] else { return None };
    let text =
        |&piece: &SlotId| if let Slot::Text(text) = &rule[piece] { Some(&**text) } else { None };
    pieces.iter().map(text).collect()
}
