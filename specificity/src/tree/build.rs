//! Builds a tree from a postfix derivation, by replaying its codes on a stack of operands.

use std::ops::Range;

use super::{Branch, Link};
use crate::tables::{Code, OperandKind, Shapes};

/// A token, a node or the elements of a list, which no production has taken yet.
#[derive(Clone, Copy)]
struct Operand {
    first_token: u32,
    first_branch: u32,
    first_link: usize,
}

#[derive(Default)]
struct Builder {
    branches: Vec<Branch>,
    children: Vec<Link>,
    operands: Vec<Operand>,
    links: Vec<Link>,
    tokens: u32,
    /// The children of the node being built.
    taken: Vec<Link>,
}

/// How many codes are replayed between two looks at the memory in use.
const CODES_PER_LOOK: usize = 1 << 12;

/// Fails with the number of tokens read so far, if the tree might outgrow `most_bytes`.
pub(super) fn build(
    shapes: &Shapes,
    codes: &[Code],
    wanted: &[Range<u32>],
    most_bytes: usize,
) -> Result<(Vec<Branch>, Vec<Link>), u32> {
    let mut builder = Builder::default();
    // The end of the last wanted range that has started.
    let (mut wanted, mut wanted_end) = (wanted.iter().peekable(), None);
    for codes in codes.chunks(CODES_PER_LOOK) {
        // A vector that is full doubles.
        if 2 * builder.bytes() > most_bytes {
            return Err(builder.tokens);
        }
        for &code in codes {
            if let Some(production) = code.production() {
                while let Some(started) = wanted.next_if(|it| it.start <= builder.tokens) {
                    wanted_end = Some(started.end);
                }
                builder.reduce(code, &shapes.of[production].parts, wanted_end);
            } else if code == Code::TOKEN {
                builder.operands.push(builder.next_operand());
                builder.links.push(Link::token(builder.tokens));
                builder.tokens += 1;
            } else if code == Code::EMPTY_LIST {
                builder.operands.push(builder.next_operand());
            } else {
                builder.join_element(code == Code::SEPARATED_ELEMENT);
            }
        }
    }
    Ok((builder.branches, builder.children))
}

impl Builder {
    fn bytes(&self) -> usize {
        size_of_val(&*self.branches)
            + size_of_val(&*self.children)
            + size_of_val(&*self.operands)
            + size_of_val(&*self.links)
    }

    fn next_operand(&self) -> Operand {
        Operand {
            first_token: self.tokens,
            first_branch: self.branches.len() as u32,
            first_link: self.links.len(),
        }
    }

    fn join_element(&mut self, after_separator: bool) {
        self.operands.pop();
        if after_separator {
            self.operands.pop();
            self.links.swap_remove(self.links.len() - 2);
        }
    }

    fn reduce(&mut self, code: Code, parts: &[OperandKind], wanted_end: Option<u32>) {
        let first = self.operands.len() - parts.len();
        self.operands.push(self.next_operand());
        let Operand { first_token, first_branch, first_link } = self.operands[first];
        if Some(first_token) <= wanted_end {
            self.add_children(first, parts);
        } else {
            self.branches.truncate(first_branch as usize);
            self.children.truncate(self.branches.last().map_or(0, |it| it.children_end as usize));
        }
        let node = self.add_branch(code, first_token..self.tokens);
        self.operands.truncate(first + 1);
        self.links.truncate(first_link);
        self.links.push(node);
    }

    /// Makes children of the operands from `first` on.
    fn add_children(&mut self, first: usize, parts: &[OperandKind]) {
        for (index, part) in (first..).zip(parts) {
            let (this, next) = (self.operands[index], self.operands[index + 1]);
            match part {
                OperandKind::Literal => {}
                OperandKind::One => self.taken.push(self.links[this.first_link]),
                OperandKind::List => {
                    self.children.extend_from_slice(&self.links[this.first_link..next.first_link]);
                    let list =
                        self.add_branch(Code::EMPTY_LIST, this.first_token..next.first_token);
                    self.taken.push(list);
                }
            }
        }
        self.children.append(&mut self.taken);
    }

    fn add_branch(&mut self, code: Code, tokens: Range<u32>) -> Link {
        self.branches.push(Branch { code, tokens, children_end: self.children.len() as u32 });
        Link(self.branches.len() as u32 - 1)
    }
}
