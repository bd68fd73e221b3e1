//! Every public item of `metafront-specificity` 0.1.0.

use metafront_specificity as specificity;

fn Attractor_Bounded(p0: specificity::NonterminalId, p1: u32) -> specificity::Attractor { specificity::Attractor::Bounded(p0, p1) }
fn Attractor_Sequence(p0: Vec<specificity::Item>) -> specificity::Attractor { specificity::Attractor::Sequence(p0) }
fn Attractor_traits(it: specificity::Attractor) -> impl Clone + Eq + PartialEq + Send + Sync + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::hash::Hash { it }

fn Candidate_field_owner(it: &specificity::Candidate) -> *const specificity::Owner { &raw const it.owner }
fn Candidate_field_items(it: &specificity::Candidate) -> *const Vec<specificity::Item> { &raw const it.items }
fn Candidate_field_dot(it: &specificity::Candidate) -> *const usize { &raw const it.dot }
fn Candidate_traits(it: specificity::Candidate) -> impl Clone + Send + Sync + std::fmt::Debug { it }

fn CharSet_from_ranges(ranges: impl IntoIterator<Item = (char, char)>) -> specificity::CharSet { specificity::CharSet::from_ranges(ranges) }
fn CharSet_any() -> specificity::CharSet { specificity::CharSet::any() }
fn CharSet_complement(it: &specificity::CharSet) -> specificity::CharSet { specificity::CharSet::complement(it) }
fn CharSet_traits(it: specificity::CharSet) -> impl Clone + Default + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::hash::Hash { it }

fn Derivation_into_outline_of(it: specificity::Derivation, roots: &specificity::ProductionSet, sought: &specificity::ProductionSet) -> specificity::Tree { specificity::Derivation::into_outline_of(it, roots, sought) }
fn Derivation_into_outline_at(it: specificity::Derivation, offsets: impl IntoIterator<Item = usize>) -> specificity::Tree { specificity::Derivation::into_outline_at(it, offsets) }
fn Derivation_uses_any(it: &specificity::Derivation, productions: &specificity::ProductionSet) -> bool { specificity::Derivation::uses_any(it, productions) }
fn Derivation_into_tree(it: specificity::Derivation) -> specificity::Tree { specificity::Derivation::into_tree(it) }
fn Derivation_traits(it: specificity::Derivation) -> impl Send + Sync + std::fmt::Debug { it }

fn Directive_Indent() -> specificity::Directive { specificity::Directive::Indent }
fn Directive_Dedent() -> specificity::Directive { specificity::Directive::Dedent }
fn Directive_NewLine() -> specificity::Directive { specificity::Directive::NewLine }
fn Directive_NoSpace() -> specificity::Directive { specificity::Directive::NoSpace }
fn Directive_traits(it: specificity::Directive) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::hash::Hash { it }

fn Gap_literal(span: std::ops::Range<usize>, stands_for: specificity::Type) -> specificity::Gap { specificity::Gap { span, stands_for } }
fn Gap_field_span(it: &specificity::Gap) -> *const std::ops::Range<usize> { &raw const it.span }
fn Gap_field_stands_for(it: &specificity::Gap) -> *const specificity::Type { &raw const it.stands_for }
fn Gap_traits(it: specificity::Gap) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug { it }

