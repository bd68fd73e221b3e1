//! Writes a parse tree as indented text, a term or JSON. It takes linear time and does not recurse,
//! so a tree may be of any depth.

use std::io::{self, Write};

use metafront_specificity::{Grammar, Node, NodeKind};

/// How to write a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TreeFormat {
    /// One node on each line, indented under its parent.
    Tree,
    /// `Exp.call("f", [])`, on one line.
    Term,
    /// One line of JSON, with the span of each node in bytes.
    Json,
}

/// Past this depth a line gives its depth as a number, or the output would be quadratic.
const DEEPEST_INDENT: usize = 100;

/// Writes the tree under `root`, which was parsed from `text`, and ends the line.
pub fn write_tree(
    out: &mut impl Write,
    format: TreeFormat,
    grammar: &Grammar,
    text: &str,
    root: Node<'_>,
) -> io::Result<()> {
    let mut printer = Printer { out, format, grammar, text };
    printer.open(root, 0)?;
    let mut path = vec![(root, root.children().enumerate())];
    while let Some((node, children)) = path.last_mut() {
        if let Some((index, child)) = children.next() {
            printer.separate(index)?;
            printer.open(child, path.len())?;
            path.push((child, child.children().enumerate()));
        } else {
            printer.close(*node)?;
            path.pop();
        }
    }
    writeln!(printer.out)
}

struct Printer<'p, W> {
    out: &'p mut W,
    format: TreeFormat,
    grammar: &'p Grammar,
    text: &'p str,
}

impl<W: Write> Printer<'_, W> {
    /// All that stands before a node's children.
    fn open(&mut self, node: Node<'_>, depth: usize) -> io::Result<()> {
        let (grammar, span) = (self.grammar, node.span());
        if self.format == TreeFormat::Tree {
            write!(self.out, "{:1$}", "", 2 * depth.min(DEEPEST_INDENT))?;
            if depth > DEEPEST_INDENT {
                write!(self.out, "({depth}) ")?;
            }
        }
        match node.kind() {
            NodeKind::Production(id) => {
                let (name, label) = (&grammar[grammar[id].nonterminal].name, &grammar[id].label);
                match self.format {
                    TreeFormat::Tree => write!(self.out, "{name}[{label}]"),
                    TreeFormat::Term => write!(self.out, "{name}.{label}("),
                    TreeFormat::Json => {
                        self.string("{\"nonterminal\":", name)?;
                        self.string(",\"label\":", label)?;
                        write!(self.out, ",\"span\":[{},{}],\"children\":[", span.start, span.end)
                    }
                }
            }
            NodeKind::Token(id) => {
                let name = grammar[id].name.as_deref().unwrap_or_default();
                let token = &self.text[span.clone()];
                match self.format {
                    TreeFormat::Tree => {
                        self.out.write_all(name.as_bytes())?;
                        self.string(" ", token)
                    }
                    TreeFormat::Term => self.string("", token),
                    TreeFormat::Json => {
                        self.string("{\"terminal\":", name)?;
                        self.string(",\"text\":", token)?;
                        write!(self.out, ",\"span\":[{},{}]}}", span.start, span.end)
                    }
                }
            }
            NodeKind::List if self.format == TreeFormat::Tree => {
                write!(self.out, "list of {}", node.children().len())
            }
            NodeKind::List => self.out.write_all(b"["),
        }
    }

    /// What stands before the child at `index`.
    fn separate(&mut self, index: usize) -> io::Result<()> {
        self.out.write_all(match (self.format, index) {
            (TreeFormat::Tree, _) => b"\n",
            (_, 0) => b"",
            (TreeFormat::Term, _) => b", ",
            (TreeFormat::Json, _) => b",",
        })
    }

    fn close(&mut self, node: Node<'_>) -> io::Result<()> {
        self.out.write_all(match (self.format, node.kind()) {
            (TreeFormat::Tree, _) | (_, NodeKind::Token(_)) => b"",
            (_, NodeKind::List) => b"]",
            (TreeFormat::Term, NodeKind::Production(_)) => b")",
            (TreeFormat::Json, NodeKind::Production(_)) => b"]}",
        })
    }

    /// Writes `before`, and then `text` as a JSON string.
    fn string(&mut self, before: &str, text: &str) -> io::Result<()> {
        self.out.write_all(before.as_bytes())?;
        Ok(serde_json::to_writer(&mut *self.out, text)?)
    }
}
