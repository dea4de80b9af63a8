#![no_main]

use postil_formats::{CanvasFacts, encode, read_record, scan};
use postil_model::Format;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = scan(bytes, &mut |raw| {
        let Ok(record) = read_record(&raw, "") else { return Ok(()) };
        let edited = record.clone().edited(record.annotation);
        for format in Format::ALL {
            let _ = encode(edited.clone(), format, &CanvasFacts::default());
        }
        Ok(())
    });
});