fn Grammar_add_terminal(it: &mut specificity::Grammar, name: Option<&str>, language: specificity::RegularLanguage) -> specificity::TerminalId { specificity::Grammar::add_terminal(it, name, language) }
fn Grammar_add_literal(it: &mut specificity::Grammar, text: &str) -> specificity::TerminalId { specificity::Grammar::add_literal(it, text) }
fn Grammar_add_mode(it: &mut specificity::Grammar, omit: specificity::RegularLanguage, word: specificity::RegularLanguage) -> specificity::ModeId { specificity::Grammar::add_mode(it, omit, word) }
fn Grammar_add_nonterminal(it: &mut specificity::Grammar, name: &str, mode: specificity::ModeId) -> specificity::NonterminalId { specificity::Grammar::add_nonterminal(it, name, mode) }
fn Grammar_add_production(it: &mut specificity::Grammar, nonterminal: specificity::NonterminalId, label: &str, items: Vec<specificity::Item>) -> specificity::ProductionId { specificity::Grammar::add_production(it, nonterminal, label, items) }
fn Grammar_read_unicode_escapes(it: &mut specificity::Grammar) { specificity::Grammar::read_unicode_escapes(it) }
fn Grammar_reads_unicode_escapes(it: &specificity::Grammar) -> bool { specificity::Grammar::reads_unicode_escapes(it) }
fn Grammar_find_terminal(it: &specificity::Grammar, language: &specificity::RegularLanguage) -> Option<specificity::TerminalId> { specificity::Grammar::find_terminal(it, language) }
fn Grammar_opening_terminals(it: &specificity::Grammar, symbol: specificity::Symbol) -> Vec<specificity::TerminalId> { specificity::Grammar::opening_terminals(it, symbol) }
fn Grammar_terminals(it: &specificity::Grammar) -> impl ExactSizeIterator<Item = specificity::TerminalId> + use<> { specificity::Grammar::terminals(it) }
fn Grammar_nonterminals(it: &specificity::Grammar) -> impl ExactSizeIterator<Item = specificity::NonterminalId> + use<> { specificity::Grammar::nonterminals(it) }
fn Grammar_productions(it: &specificity::Grammar) -> impl ExactSizeIterator<Item = specificity::ProductionId> + use<> { specificity::Grammar::productions(it) }
fn Grammar_traits(it: specificity::Grammar) -> impl Clone + Default + Send + Sync + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::ops::Index<specificity::ModeId, Output = specificity::Mode> + std::ops::Index<specificity::NonterminalId, Output = specificity::Nonterminal> + std::ops::Index<specificity::ProductionId, Output = specificity::Production> + std::ops::Index<specificity::TerminalId, Output = specificity::Terminal> { it }

fn Item_Literal(p0: specificity::TerminalId) -> specificity::Item { specificity::Item::Literal(p0) }
fn Item_Child(p0: specificity::Type) -> specificity::Item { specificity::Item::Child(p0) }
fn Item_Attractor(p0: specificity::Attractor) -> specificity::Item { specificity::Item::Attractor(p0) }
fn Item_Directive(p0: specificity::Directive) -> specificity::Item { specificity::Item::Directive(p0) }
fn Item_traits(it: specificity::Item) -> impl Clone + Eq + PartialEq + Send + Sync + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::hash::Hash { it }

fn LanguageState_traits(it: specificity::LanguageState) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + std::fmt::Debug + std::hash::Hash { it }

fn Limits_field_automaton_states(it: &specificity::Limits) -> *const usize { &raw const it.automaton_states }
fn Limits_traits(it: specificity::Limits) -> impl Clone + Copy + Default + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::hash::Hash { it }

fn List_literal(element: specificity::Symbol, repetition: specificity::Repetition, separator: Option<specificity::TerminalId>) -> specificity::List { specificity::List { element, repetition, separator } }
fn List_field_element(it: &specificity::List) -> *const specificity::Symbol { &raw const it.element }
fn List_field_repetition(it: &specificity::List) -> *const specificity::Repetition { &raw const it.repetition }
fn List_field_separator(it: &specificity::List) -> *const Option<specificity::TerminalId> { &raw const it.separator }
fn List_traits(it: specificity::List) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::hash::Hash { it }

const MAX_TEXT_LEN: usize = specificity::MAX_TEXT_LEN;

fn Mode_field_omit(it: &specificity::Mode) -> *const specificity::RegularLanguage { &raw const it.omit }
fn Mode_field_word(it: &specificity::Mode) -> *const specificity::RegularLanguage { &raw const it.word }
fn Mode_traits(it: specificity::Mode) -> impl Clone + Eq + PartialEq + Send + Sync + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug { it }

fn ModeId_index(it: specificity::ModeId) -> usize { specificity::ModeId::index(it) }
fn ModeId_impl1(it: specificity::Grammar) -> impl std::ops::Index<specificity::ModeId, Output = specificity::Mode> { it }
fn ModeId_traits(it: specificity::ModeId) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::hash::Hash { it }

