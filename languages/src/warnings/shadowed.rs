//! Reports the texts that a grammar derives and its parser refuses, and proposes cures.
//!
//! The engine's [`find_losses`] does the search. This module puts a loss in the author's terms.

use metafront_specificity::{Cause, Item, ItemPlace, Loss, ProductionId, Type, find_losses};

use crate::clash::Ties;
use crate::diagnostic::{Code, Diagnostic};
use crate::language::Language;
use crate::limits::Limits;
use crate::load::ModuleId;

/// A `shadowed` for each choice that loses a text through a production of `modules`.
pub fn shadowed(language: &Language, modules: &[ModuleId], limits: Limits) -> Vec<Diagnostic> {
    let Some(start) = language.start() else { return Vec::new() };
    let is_own = |id| modules.contains(&language.label_site(id).module);
    let mut losses = find_losses(language.tables(), start, is_own);
    // A choice among the productions of a base is the base's to allow, whatever stands next to it.
    let is_allowed_by_base = |loss: &Loss| {
        let choosers = loss.winners.iter().flatten().chain([&loss.loser]).map(|it| it.production);
        !choosers.chain(loss.finished.iter().copied()).any(is_own)
            && explain(language, loss, is_own).is_allowed(|_| true)
    };
    losses.retain(|loss| !is_trapped(language, loss) && !is_allowed_by_base(loss));
    if losses.is_empty() {
        return Vec::new();
    }
    let ties = Ties::new(language.grammar(), &language.names, &language.sites, Some(start), limits);
    let warn = |loss| {
        let [cures, rival_cures] = ties.rescues(loss);
        Diagnostic { cures, rival_cures, ..explain(language, loss, is_own) }
    };
    losses.iter().map(warn).collect()
}

/// Whether the winner is a trap: a production that is only an attractor, written to turn such texts away.
pub(super) fn is_trapped(language: &Language, loss: &Loss) -> bool {
    let reads_nothing =
        |place: &ItemPlace| language.grammar()[place.production].consumed().next().is_none();
    loss.cause == Cause::Attracted && loss.winners.iter().take(1).flatten().all(reads_nothing)
}

/// The warning for a loss. It starts at a production that `is_own`.
pub(super) fn explain(
    language: &Language,
    loss: &Loss,
    is_own: impl Fn(ProductionId) -> bool,
) -> Diagnostic {
    let name = |place: ItemPlace| language.production_name(place.production);
    let at = |place| language.location(language.item_site(place));
    let token = match &loss.example[loss.token.clone()] {
        "" => "the end".to_owned(),
        token => format!("`{token}`"),
    };
    let winner = loss.winners.first().map(|places| places[0]);
    let message = match winner.filter(|it| it.production != loss.loser.production) {
        Some(winner) => format!("`{}` loses texts to `{}`", name(loss.loser), name(winner)),
        None => format!("`{}` derives texts that the parser refuses", name(loss.loser)),
    };

    let mut labels = vec![(loss.loser, format!("{token} was to be read here"))];
    labels.extend(winner.filter(|&it| it != loss.loser).map(|it| (it, "this wins".to_owned())));
    let reader = loss.winners.last().map(|places| places[0]).filter(|&it| Some(it) != winner);
    let taken = loss.taken.as_ref().map(|(_, span)| &loss.example[span.clone()]);
    labels.extend(reader.zip(taken).map(|(it, taken)| (it, format!("and this reads `{taken}`"))));
    if !labels.iter().any(|(place, _)| is_own(place.production)) {
        let own = loss.finished.iter().chain(&loss.later).find(|&&it| is_own(it));
        let start =
            |&production| (ItemPlace { production, item: 0 }, "the text has this".to_owned());
        labels.extend(own.map(start));
    }
    labels.sort_by_key(|(place, _)| !is_own(place.production));

    let (place, label) = labels.remove(0);
    let warning = Diagnostic::new(Code::Shadowed, message).at(at(place), label);
    let warning = labels.into_iter().fold(warning, |it, (place, label)| it.also(at(place), label));
    let before = &loss.example[..loss.token.start];
    let spot = match before.trim_end() {
        "" => "at the start".to_owned(),
        before => format!("after `{before}`"),
    };
    warning
        .note(format!(
            "the productions derive the example, but {spot} {}",
            reason(language, loss, winner)
        ))
        .note(advice(loss))
        .example(&loss.example)
}

fn reason(language: &Language, loss: &Loss, winner: Option<ItemPlace>) -> String {
    let token = &loss.example[loss.token.clone()];
    let is_list = |place: ItemPlace| {
        let item = language.grammar()[place.production].items.get(place.item);
        matches!(item, Some(Item::Child(Type::List(_))))
    };
    let choice = match loss.cause {
        Cause::MoreSpecific => "the parser takes the more specific candidate",
        Cause::Attracted => "the parser follows the attractor of another candidate",
        Cause::GoesOn if winner.is_some_and(is_list) => "a list goes on where it was to stop",
        Cause::GoesOn => "a production goes on where its nonterminal was to end",
        Cause::Stops => "the parser stops before a longer literal",
        Cause::LongerToken => "the token goes on where it was to end",
        Cause::Skipped => return format!("`omit` skips the start of `{token}`"),
        Cause::EmptyAttractor => {
            return "an attractor is not asked, since no token comes that it can read".to_owned();
        }
        Cause::Unreadable => return format!("`{token}` cannot be scanned"),
    };
    match loss.taken.as_ref().map(|(_, span)| &loss.example[span.clone()]).filter(|&it| it != token)
    {
        Some(taken) => format!("{choice}, and reads `{taken}` in place of `{token}`"),
        None => format!("{choice}, and never comes back"),
    }
}

fn advice(loss: &Loss) -> &'static str {
    let is_cut = loss.taken.as_ref().is_some_and(|(_, span)| {
        let rest = loss.example.get(span.end..loss.token.end).unwrap_or_default();
        loss.example[..span.end].ends_with(char::is_alphanumeric)
            && rest.starts_with(char::is_alphanumeric)
    });
    match loss.cause {
        Cause::Skipped => "make `omit` match less, or choose another token",
        Cause::EmptyAttractor => {
            "make the attractor read at least one token, and give the other texts a production without it"
        }
        Cause::LongerToken | Cause::Unreadable => {
            "put a token between the two, or let `omit` skip white space there"
        }
        _ if is_cut => {
            "`terminal word = { [a-zA-Z0-9_] }`, before the productions, keeps a token from ending inside a word"
        }
        _ if !loss.keywords.is_empty() => {
            "take the keywords out of the terminal that matches them, with `& ~`"
        }
        _ => "let the winner look ahead with an attractor, or let both start with the same items",
    }
}
