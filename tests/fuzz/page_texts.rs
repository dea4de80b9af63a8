#![no_main]

use postil_formats::page_text::{PageToWrite, TextFormat, mets};
use postil_model::page_text::PageText;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = mets::files_of_pages(bytes);
    let words = |text: &PageText| {
        Vec::from_iter(text.lines.iter().flat_map(|line| line.text.split_whitespace())).len()
    };
    for page in TextFormat::of(bytes).unwrap_or(TextFormat::Plain).read(bytes).unwrap_or_default() {
        let (size, text) = ((900.0, 600.0), page.on_canvas((900.0, 600.0)));
        for line in text.lines.iter().filter(|line| !line.words.is_empty()) {
            assert!(line.words.iter().map(|word| word.text.as_str()).eq(line.text.split_whitespace()));
        }
        let stored = serde_json::to_string(&text).unwrap();
        assert_eq!(
            serde_json::from_str(&stored).ok().as_ref(),
            Some(&text),
            "a project must read what it stores"
        );
        for format in [TextFormat::Alto, TextFormat::Page, TextFormat::Hocr] {
            let written = format.write(&[PageToWrite { text: &text, size, picture: "page.png" }]);
            let again = format.read(written.as_bytes()).expect("what Postil writes, it must read").remove(0);
            assert_eq!(words(&again.on_canvas(size)), words(&text), "{format:?}");
        }
    }
});
