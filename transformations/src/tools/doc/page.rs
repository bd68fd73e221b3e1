//! Writes the HTML page of one module.

use std::collections::{BTreeMap, BTreeSet};

use metafront_languages::{Site, Span};
use metafront_specificity::{NonterminalId, ProductionId, Symbol, Type};

use super::addresses::Addresses;
use super::diagram::diagram;
use super::html::{self, escape, link};
use super::subject::Subject;

pub(super) fn page(subject: &Subject, addresses: &Addresses) -> String {
    let grammar = subject.language.grammar();
    let mut users = BTreeMap::<_, BTreeSet<_>>::new();
    for production in grammar.productions().map(|id| &grammar[id]) {
        for child in production.children() {
            users.entry(child.symbol()).or_default().insert(production.nonterminal);
        }
    }
    let mut page = Page { subject, addresses, users, commented: BTreeSet::new() };
    html::file(&format!("{} {}", subject.kind, subject.name), &page.body())
}

struct Page<'p> {
    subject: &'p Subject<'p>,
    addresses: &'p Addresses,
    users: BTreeMap<Symbol, BTreeSet<NonterminalId>>,
    /// The starts of the parts whose comments are set. Several parts may start at one place.
    commented: BTreeSet<usize>,
}

impl Page<'_> {
    fn body(&mut self) -> String {
        let subject = self.subject;
        let mut html = format!("{}<main>\n{}", self.navigation(), self.head());
        html += &section("Adds to its base", self.additions());
        let nonterminals = subject.nonterminals.iter().map(|&id| self.nonterminal(id));
        html += &section("Nonterminals", nonterminals.collect());
        for (title, spans) in &subject.sections {
            let statements = spans.iter().map(|&span| self.comments(span) + &self.own_code(span));
            html += &section(title, statements.collect());
        }
        html += &section("Terminals", self.terminals());
        let source = escape(subject.source.text());
        html + &format!("<details><summary>Source</summary><pre>{source}</pre></details>\n</main>")
    }

    fn navigation(&self) -> String {
        let mut nonterminals = self.subject.nonterminals.clone();
        nonterminals.sort_by_key(|&id| self.name(id));
        let entries: String = nonterminals.iter().map(|&id| self.local_link(id) + "\n").collect();
        format!("<nav>{}\n{entries}</nav>\n", link("index.html", "All modules"))
    }

    fn head(&self) -> String {
        let Subject { kind, name, language, .. } = self.subject;
        let mut facts = Vec::new();
        for &(word, module, name) in &self.subject.relations {
            facts.push(format!("{word} {}", link(&self.addresses.page(module), &escape(name))));
        }
        facts.extend(language.start().map(|id| format!("starts at {}", self.definition_link(id))));
        if !language.file_endings().is_empty() {
            facts.push(format!("reads .{}", escape(&language.file_endings().join(", ."))));
        }
        let introduction = self.subject.comments.introduction().iter();
        format!(
            "<h1><small>{kind}</small> {}</h1>\n<p class=\"facts\">{}</p>\n{}",
            escape(name),
            facts.join(" · "),
            introduction.map(|text| html::prose(text)).collect::<String>(),
        )
    }

    fn additions(&self) -> String {
        let Subject { language, module, .. } = *self.subject;
        if self.subject.relations.is_empty() {
            return String::new();
        }
        let mut items = String::new();
        for &id in &self.subject.nonterminals {
            let labels: Vec<_> = (language.grammar()[id].productions.iter())
                .filter(|&&it| language.production_site(it).module == module)
                .map(|&it| format!("<code>[{}]</code>", escape(&language.grammar()[it].label)))
                .collect();
            if !labels.is_empty() {
                let is_new = language.nonterminal_site(id).module == module;
                let verb = if is_new { "is new, with" } else { "gains" };
                items += &format!("<li>{} {verb} {}</li>\n", self.local_link(id), labels.join(" "));
            }
        }
        for (name, _) in &self.subject.terminals {
            let address = self.addresses.definition(module, &name.text);
            items += &format!("<li>the terminal {}</li>\n", link(&address, &escape(&name.text)));
        }
        if items.is_empty() { items } else { format!("<ul>\n{items}</ul>\n") }
    }

    fn nonterminal(&mut self, id: NonterminalId) -> String {
        let Subject { language, module, .. } = *self.subject;
        let (site, productions) =
            (language.nonterminal_site(id), &language.grammar()[id].productions);
        let mut html = format!("<section id=\"{}\">\n<h3>{}", self.id(id), escape(self.name(id)));
        if site.module != module {
            html += &format!(" <small>{}</small>", link(&self.address(id), "inherited"));
        } else if self.subject.definition(id).is_some_and(|it| it.private) {
            html += " <small>private</small>";
        }
        html += "</h3>\n";
        if site.module == module {
            html += &self.comments(site.span);
        }
        for alias in self.subject.aliases(id) {
            let (id, name) = (self.addresses.id(module, module, &alias.name), escape(&alias.name));
            html += &format!("<p id=\"{id}\">Here it is called <b>{name}</b>.</p>\n");
            html += &self.comments(alias.site.span);
        }
        html += &format!("<figure>{}</figure>\n", diagram(self.subject, self.addresses, id));
        html.extend(productions.iter().map(|&production| self.production(production)));
        let rules = self.rules(id, None, 0);
        if !rules.is_empty() {
            html += &row("by pattern", "", &rules);
        }
        if let Some(users) = self.users.get(&Symbol::Nonterminal(id)) {
            let users: Vec<_> = users.iter().map(|&user| self.definition_link(user)).collect();
            html += &format!("<p class=\"facts\">Used by {}</p>\n", users.join(", "));
        }
        html + "</section>\n"
    }

    /// A production beside its rules, if this module has written either.
    fn production(&mut self, id: ProductionId) -> String {
        let language = self.subject.language;
        let (production, site) = (&language.grammar()[id], language.production_site(id));
        let (nonterminal, is_own) = (production.nonterminal, site.module == self.subject.module);
        if !is_own && !self.subject.rules.contains_key(&(nonterminal, Some(id))) {
            return String::new();
        }
        let comments = if is_own { self.comments(site.span) } else { String::new() };
        // The label is set apart, so the text starts at the arrow, if one was written.
        let (location, label) = (language.location(site), language.label_site(id).span);
        let after_label = location.source.text().get(label.end..site.span.end).unwrap_or_default();
        let arrow = after_label.trim_start().strip_prefix(']').map(str::trim_start);
        let start = arrow.map_or(site.span.start, |rest| site.span.end - rest.len());
        let code = if arrow.is_some() {
            self.code(Site { span: (start..site.span.end).into(), ..site })
        } else {
            self.implied(id)
        };
        let carrier_end = if is_own { site.span.end } else { 0 };
        let rules = self.rules(nonterminal, Some((id, site.span.start)), carrier_end);
        row(&format!("[{}]", production.label), &(comments + &code), &rules)
    }

    /// A production that follows from a declaration, and so has no text.
    fn implied(&self, id: ProductionId) -> String {
        let child = |child: Type| match child.symbol() {
            Symbol::Nonterminal(id) => Some(format!("&lt;{}&gt; ", self.definition_link(id))),
            Symbol::Terminal(_) => None,
        };
        let children: String =
            self.subject.language.grammar()[id].children().filter_map(child).collect();
        format!("<pre>--&gt; {children}; <small>implied</small></pre>\n")
    }

    /// A rule that its production carries starts where that does, and is shown from `carrier_end`.
    fn rules(
        &mut self,
        nonterminal: NonterminalId,
        production: Option<(ProductionId, usize)>,
        carrier_end: usize,
    ) -> String {
        let (subject, (id, start)) = (self.subject, production.unzip());
        let rule = |&span: &Span| {
            let is_carried = start == Some(span.start) && (1..span.end).contains(&carrier_end);
            let shown = if is_carried { (carrier_end..span.end).into() } else { span };
            self.comments(span) + &self.own_code(shown)
        };
        subject.rules.get(&(nonterminal, id)).into_iter().flatten().map(rule).collect()
    }

    fn terminals(&mut self) -> String {
        let (subject, mut html, mut seen) = (self.subject, String::new(), BTreeSet::new());
        for &(name, span) in &subject.terminals {
            // `omit` and `word` may be bound more than once.
            if seen.insert(&name.text) {
                let id = self.addresses.id(subject.module, subject.module, &name.text);
                html += &format!("<div class=\"terminal\" id=\"{id}\">");
            } else {
                html += "<div class=\"terminal\">";
            }
            html += &format!("{}{}</div>\n", self.comments(span), self.own_code(span));
        }
        html
    }

    fn comments(&mut self, part: Span) -> String {
        let is_new = self.commented.insert(part.start);
        let paragraphs = self.subject.comments.at(part.start).iter().filter(|_| is_new);
        paragraphs.map(|text| html::prose(text)).collect()
    }

    fn own_code(&self, span: Span) -> String {
        self.code(Site { module: self.subject.module, span })
    }

    /// The text of a site, with its names linked.
    fn code(&self, site: Site) -> String {
        let source = if site.module == self.subject.module {
            self.subject.source.clone()
        } else {
            self.subject.language.location(site).source
        };
        let (text, mut html, mut done) = (source.text(), String::new(), site.span.start);
        for (span, address) in self.links(site) {
            if span.start >= done {
                html += &escape(&text[done..span.start]);
                html += &link(&address, &escape(&text[span.range()]));
                done = span.end;
            }
        }
        html += &escape(&text[done..site.span.end]);
        format!("<pre>{}</pre>\n", html.trim_start())
    }

    /// The names within `site`, each with the address of its definition.
    fn links(&self, site: Site) -> BTreeMap<Span, String> {
        let Self { subject, addresses, .. } = self;
        let symbols = (subject.references(site))
            .map(|(span, it)| (span, addresses.definition(it.site.module, &it.name)));
        let at = |offset| Span::from(offset..offset);
        let languages = (subject.languages.range(at(site.span.start)..at(site.span.end)))
            .filter(|_| site.module == subject.module)
            .map(|(&span, &module)| (span, addresses.page(module)));
        symbols.chain(languages).collect()
    }

    fn name(&self, id: NonterminalId) -> &str {
        &self.subject.language.grammar()[id].name
    }

    fn id(&self, id: NonterminalId) -> String {
        let (owner, name) = self.subject.home(id);
        self.addresses.id(self.subject.module, owner, &name)
    }

    fn address(&self, id: NonterminalId) -> String {
        let (owner, name) = self.subject.home(id);
        self.addresses.definition(owner, &name)
    }

    fn local_link(&self, id: NonterminalId) -> String {
        link(&format!("#{}", self.id(id)), &escape(self.name(id)))
    }

    fn definition_link(&self, id: NonterminalId) -> String {
        link(&self.address(id), &escape(self.name(id)))
    }
}

fn section(title: &str, html: String) -> String {
    if html.is_empty() { html } else { format!("<h2>{title}</h2>\n{html}") }
}

fn row(label: &str, production: &str, rules: &str) -> String {
    let label = escape(label);
    format!(
        "<div class=\"row\"><b>{label}</b><div>{production}</div>\
         <div class=\"rules\">{rules}</div></div>\n"
    )
}