fn Node_id<'t>(it: specificity::Node<'t>) -> specificity::NodeId { specificity::Node::id(it) }
fn Node_kind<'t>(it: specificity::Node<'t>) -> specificity::NodeKind { specificity::Node::kind(it) }
fn Node_children<'t>(it: specificity::Node<'t>) -> impl ExactSizeIterator<Item = specificity::Node<'t>> + DoubleEndedIterator + use<'t> { specificity::Node::children(it) }
fn Node_child<'t>(it: specificity::Node<'t>, index: usize) -> specificity::Node<'t> { specificity::Node::child(it, index) }
fn Node_tokens<'t>(it: specificity::Node<'t>) -> std::ops::Range<usize> { specificity::Node::tokens(it) }
fn Node_span<'t>(it: specificity::Node<'t>) -> std::ops::Range<usize> { specificity::Node::span(it) }
fn Node_traits<'t>(it: specificity::Node<'t>) -> impl Clone + Copy + Send + Sync + std::fmt::Debug { it }

fn NodeId_traits(it: specificity::NodeId) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug + std::hash::Hash { it }

fn NodeKind_Production(p0: specificity::ProductionId) -> specificity::NodeKind { specificity::NodeKind::Production(p0) }
fn NodeKind_Token(p0: specificity::TerminalId) -> specificity::NodeKind { specificity::NodeKind::Token(p0) }
fn NodeKind_List() -> specificity::NodeKind { specificity::NodeKind::List }
fn NodeKind_is_exhaustive(it: specificity::NodeKind) { use specificity::NodeKind as E; match it { E::Production { .. } | E::Token { .. } | E::List { .. } => {} } }
fn NodeKind_traits(it: specificity::NodeKind) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug { it }

fn Nonterminal_field_name(it: &specificity::Nonterminal) -> *const String { &raw const it.name }
fn Nonterminal_field_mode(it: &specificity::Nonterminal) -> *const specificity::ModeId { &raw const it.mode }
fn Nonterminal_field_productions(it: &specificity::Nonterminal) -> *const Vec<specificity::ProductionId> { &raw const it.productions }
fn Nonterminal_traits(it: specificity::Nonterminal) -> impl Clone + Send + Sync + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug { it }

fn NonterminalId_index(it: specificity::NonterminalId) -> usize { specificity::NonterminalId::index(it) }
fn NonterminalId_impl1(it: specificity::Grammar) -> impl std::ops::Index<specificity::NonterminalId, Output = specificity::Nonterminal> { it }
fn NonterminalId_traits(it: specificity::NonterminalId) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::hash::Hash { it }

fn Outcome_Read() -> specificity::Outcome { specificity::Outcome::Read }
fn Outcome_Enter() -> specificity::Outcome { specificity::Outcome::Enter }
fn Outcome_Pass() -> specificity::Outcome { specificity::Outcome::Pass }
fn Outcome_End() -> specificity::Outcome { specificity::Outcome::End }
fn Outcome_Fail() -> specificity::Outcome { specificity::Outcome::Fail }
fn Outcome_is_exhaustive(it: specificity::Outcome) { use specificity::Outcome as E; match it { E::Read { .. } | E::Enter { .. } | E::Pass { .. } | E::End { .. } | E::Fail { .. } => {} } }
fn Outcome_traits(it: specificity::Outcome) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug { it }

fn Owner_Production(p0: specificity::ProductionId) -> specificity::Owner { specificity::Owner::Production(p0) }
fn Owner_List(p0: specificity::List) -> specificity::Owner { specificity::Owner::List(p0) }
fn Owner_Attractor() -> specificity::Owner { specificity::Owner::Attractor }
fn Owner_is_exhaustive(it: specificity::Owner) { use specificity::Owner as E; match it { E::Production { .. } | E::List { .. } | E::Attractor { .. } => {} } }
fn Owner_traits(it: specificity::Owner) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug { it }

