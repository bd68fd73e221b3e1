//! Tests of the crate through its facade: modules and a text go in, a text or errors come out.

mod attributes;
mod budgets;
mod checks;
mod composition;
mod evaluation;
mod for_each;
mod growth;
mod lambda;
mod large_modules;
mod lexical;
mod library_errors;
mod lint_growth;
mod lists;
mod may_regroup;
mod mistakes;
mod patterns;
mod places;
mod precedence;
mod pretty;
mod printing;
mod random_data;
mod random_extensions;
mod random_library;
mod random_programs;
mod read_back;
mod rule_budgets;
#[path = "../../../tests/e2e/shapes.rs"]
mod shapes;
mod source_and_build;
mod support;
mod suspicious;
mod templates;
mod tokens;
mod uses;
mod warnings;
