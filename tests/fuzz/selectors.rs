#![no_main]

use postil_formats::{fragment, svg};
use postil_model::{Cells, Place};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let _ = (fragment::parse(text), Cells::typed(text).map(|cells| cells.to_string()));
    if let Ok(place) = Place::typed(text) {
        place.geometry().expect("a place that was accepted must have a geometry");
        let _ = place.on_flat_map();
    }
    if let Some(shape) = svg::read(text).ok().and_then(|selector| selector.shape().cloned()) {
        let _ = (shape.bounds(), shape.flattened());
        assert!(svg::read(&svg::write(&shape, None)).is_ok(), "what Postil writes, it must read");
    }
});
