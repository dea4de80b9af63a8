//! Finding passages again in a text that has changed.

use postil_formats::{
    RawRecord, read_record,
    text::{Markup, Text},
};
use postil_model::{Part, Passage};
use serde_json::{Value, json};

const DEED: &str =
    "Know all men that I have set my seal to this deed.\r\nThe rent is five shillings, and my seal is red.";

fn plain(text: &str) -> Text {
    Text::read(text.as_bytes(), Markup::Plain).unwrap()
}

/// The words found, with a little of what follows them.
fn found_in(text: &Text, passage: &Passage) -> Option<String> {
    let span = text.anchor(&Part::Passage(passage.clone().into()).into(), false)?;
    Some(format!(
        "{}|{}",
        &text.content[span.clone()],
        text.content[span.end..].chars().take(3).collect::<String>()
    ))
}

fn passage(words: &str, nth: usize) -> Passage {
    let at = DEED.match_indices(words).nth(nth).unwrap().0;
    plain(DEED).describe(at..at + words.len())
}

#[test]
fn a_passage_follows_its_words_when_the_text_moves() {
    let mut trimmed = passage("my seal", 1);
    trimmed.prefix = trimmed.prefix.map(|prefix| prefix.trim().into());
    trimmed.suffix = trimmed.suffix.map(|suffix| suffix.trim().into());
    let moved = plain(&format!(
        "A new heading 🦀\n\n{}",
        DEED.replace("\r\n", " ").replace("my seal is", "my\n  seal is")
    ));
    assert_eq!(found_in(&moved, &trimmed).unwrap(), "my\n  seal| is");
    assert_eq!(found_in(&moved, &passage("my seal", 0)).unwrap(), "my seal| to");
}

#[test]
fn a_corrected_passage_is_found_again() {
    let corrected = plain(&DEED.replace("five shillings", "fyve shilings"));
    assert_eq!(found_in(&corrected, &passage("five shillings", 0)).unwrap(), "fyve shilings|, a");
}

#[test]
fn a_deleted_passage_is_not_attached_to_the_same_words_elsewhere() {
    assert_eq!(
        found_in(&plain("The rent is five shillings, and my seal is red."), &passage("my seal", 0)),
        None
    );
    let bare = Passage { exact: Some("my seal".into()), ..Passage::default() };
    assert_eq!(found_in(&plain(DEED), &bare), None);
    assert_eq!(found_in(&plain(DEED), &Passage { position: Some((0, 4)), ..Passage::default() }), None);
}

#[test]
fn every_structural_selector_finds_its_words() {
    let page = r#"<title>Deed</title><h1>A 🦀 deed</h1><script>x</script><div id="text"><p>One seal.</p><p class="last">Two <b>red</b> seals; one seal.</p></div>"#;
    let text = Text::read(page.as_bytes(), Markup::Html).unwrap();
    let xpath = |path: &str| json!({"type": "XPathSelector", "value": path});
    let refined = |mut outer: Value, inner: Value| {
        outer["refinedBy"] = inner;
        outer
    };
    let position = |start: u8, end: u8| json!({"type": "TextPositionSelector", "start": start, "end": end});
    let css = |css: &str| json!({"type": "CssSelector", "value": css});
    for (selector, expected) in [
        (css("#text > .last b"), 22..25),
        (xpath("/html/body/div/p[2]/b"), 22..25),
        (xpath("//*[@id='text']/p[1]"), 9..18),
        (refined(xpath("/div[1]/p[2]"), position(4, 7)), 22..25),
        (refined(css("p"), position(4, 8)), 13..17),
        (refined(css("p.last"), json!({"type": "TextQuoteSelector", "exact": "seal."})), 37..42),
        (
            refined(json!({"type": "FragmentSelector", "value": "text"}), refined(css("b"), position(1, 3))),
            23..25,
        ),
        (json!({"type": "RangeSelector", "startSelector": xpath("//p[1]"), "endSelector": css("b")}), 9..22),
        (
            json!({"type": "RangeSelector", "startContainer": "/h1[1]", "startOffset": 5, "endContainer": "/div[1]", "endOffset": 3}),
            4..12,
        ),
    ] {
        let record =
            json!({"type": "Annotation", "target": {"source": "https://example.org/", "selector": selector}});
        let read =
            read_record(&RawRecord::of(record.to_string()), "").unwrap().annotation.target.selector.unwrap();
        let passage = text.describe(text.anchor(&read, true).unwrap_or_else(|| panic!("{selector}")));
        assert_eq!(passage.position, Some((expected.start, expected.end)), "{selector}");
    }
    let shown: Vec<String> =
        text.blocks().iter().map(|block| block.runs.iter().map(|run| run.text.as_str()).collect()).collect();
    assert_eq!(shown, ["A 🦀 deed", "One seal.", "Two red seals; one seal."]);
}