fn Parser_new(tables: &specificity::Tables) -> specificity::Parser { specificity::Parser::new(tables) }
fn Parser_parse(it: &mut specificity::Parser, text: &str, start: specificity::NonterminalId) -> Result<specificity::Derivation, specificity::SyntaxError> { specificity::Parser::parse(it, text, start) }
fn Parser_recover(it: &mut specificity::Parser, text: &str, start: specificity::NonterminalId) -> specificity::Recovery { specificity::Parser::recover(it, text, start) }
fn Parser_next_terminals(it: &mut specificity::Parser, text: &str, start: specificity::NonterminalId) -> Vec<specificity::TerminalId> { specificity::Parser::next_terminals(it, text, start) }
fn Parser_steps(it: &specificity::Parser) -> u64 { specificity::Parser::steps(it) }
fn Parser_recycle(it: &mut specificity::Parser, derivation: specificity::Derivation) { specificity::Parser::recycle(it, derivation) }
fn Parser_traits(it: specificity::Parser) -> impl Send + Sync { it }

fn Piece_Token(span: std::ops::Range<usize>, mode: specificity::ModeId) -> specificity::Piece { specificity::Piece::Token { span, mode } }
fn Piece_Gap(index: usize, mode: specificity::ModeId) -> specificity::Piece { specificity::Piece::Gap { index, mode } }
fn Piece_List(separator: Option<specificity::TerminalId>, mode: specificity::ModeId, items: Vec<Vec<specificity::Piece>>) -> specificity::Piece { specificity::Piece::List { separator, mode, items } }
fn Piece_is_exhaustive(it: specificity::Piece) { use specificity::Piece as E; match it { E::Token { .. } | E::Gap { .. } | E::List { .. } => {} } }
fn Piece_traits(it: specificity::Piece) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug { it }

fn Place_literal(production: specificity::ProductionId, item: usize) -> specificity::Place { specificity::Place { production, item } }
fn Place_field_production(it: &specificity::Place) -> *const specificity::ProductionId { &raw const it.production }
fn Place_field_item(it: &specificity::Place) -> *const usize { &raw const it.item }
fn Place_traits(it: specificity::Place) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + std::fmt::Debug + std::hash::Hash { it }

fn Probe_new(grammar: &specificity::Grammar, limits: specificity::Limits) -> Option<specificity::Probe> { specificity::Probe::new(grammar, limits) }
fn Probe_reaches(it: &specificity::Probe, text: &str, start: specificity::NonterminalId, offset: usize, place: specificity::Place) -> bool { specificity::Probe::reaches(it, text, start, offset, place) }
fn Probe_traits(it: specificity::Probe) -> impl Send + Sync { it }

fn Problem_EmptyTerminal(place: specificity::Place, terminal: specificity::TerminalId) -> specificity::Problem { specificity::Problem::EmptyTerminal { place, terminal } }
fn Problem_LeftRecursion(cycle: Vec<specificity::Place>) -> specificity::Problem { specificity::Problem::LeftRecursion { cycle } }
fn Problem_EmptyElement(place: specificity::Place) -> specificity::Problem { specificity::Problem::EmptyElement { place } }
fn Problem_EmptyTail(production: specificity::ProductionId) -> specificity::Problem { specificity::Problem::EmptyTail { production } }
fn Problem_Underivable(nonterminal: specificity::NonterminalId) -> specificity::Problem { specificity::Problem::Underivable { nonterminal } }
fn Problem_SameProductions(productions: [specificity::ProductionId; 2]) -> specificity::Problem { specificity::Problem::SameProductions { productions } }
fn Problem_Clash(places: [specificity::Place; 2], terminal: Option<specificity::TerminalId>) -> specificity::Problem { specificity::Problem::Clash { places, terminal } }
fn Problem_TerminalOverlap(places: [specificity::Place; 2], terminals: [specificity::TerminalId; 2], text: String) -> specificity::Problem { specificity::Problem::TerminalOverlap { places, terminals, text } }
fn Problem_AttractorOverlap(places: [specificity::Place; 2], tokens: Vec<specificity::TerminalId>) -> specificity::Problem { specificity::Problem::AttractorOverlap { places, tokens } }
fn Problem_TooLarge(p0: specificity::TooLarge) -> specificity::Problem { specificity::Problem::TooLarge(p0) }
fn Problem_traits(it: specificity::Problem) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug { it }

