//! Reads the steps and results of a rule, and the expressions in them.

use metafront_languages::Read;
use metafront_languages::syntax::Name;

use super::{Reader, optional_name};
use crate::syntax::{
    Argument, Call, Check, Condition, Expression, ExpressionKind, Operator, SortName, Step,
};

impl Reader<'_> {
    pub(super) fn steps(&mut self) -> Read<Vec<Step>> {
        if self.cursor.at_name() { self.separated(Self::step) } else { Ok(Vec::new()) }
    }

    /// A rule that always raises an error needs none.
    pub(super) fn results(&mut self, steps: &[Step]) -> Read<Option<Vec<Argument>>> {
        let fails = |step: &Step| {
            matches!(step, Step::Check(Check { is_error: true, condition: None, .. }))
        };
        if self.cursor.at("(") {
            self.parenthesized(Self::argument).map(Some)
        } else if !self.cursor.at("<<") && steps.iter().any(fails) {
            Ok(None)
        } else {
            Ok(Some(vec![Argument { name: None, value: self.template_expression()? }]))
        }
    }

    fn step(&mut self) -> Read<Step> {
        if self.eat_introducer("fresh") {
            let terminal = self.cursor.name("a terminal")?;
            return Ok(Step::Fresh { terminal, name: self.cursor.name("a name for the token")? });
        }
        let sort = if self.eat_introducer("token") {
            SortName::Token(self.cursor.name("a terminal")?)
        } else if self.eat_introducer("text") {
            SortName::Text
        } else if self.eat_introducer("number") {
            SortName::Number
        } else if self.eat_before_bracket("let") {
            SortName::Type(self.type_name()?)
        } else if self.eat_before_bracket("error") {
            return self.check(true);
        } else if self.eat_before_bracket("warning") {
            return self.check(false);
        } else {
            return self.call();
        };
        let name = self.cursor.name("a name for the value")?;
        self.cursor.expect("=")?;
        Ok(Step::Let { sort, name, value: self.expression()? })
    }

    /// Takes `keyword` if a name or `<` follows it.
    fn eat_before_bracket(&mut self, keyword: &str) -> bool {
        let mut ahead = self.cursor.clone();
        ahead.eat_keyword(keyword)
            && (ahead.at_name() || ahead.at("<"))
            && self.cursor.eat_keyword(keyword)
    }

    fn call(&mut self) -> Read<Step> {
        let child = self.cursor.name("a step")?;
        let transformer =
            self.cursor.eat(".").then(|| self.cursor.name("a transformer")).transpose()?;
        let arguments = self.parenthesized(Self::argument)?;
        let span = self.cursor.span_from(child.span.start);
        self.cursor.expect("=>")?;
        let result = self.cursor.name("a name for the result")?;
        Ok(Step::Call { call: Call { child, transformer, arguments, span }, result })
    }

    fn check(&mut self, is_error: bool) -> Read<Step> {
        let place = self.cursor.at_name().then(|| self.cursor.name("a child")).transpose()?;
        let message = self.template_expression()?;
        let holds = self.eat_before_bracket("if");
        let mut condition = None;
        if holds || self.eat_before_bracket("unless") {
            let subject = self.expression()?;
            let repeats = self.cursor.eat_keyword("repeats");
            self.cursor.expect_keyword("in")?;
            condition = Some(Condition { holds, subject, repeats, list: self.reference()? });
        }
        Ok(Step::Check(Check { is_error, place, message, condition }))
    }

    fn argument(&mut self) -> Read<Argument> {
        let mut ahead = self.cursor.clone();
        let name = optional_name(&mut ahead).filter(|_| !ahead.at("==>") && ahead.eat("="));
        if name.is_some() {
            self.cursor = ahead;
        }
        Ok(Argument { name, value: self.expression()? })
    }

    fn expression(&mut self) -> Read<Expression> {
        let product =
            |reader: &mut Self| reader.operation(&[("*", Operator::Times)], Self::operand);
        self.operation(&[("+", Operator::Plus), ("-", Operator::Minus)], product)
    }

    fn operation(
        &mut self,
        operators: &[(&str, Operator)],
        operand: impl Fn(&mut Self) -> Read<Expression>,
    ) -> Read<Expression> {
        let (first, mut rest) = (operand(self)?, Vec::new());
        while !self.cursor.at("-->")
            && let Some(&(_, operator)) = operators.iter().find(|(text, _)| self.cursor.eat(text))
        {
            rest.push((operator, operand(self)?));
        }
        let Some((_, last)) = rest.last() else { return Ok(first) };
        let span = (first.span.start..last.span.end).into();
        Ok(Expression { kind: ExpressionKind::Operation(Box::new(first), rest), span })
    }

    fn operand(&mut self) -> Read<Expression> {
        let start = self.token_start();
        let rest = self.cursor.rest();
        let digits = &rest[..rest.find(|next: char| !next.is_ascii_digit()).unwrap_or(rest.len())];
        let kind = if self.cursor.at("<") {
            return self.template_expression();
        } else if self.cursor.eat("(") {
            let inner = self.nested(Self::expression)?;
            return self.cursor.expect(")").map(|_| inner);
        } else if !digits.is_empty() {
            if rest[digits.len()..].starts_with(|next: char| next.is_alphanumeric() || next == '_')
            {
                return Err(self.cursor.expected("a name or a number"));
            }
            self.cursor.advance(digits.len());
            let too_large =
                |_| self.cursor.error(start..start + digits.len(), "this number is too large");
            ExpressionKind::Number(digits.parse().map_err(too_large)?)
        } else {
            let name = self.reference()?;
            // After white space, a parenthesis opens the rule's results.
            match self.cursor.source().text()[name.span.end..].starts_with('(') {
                true => ExpressionKind::Function(
                    name,
                    self.nested(|it| it.parenthesized(Self::expression))?,
                ),
                false => ExpressionKind::Name(name),
            }
        };
        Ok(Expression { kind, span: self.cursor.span_from(start) })
    }

    /// `x` or `x.result`, as one name.
    fn reference(&mut self) -> Read<Name> {
        let mut name = self.cursor.name("a template, a name or a number")?;
        if self.cursor.rest().starts_with('.') && self.cursor.eat(".") {
            let result = self.cursor.name("the name of a result")?;
            name.text = format!("{}.{}", name.text, result.text);
            name.span.end = result.span.end;
        }
        Ok(name)
    }

    fn template_expression(&mut self) -> Read<Expression> {
        let template = self.template()?;
        Ok(Expression { kind: ExpressionKind::Template(template), span: template.text })
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        self.cursor.nested(|cursor| Self::lend(cursor, read))
    }
}
