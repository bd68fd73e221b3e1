//! The pretty-printer. It lays a text out anew, as the printing directives in its grammar ask.
//!
//! This file walks the tree and collects the directives before each token. [`setter`] writes the
//! tokens.

mod setter;

use metafront_languages::Language;
use metafront_specificity::{
    Derivation, Directive, Grammar, Item, List, MAX_TEXT_LEN, ModeId, Node, NodeKind, Parser,
    Repetition, Tree, Type,
};

use self::setter::Setter;
use crate::emit::input::Input;

/// Lays out texts of one language by its printing directives. Keep one for each thread.
pub struct PrettyPrinter<'l> {
    language: &'l Language,
    parser: Parser,
}

impl<'l> PrettyPrinter<'l> {
    /// A printer for whole texts of `language`.
    pub fn new(language: &'l Language) -> Self {
        Self { language, parser: Parser::new(language.tables()) }
    }

    /// The same tokens and comments, laid out anew. There is none if `text` is not in the language,
    /// or if the layout would change its tokens.
    pub fn print(&mut self, text: &str) -> Option<String> {
        self.print_and_compare(text, |_, _| ())
    }

    /// [`Self::print`], which also shows the old and the new layout of the tokens to `compare`.
    pub(crate) fn print_and_compare(
        &mut self,
        text: &str,
        compare: impl FnOnce(Input, Input),
    ) -> Option<String> {
        let tree = self.parse(text)?.into_tree();
        let printed = pretty(self.language, text, &tree);
        let read_back = self.parse(&printed)?.into_outline_at([]);
        let (old, new) = (Input { text, tree: &tree }, Input { text: &printed, tree: &read_back });
        let is_same = old.token_count() == new.token_count()
            && (0..old.token_count()).all(|index| old.token(index) == new.token(index));
        if is_same {
            compare(old, new);
        }
        is_same.then_some(printed)
    }

    fn parse(&mut self, text: &str) -> Option<Derivation> {
        let start = self.language.start().filter(|_| text.len() <= MAX_TEXT_LEN)?;
        self.parser.parse(text, start).ok()
    }
}

/// Lays out `text`, whose tree in `language` is `tree`. It looks at two tokens at a time, so it is
/// for the caller to read the result back.
pub(crate) fn pretty(language: &Language, text: &str, tree: &Tree) -> String {
    let grammar = language.grammar();
    let NodeKind::Production(root) = tree.root().kind() else {
        unreachable!("the root of a tree is a nonterminal")
    };
    let start_mode = grammar[grammar[root].nonterminal].mode;
    let setter = Setter::new(Input { text, tree }, language.tables(), start_mode);
    let mut walk = Walk { grammar, setter, stack: Vec::new() };
    walk.enter(tree.root(), None, start_mode);
    while let Some(open) = walk.stack.pop() {
        walk.step(open);
    }
    walk.setter.finish(start_mode)
}

/// A node of which some parts are still to be set.
#[derive(Clone, Copy)]
struct Open<'a> {
    node: Node<'a>,
    mode: ModeId,
    rest: Rest<'a>,
    next_child: usize,
}

#[derive(Clone, Copy)]
enum Rest<'a> {
    Items(&'a [Item]),
    Elements(List),
}

struct Walk<'a> {
    grammar: &'a Grammar,
    setter: Setter<'a>,
    stack: Vec<Open<'a>>,
}

impl<'a> Walk<'a> {
    /// Sets a token, or opens a node. A list scans in the mode of the production that holds it.
    fn enter(&mut self, node: Node<'a>, list: Option<List>, outer_mode: ModeId) {
        let (rest, mode) = match (list, node.kind()) {
            (Some(list), _) => (Rest::Elements(list), outer_mode),
            (None, NodeKind::Production(id)) => {
                let production = &self.grammar[id];
                (Rest::Items(&production.items), self.grammar[production.nonterminal].mode)
            }
            (None, _) => return self.setter.set_token(),
        };
        self.stack.push(Open { node, mode, rest, next_child: 0 });
    }

    /// Takes the next part of a node.
    fn step(&mut self, open: Open<'a>) {
        // What stands before a node's first token is skipped by a node further out.
        if open.node.tokens().start < self.setter.next_token() {
            self.setter.scan_in(open.mode);
        }
        match open.rest {
            Rest::Items([]) => {}
            Rest::Items([item, rest @ ..]) => self.item(item, rest, open),
            Rest::Elements(list) => self.element(list, open),
        }
    }

    fn item(&mut self, item: &Item, rest: &'a [Item], open: Open<'a>) {
        let child = || open.node.child(open.next_child);
        if !rest.is_empty() {
            let next_child = open.next_child + usize::from(matches!(item, Item::Child(_)));
            self.stack.push(Open { rest: Rest::Items(rest), next_child, ..open });
        }
        match *item {
            Item::Literal(_) => self.setter.set_token(),
            Item::Child(Type::One(_)) => self.enter(child(), None, open.mode),
            Item::Child(Type::List(list)) => self.enter(child(), Some(list), open.mode),
            // `<> <X?>` joins the X to what is before it, and asks for nothing if there is no X.
            Item::Directive(Directive::NoSpace)
                if starts_with_option(rest) && child().tokens().is_empty() => {}
            Item::Directive(directive) => self.setter.obey(directive),
            _ => {}
        }
    }

    fn element(&mut self, list: List, open: Open<'a>) {
        if open.next_child == open.node.children().len() {
            return;
        }
        if open.next_child > 0 && list.separator.is_some() {
            self.setter.set_separator();
        }
        self.stack.push(Open { next_child: open.next_child + 1, ..open });
        self.enter(open.node.child(open.next_child), None, open.mode);
    }
}

fn starts_with_option(items: &[Item]) -> bool {
    matches!(items, [Item::Child(Type::List(list)), ..] if list.repetition == Repetition::Optional)
}