fn Production_field_nonterminal(it: &specificity::Production) -> *const specificity::NonterminalId { &raw const it.nonterminal }
fn Production_field_label(it: &specificity::Production) -> *const String { &raw const it.label }
fn Production_field_items(it: &specificity::Production) -> *const Vec<specificity::Item> { &raw const it.items }
fn Production_children(it: &specificity::Production) -> impl Iterator<Item = specificity::Type> { specificity::Production::children(it) }
fn Production_consumed(it: &specificity::Production) -> impl Iterator<Item = specificity::Type> { specificity::Production::consumed(it) }
fn Production_traits(it: specificity::Production) -> impl Clone + Send + Sync + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug { it }

fn ProductionId_index(it: specificity::ProductionId) -> usize { specificity::ProductionId::index(it) }
fn ProductionId_impl1(it: specificity::Grammar) -> impl std::ops::Index<specificity::ProductionId, Output = specificity::Production> { it }
fn ProductionId_traits(it: specificity::ProductionId) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::hash::Hash { it }

fn ProductionSet_new(tables: &specificity::Tables, productions: impl IntoIterator<Item = specificity::ProductionId>) -> specificity::ProductionSet { specificity::ProductionSet::new(tables, productions) }
fn ProductionSet_traits(it: specificity::ProductionSet) -> impl Clone + Send + Sync + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug { it }

fn Recovery_field_errors(it: &specificity::Recovery) -> *const Vec<specificity::SyntaxError> { &raw const it.errors }
fn Recovery_field_skipped(it: &specificity::Recovery) -> *const Vec<std::ops::Range<usize>> { &raw const it.skipped }
fn Recovery_field_is_cut_short(it: &specificity::Recovery) -> *const bool { &raw const it.is_cut_short }
fn Recovery_into_derivation(it: specificity::Recovery) -> Result<specificity::Derivation, Box<specificity::Recovery>> { specificity::Recovery::into_derivation(it) }
fn Recovery_into_tree(it: specificity::Recovery) -> Option<specificity::Tree> { specificity::Recovery::into_tree(it) }
fn Recovery_traits(it: specificity::Recovery) -> impl Send + Sync + std::fmt::Debug { it }

fn Regex_Text(p0: String) -> specificity::Regex { specificity::Regex::Text(p0) }
fn Regex_Class(p0: specificity::CharSet) -> specificity::Regex { specificity::Regex::Class(p0) }
fn Regex_Language(p0: specificity::RegularLanguage) -> specificity::Regex { specificity::Regex::Language(p0) }
fn Regex_Sequence(p0: Vec<specificity::Regex>) -> specificity::Regex { specificity::Regex::Sequence(p0) }
fn Regex_Union(p0: Vec<specificity::Regex>) -> specificity::Regex { specificity::Regex::Union(p0) }
fn Regex_Intersection(p0: Vec<specificity::Regex>) -> specificity::Regex { specificity::Regex::Intersection(p0) }
fn Regex_Complement(p0: Box<specificity::Regex>) -> specificity::Regex { specificity::Regex::Complement(p0) }
fn Regex_FromTo(p0: Box<specificity::Regex>, p1: Box<specificity::Regex>) -> specificity::Regex { specificity::Regex::FromTo(p0, p1) }
fn Regex_Repeat(body: Box<specificity::Regex>, min: u32, max: Option<u32>) -> specificity::Regex { specificity::Regex::Repeat { body, min, max } }
fn Regex_compile(it: &specificity::Regex, limits: specificity::Limits) -> Result<specificity::RegularLanguage, specificity::TooLarge> { specificity::Regex::compile(it, limits) }
fn Regex_traits(it: specificity::Regex) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug { it }

