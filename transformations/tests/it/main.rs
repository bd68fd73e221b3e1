//! Tests of the crate through its facade: modules and a text go in, a text or errors come out.

mod attributes;
mod checks;
mod composition;
mod evaluation;
mod for_each;
mod lambda;
mod lexical;
mod lists;
mod may_regroup;
mod mistakes;
mod pretty;
mod patterns;
mod printing;
mod random_extensions;
mod random_programs;
mod support;
mod tokens;
mod warnings;
