//! Draws a nonterminal of the linked grammar as a railroad diagram.

use metafront_languages::Definition;
use metafront_specificity::{
    Attractor, Item, NonterminalId, ProductionId, Repetition, Symbol, TerminalId, Type,
};
use railroad::{
    Choice, Comment, Diagram, Empty, LabeledBox, Link, Node, NonTerminal, Optional, Repeat,
    Sequence, SimpleEnd, SimpleStart, Stack, Terminal,
};

use super::addresses::Addresses;
use super::html::visible;
use super::subject::Subject;

/// In pixels. A longer production goes on in another row.
const WIDEST_ROW: i64 = 760;

type Drawing = Box<dyn Node>;

/// An `<svg>` element with one track for each production.
pub(super) fn diagram(subject: &Subject, addresses: &Addresses, id: NonterminalId) -> String {
    let language = subject.language;
    let is_inherited = language.nonterminal_site(id).module != subject.module;
    let track = |&production: &ProductionId| -> Drawing {
        let track = Track { subject, addresses, production };
        let rows = rows(track.items(&language.grammar()[production].items));
        if is_inherited && language.production_site(production).module == subject.module {
            Box::new(LabeledBox::new(rows, Comment::new(format!("added by {}", subject.name))))
        } else {
            rows
        }
    };
    let choice = Choice::new(language.grammar()[id].productions.iter().map(track).collect());
    let whole: Vec<Drawing> = vec![Box::new(SimpleStart), Box::new(choice), Box::new(SimpleEnd)];
    let mut diagram = Diagram::new(Sequence::new(whole));
    let width = diagram.width().to_string();
    diagram.attr("width".to_owned()).or_insert(width);
    diagram.to_string()
}

fn rows(parts: Vec<Drawing>) -> Drawing {
    let (mut rows, mut row, mut width) = (Vec::new(), Vec::new(), 0);
    for part in parts {
        if width > 0 && width + part.width() > WIDEST_ROW {
            rows.push(sequence(std::mem::take(&mut row)));
            width = 0;
        }
        width += part.width();
        row.push(part);
    }
    if rows.is_empty() {
        return sequence(row);
    }
    rows.push(sequence(row));
    Box::new(Stack::new(rows))
}

fn sequence(parts: Vec<Drawing>) -> Drawing {
    if parts.is_empty() { Box::new(Empty) } else { Box::new(Sequence::new(parts)) }
}

struct Track<'t> {
    subject: &'t Subject<'t>,
    addresses: &'t Addresses,
    production: ProductionId,
}

impl Track<'_> {
    fn items(&self, items: &[Item]) -> Vec<Drawing> {
        items.iter().filter_map(|item| self.item(item)).collect()
    }

    fn item(&self, item: &Item) -> Option<Drawing> {
        let ahead = |part: Drawing, label| Box::new(LabeledBox::new(part, Comment::new(label)));
        Some(match item {
            Item::Literal(terminal) => self.literal(*terminal),
            Item::Child(child) => self.child(*child),
            Item::Attractor(Attractor::Sequence(items)) => {
                ahead(rows(self.items(items)), "look ahead".to_owned())
            }
            Item::Attractor(Attractor::Bounded(id, tokens)) => {
                ahead(self.symbol(Symbol::Nonterminal(*id)), format!("look {tokens} ahead"))
            }
            _ => return None,
        })
    }

    fn child(&self, child: Type) -> Drawing {
        let element = self.symbol(child.symbol());
        let Type::List(list) = child else { return element };
        let separator = list.separator.map_or_else(|| sequence(Vec::new()), |it| self.literal(it));
        match list.repetition {
            Repetition::Optional => Box::new(Optional::new(element)),
            Repetition::Plus => Box::new(Repeat::new(element, separator)),
            Repetition::Star => Box::new(Optional::new(Repeat::new(element, separator))),
        }
    }

    fn literal(&self, terminal: TerminalId) -> Drawing {
        let text = self.subject.language.grammar()[terminal].language.only_text();
        Box::new(Terminal::new(visible(&text.unwrap_or_default(), &[]).replace(' ', "␣")))
    }

    fn symbol(&self, symbol: Symbol) -> Drawing {
        match symbol {
            Symbol::Terminal(id) => {
                let Some(Definition { name, site, .. }) =
                    self.subject.terminal(id, self.production)
                else {
                    return self.literal(id);
                };
                Box::new(Link::new(
                    Terminal::new(name.clone()),
                    self.addresses.definition(site.module, name),
                ))
            }
            Symbol::Nonterminal(id) => {
                let (owner, name) = self.subject.home(id);
                let node = NonTerminal::new(self.subject.language.grammar()[id].name.clone());
                Box::new(Link::new(node, self.addresses.definition(owner, &name)))
            }
        }
    }
}
