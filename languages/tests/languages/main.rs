//! Language modules from their text to trees and diagnostics. A new test is a row of data.

mod check;
mod java;
mod modules;
mod parsing;
mod reading;
mod syntax_errors;
