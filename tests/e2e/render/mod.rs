//! The template modules in `examples`, judged by javac, a JVM and xmllint.

mod beans;
mod languages;
