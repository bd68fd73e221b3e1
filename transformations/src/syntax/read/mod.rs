//! Reads the `.mf` text of a language, a transformation or an extension.

#[cfg(test)]
mod agreement;
mod brackets;
pub(crate) mod lexical;
mod rules;
mod steps;
mod template_module;

use metafront_languages::syntax::{ItemKind, LanguageModule, Name};
use metafront_languages::{Children, Cursor, Diagnostic, Limits, Read, Source};

use self::lexical::WrittenRule;
use crate::syntax::{Kind, Module, Outcome, Template, Transformation, Transformer, TypeName};

impl metafront_languages::Module for Module {
    fn read(source: &Source, limits: Limits) -> Result<Self, Vec<Diagnostic>> {
        module(Cursor::new(source, limits))
    }

    fn name(&self) -> &Name {
        &self.language.name
    }

    fn imports(&self) -> Vec<&Name> {
        let target = self.transformation.iter().filter(|_| self.kind == Kind::Transformation);
        let written = self.templates.iter().flat_map(|it| &it.languages);
        self.language.extends.iter().chain(target.map(|it| &it.target)).chain(written).collect()
    }

    fn language(&self) -> Option<&LanguageModule> {
        Some(&self.language)
    }
}

impl Transformation {
    /// In an extension, `Name -->` is more likely a production that lacks its label, unless a
    /// transformer of that name was declared.
    fn is_lexical(&self, cursor: &Cursor, previous: Option<&Name>, kind: Kind) -> bool {
        let name = optional_name(&mut cursor.clone()).or(previous.cloned());
        let is_declared = |name: Name| self.transformers.iter().any(|it| it.name.text == name.text);
        kind != Kind::Extension || name.is_some_and(is_declared)
    }
}

/// Takes a whole file.
pub(crate) fn module(mut cursor: Cursor) -> Result<Module, Vec<Diagnostic>> {
    if cursor.at_keyword("language") {
        Ok(Module {
            kind: Kind::Language,
            language: cursor.language()?,
            transformation: None,
            templates: None,
        })
    } else if cursor.eat_keyword("transformation") {
        Reader { cursor }.module(Kind::Transformation)
    } else if cursor.eat_keyword("extension") {
        Reader { cursor }.module(Kind::Extension)
    } else if cursor.eat_keyword("template") {
        template_module::module(cursor)
    } else {
        let error = cursor.expected("`language`, `transformation`, `extension` or `template`");
        Err(vec![
            *cursor.or_misspelt(error, &["language", "transformation", "extension", "template"]),
        ])
    }
}

/// Takes a name if one is next.
pub(crate) fn optional_name(cursor: &mut Cursor) -> Option<Name> {
    cursor.at_name().then(|| cursor.name("").ok()).flatten()
}

/// Takes what follows `transform`.
pub(crate) fn transformer(cursor: &mut Cursor) -> Read<Transformer> {
    Reader::lend(cursor, Reader::transformer)
}

/// Takes `Name` or `<Name*>`.
pub(crate) fn type_name(cursor: &mut Cursor) -> Read<TypeName> {
    Reader::lend(cursor, Reader::type_name)
}

impl<'s> Reader<'s> {
    fn lend<T>(cursor: &mut Cursor<'s>, read: impl FnOnce(&mut Self) -> T) -> T {
        let mut reader = Self { cursor: cursor.clone() };
        let read = read(&mut reader);
        *cursor = reader.cursor;
        read
    }
}

struct Reader<'s> {
    cursor: Cursor<'s>,
}

impl Reader<'_> {
    fn module(mut self, kind: Kind) -> Result<Module, Vec<Diagnostic>> {
        let (mut language, mut body) = self.head(kind).map_err(|error| vec![*error])?;
        self.cursor.body(|cursor, previous| {
            Reader::lend(cursor, |it| it.statement(kind, previous, &mut language, &mut body))
        })?;
        Ok(Module { kind, language, transformation: Some(body), templates: None })
    }

    fn statement(
        &mut self,
        kind: Kind,
        previous: &mut Option<Name>,
        language: &mut LanguageModule,
        body: &mut Transformation,
    ) -> Read<()> {
        let start = self.token_start();
        if self.eat_introducer("transform") {
            body.transformers.push(self.transformer()?);
        } else if body.is_lexical(&self.cursor, previous.as_ref(), kind)
            && let Some(rule) = self.lexical_rule(previous)?
        {
            body.lexical_rules.push(rule);
        } else if kind != Kind::Extension
            || !self.cursor.declarations(&mut language.declarations)?
        {
            let declarations = (kind == Kind::Extension).then_some(&mut language.declarations);
            body.rules.extend(self.rule_or_production(previous, declarations)?);
        }
        body.statements.push(self.cursor.span_from(start));
        Ok(())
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
        let language = LanguageModule::new(name, bases.collect());
        let body = Transformation {
            source,
            target,
            extends,
            transformers: vec![],
            rules: vec![],
            lexical_rules: vec![],
            statements: vec![],
        };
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
        let sources = match self.cursor.eat("*") {
            true => Vec::new(),
            false => self.cursor.names("a nonterminal of the source language")?,
        };
        self.cursor.expect("==>")?;
        let results = match self.cursor.at("(") {
            true => self.parenthesized(Self::named_result)?,
            false => vec![Outcome { of_type: self.type_name()?, name: None, combined_by: None }],
        };
        if results.is_empty() {
            return Err(self.cursor.error(name.span, "a transformer needs a result"));
        }
        self.cursor.expect(";")?;
        Ok(Transformer { name, parameters, sources, results })
    }

    fn named_result(&mut self) -> Read<Outcome> {
        let (of_type, name) = (self.type_name()?, Some(self.cursor.name("the result's name")?));
        let combined_by =
            self.cursor.eat_keyword("by").then(|| self.cursor.name("`sum`, `max` or `min`"));
        Ok(Outcome { of_type, name, combined_by: combined_by.transpose()? })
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

    /// Takes `Name -->`, or a `-->` that continues `previous`, and the rest of that rule.
    fn lexical_rule(&mut self, previous: &mut Option<Name>) -> Read<Option<WrittenRule>> {
        let mut ahead = self.cursor.clone();
        let name = optional_name(&mut ahead).or(previous.clone());
        let Some(name) = name.filter(|_| ahead.at("-->")) else { return Ok(None) };
        (self.cursor, *previous) = (ahead, Some(name.clone()));
        lexical::read_rule(&mut self.cursor, name).map(Some)
    }

    fn template(&mut self) -> Read<Template> {
        crate::syntax::read::brackets::template(&mut self.cursor)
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