fn RegularLanguage_start(it: &specificity::RegularLanguage) -> Option<specificity::LanguageState> { specificity::RegularLanguage::start(it) }
fn RegularLanguage_step(it: &specificity::RegularLanguage, state: specificity::LanguageState, character: char) -> Option<specificity::LanguageState> { specificity::RegularLanguage::step(it, state, character) }
fn RegularLanguage_accepts_in(it: &specificity::RegularLanguage, state: specificity::LanguageState) -> bool { specificity::RegularLanguage::accepts_in(it, state) }
fn RegularLanguage_representatives<'a>(languages: impl IntoIterator<Item = &'a specificity::RegularLanguage>) -> Vec<char> { specificity::RegularLanguage::representatives(languages) }
fn RegularLanguage_text(text: &str) -> specificity::RegularLanguage { specificity::RegularLanguage::text(text) }
fn RegularLanguage_nothing() -> specificity::RegularLanguage { specificity::RegularLanguage::nothing() }
fn RegularLanguage_contains(it: &specificity::RegularLanguage, text: &str) -> bool { specificity::RegularLanguage::contains(it, text) }
fn RegularLanguage_is_empty(it: &specificity::RegularLanguage) -> bool { specificity::RegularLanguage::is_empty(it) }
fn RegularLanguage_prefixes<'a>(it: &'a specificity::RegularLanguage, text: &'a str) -> impl Iterator<Item = usize> + 'a { specificity::RegularLanguage::prefixes(it, text) }
fn RegularLanguage_shortest(it: &specificity::RegularLanguage) -> Option<String> { specificity::RegularLanguage::shortest(it) }
fn RegularLanguage_only_text(it: &specificity::RegularLanguage) -> Option<String> { specificity::RegularLanguage::only_text(it) }
fn RegularLanguage_intersection(it: &specificity::RegularLanguage, other: &specificity::RegularLanguage, limits: specificity::Limits) -> Result<specificity::RegularLanguage, specificity::TooLarge> { specificity::RegularLanguage::intersection(it, other, limits) }
fn RegularLanguage_difference(it: &specificity::RegularLanguage, other: &specificity::RegularLanguage, limits: specificity::Limits) -> Result<specificity::RegularLanguage, specificity::TooLarge> { specificity::RegularLanguage::difference(it, other, limits) }
fn RegularLanguage_traits(it: specificity::RegularLanguage) -> impl Clone + Eq + PartialEq + Send + Sync + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::hash::Hash { it }

fn Repetition_Optional() -> specificity::Repetition { specificity::Repetition::Optional }
fn Repetition_Star() -> specificity::Repetition { specificity::Repetition::Star }
fn Repetition_Plus() -> specificity::Repetition { specificity::Repetition::Plus }
fn Repetition_is_exhaustive(it: specificity::Repetition) { use specificity::Repetition as E; match it { E::Optional { .. } | E::Star { .. } | E::Plus { .. } => {} } }
fn Repetition_traits(it: specificity::Repetition) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::hash::Hash { it }

