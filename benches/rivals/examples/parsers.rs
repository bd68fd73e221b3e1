//! `parsers tree-sitter|lexer FOLDER` holds the folder's Java sources in memory. For each line on its
//! input it reads them all and answers with the seconds that took, as `WarmJavac.java` does.

use std::hint::black_box;
use std::time::Instant;
use std::{env, fs, io};

use logos::Logos;

/// The least that splits Java into tokens: it tells no keyword from a name, and joins no operators.
#[derive(Logos)]
#[logos(skip r"[ \t\r\n\f]+")]
#[logos(skip(r"//[^\r\n]*", allow_greedy = true))]
#[logos(skip r"/\*[^*]*\*+([^/*][^*]*\*+)*/")]
enum Token {
    #[regex(r"[a-zA-Z_$\x{80}-\x{10FFFF}][a-zA-Z0-9_$\x{80}-\x{10FFFF}]*")]
    Word,
    #[regex(r"[0-9][0-9a-zA-Z_.]*")]
    Number,
    #[regex(r#""([^"\\\r\n]|\\.)*""#)]
    #[regex(r#""""("?"?([^"\\]|\\(.|\n)))*""""#)]
    #[regex(r"'([^'\\\r\n]|\\.)+'")]
    Quoted,
    #[regex(r"[-+*/%&|^~!=<>?:;,.@(){}\[\]]")]
    Punctuation,
}

fn lex(text: &str) {
    for token in Token::lexer(text) {
        black_box(token.expect("the lexer refused a source"));
    }
}

fn main() {
    let [_, rival, folder] = &env::args().collect::<Vec<_>>()[..] else {
        panic!("usage: parsers tree-sitter|lexer FOLDER")
    };
    let texts: Vec<String> = walkdir::WalkDir::new(folder)
        .into_iter()
        .map(|entry| entry.unwrap().into_path())
        .filter(|path| path.extension().is_some_and(|ending| ending == "java"))
        .map(|path| fs::read_to_string(path).unwrap())
        .collect();
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&tree_sitter_java::LANGUAGE.into()).unwrap();
    let mut read: Box<dyn FnMut(&str)> = match rival.as_str() {
        "tree-sitter" => Box::new(|text| drop(parser.parse(text, None).unwrap())),
        "lexer" => Box::new(lex),
        _ => panic!("no rival is called {rival}"),
    };
    for _request in io::stdin().lines() {
        let start = Instant::now();
        texts.iter().for_each(|text| read(text));
        println!("{}", start.elapsed().as_secs_f64());
    }
}
