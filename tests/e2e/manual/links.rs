//! Links within the repository lead to a file, and to a heading if they name one.

use std::path::Path;

use super::page::Page;
use crate::support::repository;

fn resolves(page: &Page, link: &str) -> bool {
    let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
    let folder = page.path.rsplit_once('/').map_or(".", |(folder, _)| folder);
    let target = if file.is_empty() { page.path.clone() } else { format!("{folder}/{file}") };
    Path::new(&repository(&target)).exists()
        && (anchor.is_empty() || Page::read(&target).anchors.iter().any(|it| it == anchor))
}

#[test]
fn every_link_resolves() {
    let mut broken = Vec::new();
    for page in Page::all() {
        let local = page.links.iter().filter(|link| !link.contains("://"));
        let faulty = local.filter(|link| !resolves(&page, link));
        broken.extend(faulty.map(|link| format!("{}: {link}", page.path)));
    }
    assert!(broken.is_empty(), "{broken:#?}");
}

#[test]
fn a_missing_file_or_heading_is_found() {
    let page = Page::read("docs/language/languages.md");
    let links =
        ["#omit-and-word", "../../README.md#limits", "#omit", "../../README.md#limit", "no.md"];
    assert_eq!(links.map(|link| resolves(&page, link)), [true, true, false, false, false]);
}