fn Subtrees_contains(it: &specificity::Subtrees, node: specificity::Node<'_>) -> bool { specificity::Subtrees::contains(it, node) }
fn Subtrees_traits(it: specificity::Subtrees) -> impl Send + Sync + std::fmt::Debug { it }

fn Symbol_Terminal(p0: specificity::TerminalId) -> specificity::Symbol { specificity::Symbol::Terminal(p0) }
fn Symbol_Nonterminal(p0: specificity::NonterminalId) -> specificity::Symbol { specificity::Symbol::Nonterminal(p0) }
fn Symbol_is_exhaustive(it: specificity::Symbol) { use specificity::Symbol as E; match it { E::Terminal { .. } | E::Nonterminal { .. } => {} } }
fn Symbol_traits(it: specificity::Symbol) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::hash::Hash { it }

fn SyntaxError_field_kind(it: &specificity::SyntaxError) -> *const specificity::SyntaxErrorKind { &raw const it.kind }
fn SyntaxError_field_found(it: &specificity::SyntaxError) -> *const std::ops::Range<usize> { &raw const it.found }
fn SyntaxError_field_previous_end(it: &specificity::SyntaxError) -> *const usize { &raw const it.previous_end }
fn SyntaxError_field_expected(it: &specificity::SyntaxError) -> *const Vec<specificity::Symbol> { &raw const it.expected }
fn SyntaxError_field_allowed(it: &specificity::SyntaxError) -> *const Vec<specificity::Symbol> { &raw const it.allowed }
fn SyntaxError_field_unfinished(it: &specificity::SyntaxError) -> *const Vec<std::ops::Range<usize>> { &raw const it.unfinished }
fn SyntaxError_field_lacks_tokens(it: &specificity::SyntaxError) -> *const bool { &raw const it.lacks_tokens }
fn SyntaxError_traits(it: specificity::SyntaxError) -> impl Clone + Eq + PartialEq + Send + Sync + std::error::Error + std::fmt::Debug + std::fmt::Display { it }

fn SyntaxErrorKind_Unexpected() -> specificity::SyntaxErrorKind { specificity::SyntaxErrorKind::Unexpected }
fn SyntaxErrorKind_ExpectedEnd() -> specificity::SyntaxErrorKind { specificity::SyntaxErrorKind::ExpectedEnd }
fn SyntaxErrorKind_BadUnicodeEscape() -> specificity::SyntaxErrorKind { specificity::SyntaxErrorKind::BadUnicodeEscape }
fn SyntaxErrorKind_traits(it: specificity::SyntaxErrorKind) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::fmt::Debug { it }

fn Tables_compile(grammar: specificity::Grammar, limits: specificity::Limits) -> Result<specificity::Tables, Vec<specificity::Problem>> { specificity::Tables::compile(grammar, limits) }
fn Tables_grammar<'it>(it: &'it specificity::Tables) -> &'it specificity::Grammar { specificity::Tables::grammar(it) }
fn Tables_omits(it: &specificity::Tables, mode: specificity::ModeId, text: &str) -> bool { specificity::Tables::omits(it, mode, text) }
fn Tables_run_together(it: &specificity::Tables, mode: specificity::ModeId, left: &str, right: &str) -> bool { specificity::Tables::run_together(it, mode, left, right) }
fn Tables_unescape<'a>(it: &specificity::Tables, written: &'a str) -> std::borrow::Cow<'a, str> { specificity::Tables::unescape(it, written) }
fn Tables_parse_template(it: &specificity::Tables, text: &str, gaps: &[specificity::Gap], goal: specificity::Type, mode: specificity::ModeId) -> Result<Vec<specificity::Piece>, specificity::SyntaxError> { specificity::Tables::parse_template(it, text, gaps, goal, mode) }
fn Tables_derive_template(it: &specificity::Tables, text: &str, gaps: &[specificity::Gap], goal: specificity::Type, mode: specificity::ModeId) -> Result<Vec<Vec<specificity::TemplateStep>>, specificity::SyntaxError> { specificity::Tables::derive_template(it, text, gaps, goal, mode) }
fn Tables_traits(it: specificity::Tables) -> impl Clone + Send + Sync + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug { it }

fn TemplateStep_Token(p0: std::ops::Range<usize>) -> specificity::TemplateStep { specificity::TemplateStep::Token(p0) }
fn TemplateStep_Gap(p0: usize) -> specificity::TemplateStep { specificity::TemplateStep::Gap(p0) }
fn TemplateStep_List(p0: usize) -> specificity::TemplateStep { specificity::TemplateStep::List(p0) }
fn TemplateStep_Node(p0: specificity::ProductionId) -> specificity::TemplateStep { specificity::TemplateStep::Node(p0) }
fn TemplateStep_is_exhaustive(it: specificity::TemplateStep) { use specificity::TemplateStep as E; match it { E::Token { .. } | E::Gap { .. } | E::List { .. } | E::Node { .. } => {} } }
fn TemplateStep_traits(it: specificity::TemplateStep) -> impl Clone + Eq + PartialEq + Send + Sync + std::fmt::Debug { it }

fn Terminal_field_name(it: &specificity::Terminal) -> *const Option<String> { &raw const it.name }
fn Terminal_field_language(it: &specificity::Terminal) -> *const specificity::RegularLanguage { &raw const it.language }
fn Terminal_traits(it: specificity::Terminal) -> impl Clone + Send + Sync + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug { it }

