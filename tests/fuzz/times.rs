#![no_main]

use postil_formats::fragment;
use postil_model::{degrees, timestamp};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let _ = (fragment::time_range(text).map(fragment::write_time), degrees::pair(text));
    if let Some(time) = timestamp::normalise(text) {
        assert_eq!(timestamp::normalise(&time), Some(time));
    }
});
