#![no_main]

use postil_media::iiif::Document;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(json) = serde_json::from_slice(bytes) {
        let _ = Document::read(&json, "https://example.org/manifest", "en");
    }
});