fn TerminalId_index(it: specificity::TerminalId) -> usize { specificity::TerminalId::index(it) }
fn TerminalId_impl1(it: specificity::Grammar) -> impl std::ops::Index<specificity::TerminalId, Output = specificity::Terminal> { it }
fn TerminalId_traits(it: specificity::TerminalId) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::hash::Hash { it }

fn TooLarge_field_limit(it: &specificity::TooLarge) -> *const usize { &raw const it.limit }
fn TooLarge_traits(it: specificity::TooLarge) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + std::error::Error + std::fmt::Debug + std::fmt::Display { it }

fn TracedRound_field_attractors<'a>(it: &specificity::TracedRound<'a>) -> *const usize { &raw const it.attractors }
fn TracedRound_field_token<'a>(it: &specificity::TracedRound<'a>) -> *const std::ops::Range<usize> { &raw const it.token }
fn TracedRound_field_candidates<'a>(it: &specificity::TracedRound<'a>) -> *const &'a [specificity::Candidate] { &raw const it.candidates }
fn TracedRound_field_visible<'a>(it: &specificity::TracedRound<'a>) -> *const &'a [specificity::TerminalId] { &raw const it.visible }
fn TracedRound_field_outcome<'a>(it: &specificity::TracedRound<'a>) -> *const specificity::Outcome { &raw const it.outcome }
fn TracedRound_traits<'a>(it: specificity::TracedRound<'a>) -> impl Clone + Send + Sync + std::fmt::Debug { it }

fn Tracer_new(tables: &specificity::Tables) -> specificity::Tracer { specificity::Tracer::new(tables) }
fn Tracer_trace(it: &specificity::Tracer, text: &str, start: specificity::NonterminalId, report: impl FnMut(&specificity::TracedRound<'_>, &[usize]) -> std::ops::ControlFlow<()>) -> std::ops::ControlFlow<()> { specificity::Tracer::trace(it, text, start, report) }
fn Tracer_traits(it: specificity::Tracer) -> impl Send + Sync { it }

fn Tree_node<'it>(it: &'it specificity::Tree, id: specificity::NodeId) -> specificity::Node<'it> { specificity::Tree::node(it, id) }
fn Tree_subtrees_using(it: &specificity::Tree, productions: &specificity::ProductionSet) -> specificity::Subtrees { specificity::Tree::subtrees_using(it, productions) }
fn Tree_root<'it>(it: &'it specificity::Tree) -> specificity::Node<'it> { specificity::Tree::root(it) }
fn Tree_token_count(it: &specificity::Tree) -> usize { specificity::Tree::token_count(it) }
fn Tree_token_span(it: &specificity::Tree, index: usize) -> std::ops::Range<usize> { specificity::Tree::token_span(it, index) }
fn Tree_traits(it: specificity::Tree) -> impl Send + Sync + std::fmt::Debug { it }

fn Type_One(p0: specificity::Symbol) -> specificity::Type { specificity::Type::One(p0) }
fn Type_List(p0: specificity::List) -> specificity::Type { specificity::Type::List(p0) }
fn Type_is_exhaustive(it: specificity::Type) { use specificity::Type as E; match it { E::One { .. } | E::List { .. } => {} } }
fn Type_symbol(it: specificity::Type) -> specificity::Symbol { specificity::Type::symbol(it) }
fn Type_traits(it: specificity::Type) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug + std::hash::Hash { it }

fn sharing_deserialize<'de, T, D>(deserializer: D) -> Result<std::sync::Arc<T>, D::Error> where T: serde::Deserialize<'de> + Send + Sync + 'static, D: serde::Deserializer<'de> { specificity::sharing::deserialize::<T, D>(deserializer) }

fn sharing_scope<T>(work: impl FnOnce() -> T) -> T { specificity::sharing::scope::<T>(work) }

fn sharing_serialize<T, S>(value: &std::sync::Arc<T>, serializer: S) -> Result<S::Ok, S::Error> where T: serde::Serialize + Send + Sync + 'static, S: serde::Serializer { specificity::sharing::serialize::<T, S>(value, serializer) }
