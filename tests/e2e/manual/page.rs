//! What the tests need of a page of Markdown: its code, links and headings.

use std::path::Path;
use std::{fs, mem};

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

use crate::jdk;
use crate::support::repository;

#[derive(Default)]
pub(crate) struct Page {
    /// From the root of the repository.
    pub(super) path: String,
    pub(super) parts: Vec<Part>,
    pub(super) links: Vec<String>,
    pub(super) anchors: Vec<String>,
}

pub(super) enum Part {
    Block(Block),
    /// The command of a comment `<!-- run: … -->`.
    Hidden(String),
}

#[derive(Default)]
pub(super) struct Block {
    pub(super) line: usize,
    pub(super) kind: String,
    pub(super) text: String,
    /// The paragraph before it.
    pub(super) lead: String,
    /// Both halves of a comment `<!-- key: value -->` before it.
    pub(super) note: Option<(String, String)>,
}

impl Block {
    /// The name in backticks with which its lead ends, before a colon.
    pub(super) fn file_name(&self) -> Option<&str> {
        let (_, name) = self.lead.trim_end().strip_suffix("`:")?.rsplit_once('`')?;
        (!matches!(&*self.kind, "console" | "sh")).then_some(name)
    }
}

impl Page {
    /// The README, the manual and the examples' pages.
    pub(super) fn all() -> Vec<Self> {
        let below = |folder| {
            let files = jdk::files_below(Path::new(&repository(folder)));
            files.into_iter().map(move |file| format!("{folder}/{}", file.display()))
        };
        let paths = below("docs").chain(below("examples")).chain(["README.md".to_owned()]);
        paths.filter(|path| path.ends_with(".md")).map(|path| Self::read(&path)).collect()
    }

    pub(crate) fn read(path: &str) -> Self {
        Self::new(path, &fs::read_to_string(repository(path)).unwrap())
    }

    pub(super) fn new(path: &str, text: &str) -> Self {
        let mut page = Self { path: path.replace('\\', "/"), ..Self::default() };
        let (mut block, mut words) = (Block::default(), String::new());
        for (event, span) in Parser::new_ext(text, Options::ENABLE_TABLES).into_offset_iter() {
            match event {
                Event::Start(Tag::Paragraph) => {
                    block = Block { lead: text[span].to_owned(), ..Block::default() };
                }
                Event::Start(Tag::HtmlBlock) => match comment(&text[span]) {
                    Some(("run", command)) => page.parts.push(Part::Hidden(command.to_owned())),
                    note => block.note = note.map(|(key, value)| (key.into(), value.into())),
                },
                Event::Start(Tag::CodeBlock(fence)) => {
                    block.line = text[..span.start].matches('\n').count() + 1;
                    if let CodeBlockKind::Fenced(kind) = fence {
                        block.kind = kind.into_string();
                    }
                    words.clear();
                }
                Event::End(TagEnd::CodeBlock) => {
                    block.text = mem::take(&mut words);
                    page.parts.push(Part::Block(mem::take(&mut block)));
                }
                Event::Start(Tag::Heading { .. }) => (block, words) = Default::default(),
                Event::End(TagEnd::Heading(_)) => page.anchors.push(anchor(&words)),
                Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
                    page.links.push(dest_url.into_string());
                }
                Event::Text(more) | Event::Code(more) => words.push_str(&more),
                _ => {}
            }
        }
        page
    }

    pub(super) fn blocks(&self) -> impl Iterator<Item = &Block> {
        self.parts.iter().filter_map(|it| if let Part::Block(it) = it { Some(it) } else { None })
    }

    /// The text of its first block of this kind.
    #[track_caller]
    pub(crate) fn block(&self, kind: &str) -> &str {
        &self.blocks().find(|block| block.kind == kind).unwrap().text
    }
}

fn comment(html: &str) -> Option<(&str, &str)> {
    html.trim().strip_prefix("<!--")?.strip_suffix("-->")?.trim().split_once(": ")
}

/// As GitHub and GitLab make it.
fn anchor(heading: &str) -> String {
    let words = heading.to_lowercase().replace(' ', "-");
    words.chars().filter(|&it| it.is_alphanumeric() || matches!(it, '-' | '_')).collect()
}
