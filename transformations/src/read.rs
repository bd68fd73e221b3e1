//! Reads the `.mf` text of a language, a transformation or an extension.

use metafront_languages::syntax::{Declaration, ItemKind, LanguageModule, Name, Production};
use metafront_languages::{Children, Cursor, Diagnostic, Limits, Read, Source, Span};

use crate::syntax::{
    Argument, Call, Kind, Module, Rule, Step, Template, Transformation, Transformer, TypeName,
};

impl metafront_languages::Module for Module {
    fn read(source: &Source, limits: Limits) -> Result<Self, Vec<Diagnostic>> {
        let mut cursor = Cursor::new(source, limits);
        if cursor.at_keyword("language") {
            Ok(Self { kind: Kind::Language, language: cursor.language()?, transformation: None })
        } else if cursor.eat_keyword("transformation") {
            Reader { cursor }.module(Kind::Transformation)
        } else if cursor.eat_keyword("extension") {
            Reader { cursor }.module(Kind::Extension)
        } else {
            let error = cursor.expected("`language`, `transformation` or `extension`");
            Err(vec![*cursor.or_misspelt(error, &["language", "transformation", "extension"])])
        }
    }

    fn name(&self) -> &Name {
        &self.language.name
    }

    fn imports(&self) -> Vec<&Name> {
        let target = self.transformation.iter().filter(|_| self.kind == Kind::Transformation);
        self.language.extends.iter().chain(target.map(|it| &it.target)).collect()
    }

    fn language(&self) -> Option<&LanguageModule> {
        Some(&self.language)
    }
}

struct Reader<'s> {
    cursor: Cursor<'s>,
}

