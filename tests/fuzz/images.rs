#![no_main]

use postil_media::{Area, Image, maps::placement_of_file, recording};

/// A larger picture is only slower to decode.
const LONGEST_SIDE_DECODED: u32 = 500;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    if recording::media_type(bytes).is_some() {
        let _ = recording::probe(file.path());
        return;
    }
    let _ = placement_of_file(file.path());
    if let Some(image) = Image::pages(file.path()).unwrap_or_default().first()
        && image.size().0.max(image.size().1) <= LONGEST_SIDE_DECODED
        && let Ok(picture) = image.region(Area::whole(image.size()), (9, 7))
    {
        assert_eq!((picture.size(), picture.data.len()), ((9, 7), 9 * 7 * picture.channels));
    }
});
