#![no_main]

use postil_formats::{fragment, svg};
use postil_model::{Cells, Place};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let _ = (fragment::parse(text), Cells::typed(text));
    let _ = Place::typed(text).map(|place| place.geometry());
    if let Some(shape) = svg::read(text).ok().and_then(|selector| selector.shape().cloned()) {
        assert!(svg::read(&svg::write(&shape, None)).is_ok(), "what Postil writes, it must read");
    }
});