impl Reader<'_> {
    fn module(mut self, kind: Kind) -> Result<Module, Vec<Diagnostic>> {
        let (mut language, mut body) = self.head(kind).map_err(|error| vec![*error])?;
        self.cursor.body(|cursor, previous| {
            let mut reader = Reader { cursor: cursor.clone() };
            if reader.eat_introducer("transform") {
                body.transformers.push(reader.transformer()?);
            } else if kind != Kind::Extension
                || !reader.cursor.declarations(&mut language.declarations)?
            {
                let declarations = (kind == Kind::Extension).then_some(&mut language.declarations);
                body.rules.extend(reader.rule_or_production(previous, declarations)?);
            }
            *cursor = reader.cursor;
            Ok(())
        })?;
        Ok(Module { kind, language, transformation: Some(body) })
    }

    fn head(&mut self, kind: Kind) -> Read<(LanguageModule, Transformation)> {
        let name = self.cursor.name("the module's name")?;
        let mut source = None;
        if kind == Kind::Extension {
            self.cursor.expect_keyword("for")?;
        } else {
            self.cursor.expect(":")?;
            source = Some(self.cursor.name("the source language")?);
            self.cursor.expect("==>")?;
        }
        let target = self.cursor.name("the target language")?;
        let extends = self.cursor.extends()?;
        let bases = [source.as_ref().unwrap_or(&target)].into_iter().chain(&extends).cloned();
        let language = LanguageModule { name, extends: bases.collect(), declarations: vec![] };
        let body = Transformation { source, target, extends, transformers: vec![], rules: vec![] };
        self.cursor.expect("{").map_err(|error| self.cursor.or_misspelt(error, &["extends"]))?;
        Ok((language, body))
    }

    /// Takes `keyword` if a name follows it. No word is reserved.
    fn eat_introducer(&mut self, keyword: &str) -> bool {
        let mut ahead = self.cursor.clone();
        ahead.eat_keyword(keyword) && ahead.at_name() && self.cursor.eat_keyword(keyword)
    }

    fn transformer(&mut self) -> Read<Transformer> {
        let name = self.cursor.name("the transformer's name")?;
        let mut parameters = Vec::new();
        if self.cursor.at("(") {
            parameters = self.parenthesized(|reader| {
                Ok((reader.type_name()?, reader.cursor.name("the parameter's name")?))
            })?;
        }
        self.cursor.expect(":")?;
        let source = self.cursor.name("a nonterminal of the source language")?;
        self.cursor.expect("==>")?;
        let target = self.type_name()?;
        self.cursor.expect(";")?;
        Ok(Transformer { name, parameters, source, target })
    }

    fn type_name(&mut self) -> Read<TypeName> {
        const WHAT: &str = "a type, such as `Name` or `<Name*>`";
        if !self.cursor.at("<") {
            return Ok(TypeName {
                symbol: self.cursor.name(WHAT)?,
                repetition: None,
                separator: None,
            });
        }
        let item = self.cursor.item(Children::Unnamed)?;
        let ItemKind::Child(child) = item.kind else {
            return Err(self.cursor.error(item.span, format!("expected {WHAT}")));
        };
        Ok(TypeName {
            symbol: child.symbol,
            repetition: child.repetition,
            separator: child.separator,
        })
    }

    /// Takes a rule or, where there are `declarations` to add it to, a production with its rule.
    fn rule_or_production(
        &mut self,
        previous: &mut Option<Name>,
        declarations: Option<&mut Vec<Declaration>>,
    ) -> Read<Option<Rule>> {
        let start = self.token_start();
        let (transformer, label) = self.cursor.production_head(previous.as_ref())?;
        *previous = Some(transformer.clone());
        let mut head = self.cursor.span_from(start);
        let is_carried = !self.cursor.at("(");
        let (binders, steps);
        if is_carried {
            let Some(declarations) = declarations else {
                let note =
                    "a rule has a binder for each child; only an `extension` adds productions";
                return Err(Box::new(self.cursor.expected("`(`").note(note)));
            };
            if !self.cursor.eat("-->") {
                return Err(self.cursor.expected("`-->` or `(`"));
            }
            let items = self.cursor.right_hand_side(Children::Named)?;
            let children = items.iter().filter_map(|item| match &item.kind {
                ItemKind::Child(child) => Some(child.binder.clone()),
                _ => None,
            });
            binders = children.collect();
            let has_rule = !self.cursor.eat(";");
            let (nonterminal, span) = (transformer.clone(), self.cursor.span_from(start));
            let production = Production { nonterminal, label: label.clone(), items, span };
            declarations.push(Declaration::Production(production));
            if !has_rule {
                self.refuse_rule_after_semicolon()?;
                return Ok(None);
            }
            self.cursor.expect("==>")?;
            steps = self.steps()?;
        } else {
            binders =
                self.parenthesized(|reader| reader.cursor.name("a child's name").map(Some))?;
            head = self.cursor.span_from(start);
            steps = self.steps()?;
            self.cursor.expect("==>")?;
        }
        let template = self.template()?;
        Ok(Some(Rule { transformer, label, head, binders, is_carried, steps, template }))
    }

    /// The `;` just taken may have been meant as a literal or as an end, so there is no one fix.
    fn refuse_rule_after_semicolon(&self) -> Read<()> {
        let mut ahead = self.cursor.clone();
        if !ahead.eat("==>") {
            return Ok(());
        }
        let end = self.cursor.offset();
        let error = (self.cursor)
            .error(end - ";".len()..end, "this `;` ends the production before its `==>`")
            .note("if programs have a semicolon here, quote it: `\";\"`")
            .note("otherwise remove it: a production that carries its rule has no `;`");
        Err(Box::new(error))
    }

    fn steps(&mut self) -> Read<Vec<Step>> {
        if self.cursor.at_name() { self.separated(Self::step) } else { Ok(Vec::new()) }
    }

    fn step(&mut self) -> Read<Step> {
        if self.eat_introducer("fresh") {
            let terminal = self.cursor.name("a terminal")?;
            return Ok(Step::Fresh { terminal, name: self.cursor.name("a name for the token")? });
        }
        let child = self.cursor.name("a child's name or `fresh`")?;
        let transformer =
            self.cursor.eat(".").then(|| self.cursor.name("a transformer")).transpose()?;
        let arguments = self.parenthesized(Self::argument)?;
        let span = self.cursor.span_from(child.span.start);
        self.cursor.expect("=>")?;
        let result = self.cursor.name("a name for the result")?;
        Ok(Step::Call { call: Call { child, transformer, arguments, span }, result })
    }

    fn argument(&mut self) -> Read<Argument> {
        if self.cursor.at("<") {
            self.template().map(Argument::Template)
        } else {
            self.cursor.name("a template or a name").map(Argument::Name)
        }
    }

    fn template(&mut self) -> Read<Template> {
        if !self.cursor.at("<<") {
            return Err(self.cursor.expected("a template, `<< … >>`"));
        }
        let (start, rest) = (self.cursor.offset(), self.cursor.rest());
        let inside = rest.trim_start_matches('<');
        let brackets = rest.len() - inside.len();
        let opener = start..start + brackets;
        if !inside.starts_with(char::is_whitespace) {
            return Err(self.cursor.error(opener, "a template opens with `<<` and white space"));
        }
        let closer = ">".repeat(brackets);
        let closes = |&at: &usize| {
            inside[..at].ends_with(char::is_whitespace) && !inside[at + brackets..].starts_with('>')
        };
        let length = inside.match_indices(&closer).map(|(at, _)| at).find(closes);
        let Some(length) = length.filter(|&it| !self.holds_a_rule(brackets, &inside[..it])) else {
            let message = format!("this template is never closed by white space and `{closer}`");
            return Err(self.cursor.error(opener, message));
        };
        self.cursor.advance(brackets + length + brackets);
        let text = inside[..length].trim_start();
        let start = opener.end + length - text.len();
        Ok(Template { text: Span { start, end: start + text.trim_end().len() } })
    }

    /// Whether the template that is next reaches its `text`'s end only by swallowing another rule.
    fn holds_a_rule(&self, brackets: usize, text: &str) -> bool {
        let Some(arrow) = text.rfind("==>") else { return false };
        text[arrow..].contains(&"<".repeat(brackets))
            && text[..arrow].match_indices(['\n', '\r']).any(|(line, _)| {
                let mut ahead = self.cursor.clone();
                ahead.advance(brackets + line);
                ahead.at_statement()
            })
    }

    fn parenthesized<T>(&mut self, read: impl Fn(&mut Self) -> Read<T>) -> Read<Vec<T>> {
        self.cursor.expect("(")?;
        let all = if self.cursor.at(")") { Vec::new() } else { self.separated(read)? };
        self.cursor.expect(")")?;
        Ok(all)
    }

    fn separated<T>(&mut self, read: impl Fn(&mut Self) -> Read<T>) -> Read<Vec<T>> {
        let mut all = vec![read(self)?];
        while self.cursor.eat(",") {
            all.push(read(self)?);
        }
        Ok(all)
    }

    fn token_start(&mut self) -> usize {
        self.cursor.skip_trivia();
        self.cursor.offset()
    }
}
