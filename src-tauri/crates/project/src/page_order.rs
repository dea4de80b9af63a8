//! The order of local pages: by name, with numbers by their value.

use postil_model::Result;
use postil_store::{CanvasKey, NodeKey, NodeKind, SourceKey, Store};
use std::cmp::Ordering;

/// A run of digits, by its length without leading zeros and then its digits, or any other character.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Piece<'a>(char, usize, &'a str);

fn pieces(name: &str) -> impl Iterator<Item = Piece<'_>> {
    let mut rest = name;
    std::iter::from_fn(move || {
        rest = rest.trim_start();
        let first = rest.chars().next()?;
        let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
        let number = rest[..digits].trim_start_matches('0');
        rest = &rest[digits.max(first.len_utf8())..];
        Some(Piece(
            if digits > 0 { '0' } else { first.to_lowercase().next().unwrap_or(first) },
            number.len(),
            number,
        ))
    })
}

/// `p2` comes before `p002b`, and that before `p10`. Letter case and spaces do not count.
pub fn by_name(a: &str, b: &str) -> Ordering {
    pieces(a).cmp(pieces(b))
}

/// An ending counts last.
fn by_file_name(a: &str, b: &str) -> Ordering {
    let [stem_a, stem_b] = [a, b].map(|name| name.rsplit_once('.').map_or(name, |(stem, _)| stem));
    by_name(stem_a, stem_b).then_with(|| by_name(a, b))
}

/// Puts a local source's pages in order, with `more` among them, and without those that no longer have a file in it.
pub fn list_pages(store: &Store, source: SourceKey, more: Vec<CanvasKey>) -> Result<()> {
    let mut pages = store.canvases_with_removed(source)?;
    for key in more {
        pages.push(store.canvas_itself(key)?);
    }
    pages.retain(|canvas| canvas.same_as.is_none() && canvas.file.is_some());
    pages.sort_by(|a, b| by_file_name(&a.label, &b.label).then(a.key.cmp(&b.key)));
    pages.dedup_by_key(|canvas| canvas.key);
    store.set_pages(source, &pages.iter().map(|canvas| canvas.key).collect::<Vec<_>>())?;
    sort_children(store, store.node_of_source(source)?.key)
}

/// Puts a folder's folders first, and its files of several pages among its other files.
pub fn sort_children(store: &Store, folder: NodeKey) -> Result<()> {
    let mut children = store.children_to_sort(folder)?;
    let is_file = |kind: &NodeKind| *kind != NodeKind::Folder;
    children.sort_by(|a, b| {
        is_file(&a.1).cmp(&is_file(&b.1)).then_with(|| by_file_name(&a.2, &b.2)).then(a.0.cmp(&b.0))
    });
    children
        .iter()
        .enumerate()
        .try_for_each(|(position, (key, ..))| store.set_position(*key, position as f64))
}

#[cfg(test)]
mod tests {
    #[test]
    fn numbers_go_by_their_value_however_they_are_padded() {
        let mut names = ["p10", "P3", "p002b", "p1", "p2", "p0", "p010-2", "p99999999999999999999999", "é1"];
        names.sort_by(|a, b| super::by_name(a, b));
        assert_eq!(
            names,
            ["p0", "p1", "p2", "p002b", "P3", "p10", "p010-2", "p99999999999999999999999", "é1"]
        );
    }
}
