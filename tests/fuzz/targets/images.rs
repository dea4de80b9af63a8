#![no_main]

use postil_media::{Image, maps::placement_of_file, recording};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    if recording::media_type(bytes).is_some() {
        let _ = recording::probe(file.path());
    } else {
        let _ = (Image::pages(file.path()), placement_of_file(file.path()));
    }
});
