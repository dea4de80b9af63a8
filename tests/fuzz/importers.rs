#![no_main]

use postil_formats::{CanvasFacts, RawRecord, encode, read_record, scan};
use postil_model::{Format, Record};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let canvas = CanvasFacts {
        iri: Some("https://example.org/page"),
        size: Some((900.0, 600.0)),
        ..CanvasFacts::default()
    };
    let _ = scan(bytes, &mut |raw| {
        let Ok(record) = read_record(&raw, "") else { return Ok(()) };
        let mut annotation = record.annotation.clone();
        let stored = serde_json::to_string(&annotation).unwrap();
        assert_eq!(
            serde_json::from_str(&stored).ok().as_ref(),
            Some(&annotation),
            "a project must read what it stores"
        );
        let fresh = encode(Record { annotation: annotation.clone(), original: None }, Format::W3c, &canvas);
        for item in fresh.unwrap().items {
            read_record(&RawRecord::of(item), "").expect("what Postil writes, it must read");
        }
        annotation.bodies.pop();
        let edited = record.edited(annotation);
        for format in Format::ALL {
            let _ = encode(edited.clone(), format, &canvas);
        }
        Ok(())
    });
});
