//! Reads a `language` module: its head, and the declarations and productions in its body.

use super::cursor::continues_name;
use super::{Children, Cursor, Read};
use crate::diagnostic::Diagnostic;
use crate::syntax::{Declaration, LanguageModule, Name, Production, Regex};

const KEYWORDS: &[&str] = &[
    "attach",
    "escapes",
    "files",
    "ignore",
    "nonterminal",
    "precedence",
    "private",
    "start",
    "terminal",
    "transform",
];

impl Cursor<'_> {
    /// Takes a whole `language` module, up to the end of the file.
    pub fn language(&mut self) -> Result<LanguageModule, Vec<Diagnostic>> {
        let (name, extends) = self.language_head().map_err(|error| vec![*error])?;
        let mut declarations = Vec::new();
        self.body(|cursor, previous| {
            if !cursor.declarations(&mut declarations)? {
                let production = cursor.production(previous.as_ref())?;
                *previous = Some(production.nonterminal.clone());
                declarations.push(Declaration::Production(production));
            }
            Ok(())
        })?;
        Ok(LanguageModule { declarations, ..LanguageModule::new(name, extends) })
    }

    fn language_head(&mut self) -> Read<(Name, Vec<Name>)> {
        self.expect_keyword("language")?;
        let head = (self.name("the language's name")?, self.extends()?);
        self.expect("{").map_err(|error| self.or_misspelt(error, &["extends"]))?;
        Ok(head)
    }

    /// Takes one statement that starts with a keyword, if one is next, and adds what it declares.
    pub fn declarations(&mut self, declarations: &mut Vec<Declaration>) -> Read<bool> {
        self.skip_trivia();
        self.look_for(KEYWORDS.iter().copied().filter(|&keyword| keyword != "transform"));
        self.look_for(["names"]);
        let mut ahead = self.clone();
        let keyword = ahead.take_qualified_word();
        // No word is reserved: `start[x] --> …` is a production.
        if ["[", "<<", "-->"].into_iter().any(|next| ahead.at(next)) {
            return Ok(false);
        }
        match keyword.text.as_str() {
            "files" => {
                declarations.push(Declaration::Files(ahead.separated(",", Self::file_ending)?))
            }
            "escapes" => {
                ahead.expect_keyword("unicode")?;
                declarations.push(Declaration::UnicodeEscapes);
            }
            "ignore" => declarations.push(ahead.padding()?),
            "attach" => declarations.push(ahead.attachment()?),
            "start" => {
                declarations.push(Declaration::Start(ahead.qualified_name("a nonterminal")?))
            }
            "names" if ahead.at_name_kind() => declarations.push(ahead.name_kind()?),
            "precedence" => declarations.push(ahead.precedence()?),
            "terminal" => {
                ahead.terminals(declarations)?;
                *self = ahead;
                return Ok(true);
            }
            "nonterminal" | "private" => {
                let private = keyword.text == "private";
                if private {
                    ahead.expect_keyword("nonterminal")?;
                }
                let names = ahead.names("a nonterminal's name")?.into_iter();
                declarations.extend(names.map(|name| Declaration::Nonterminal { name, private }));
            }
            _ => return Ok(false),
        }
        ahead.expect(";")?;
        *self = ahead;
        Ok(true)
    }

    /// Takes `N[label]`, or a `[label]` that continues `previous`.
    pub fn production_head(&mut self, previous: Option<&Name>) -> Read<(Name, Name)> {
        let start = self.clone();
        let nonterminal = match previous {
            Some(previous) if self.at("[") => previous.clone(),
            _ if self.at("[") => return Err(self.expected("a name before the first label")),
            _ => self.qualified_name("a declaration, a production or `}`")?,
        };
        if !self.eat("[") {
            let note = "a production is written `Name[label] --> … ;`";
            let error = Box::new(self.expected("`[` and a label").note(note));
            let is_declaration = self.at_name() || self.at("{");
            self.forgive(start.or_misspelt(error, if is_declaration { KEYWORDS } else { &[] }))?;
            return Ok((nonterminal, self.missing_name()));
        }
        Ok((nonterminal, self.label()?))
    }

    /// Takes what follows the `[` of a label.
    pub(super) fn label(&mut self) -> Read<Name> {
        let label = self.take_word();
        if label.text.is_empty() {
            self.forgive(self.expected("a label"))?;
        }
        self.expect("]")?;
        Ok(label)
    }

    fn production(&mut self, previous: Option<&Name>) -> Read<Production> {
        let start = self.token_start();
        let (nonterminal, label) = self.production_head(previous)?;
        self.expect("-->")?;
        let items = self.right_hand_side(Children::Unnamed)?;
        if !self.eat(";") {
            let note = "only an `extension` holds rules; as a literal, `==>` must be quoted";
            self.forgive(Box::new(self.expected("`;`").note(note)))?;
        }
        Ok(Production { nonterminal, label, items, span: self.span_from(start) })
    }

    /// Takes `"c" after word`.
    fn padding(&mut self) -> Read<Declaration> {
        let start = self.token_start();
        let character = self.quoted_text()?.parse().map_err(|_| {
            self.error(self.span_from(start), "`ignore` takes exactly one character")
        })?;
        self.expect_keyword("after")?;
        self.expect_keyword("word")?;
        Ok(Declaration::Padding(character))
    }

    /// Takes what follows `attach`: a terminal's name, or an expression in braces.
    fn attachment(&mut self) -> Read<Declaration> {
        let start = self.token_start();
        let comments = match self.at("{") {
            true => self.braced_regex()?,
            false => Regex::Terminal(self.qualified_name("a terminal or `{`")?),
        };
        let span = self.span_from(start);
        let written = Name { text: self.source().text()[span.range()].to_owned(), span };
        Ok(Declaration::Attach { comments, written })
    }

    fn file_ending(&mut self) -> Read<String> {
        self.skip_trivia();
        if !self.rest().starts_with(continues_name) {
            return Err(self.expected("a file ending without its dot"));
        }
        Ok(self.take_while(|next| continues_name(next) || "+-.".contains(next)).to_owned())
    }

    /// What follows the keyword `terminal`: one definition, or a group in braces.
    fn terminals(&mut self, declarations: &mut Vec<Declaration>) -> Read<()> {
        if self.eat("{") {
            self.block(|cursor| {
                cursor.terminal("a terminal's name or `}`").map(|it| declarations.push(it))
            })?;
        } else {
            declarations.push(self.terminal("a terminal's name or `{`")?);
        }
        Ok(())
    }

    pub(super) fn terminal(&mut self, what: &str) -> Read<Declaration> {
        let name = self.name(what)?;
        self.expect("=")?;
        let regex = self.braced_regex();
        let regex =
            regex.or_else(|error| self.forgive(error).map(|()| Regex::Text(String::new())))?;
        Ok(Declaration::Terminal { name, regex })
    }
}
