//! One fixture for each form in which other tools write a selection. Each says in `expected` what
//! it selects on a canvas of 1000 × 500: kind, bounds, time and bodies.

use postil_formats::{fragment, read_record, scan};
use postil_model::{Annotation, Bounds, Target};
use serde_json::{Value, json};
use std::{fs, path::Path};

fn describe_target(target: &Target) -> String {
    assert_eq!(target.source.as_deref(), Some("https://example.org/canvas"));
    let Some(mut selector) = target.selector.clone() else { return "whole".into() };
    selector.resolve(Some((1000.0, 500.0)));
    let mut words = vec![json!(selector)["type"].as_str().unwrap().to_owned()];
    if let Some(Bounds { min_x, min_y, max_x, max_y }) = selector.shape().map(|shape| shape.bounds()) {
        words.push(
            [min_x, min_y, max_x, max_y]
                .map(|side| ((side * 100.0).round() / 100.0 + 0.0).to_string())
                .join(","),
        );
    }
    words.extend(selector.time().map(fragment::write_time));
    words.join(" ")
}

fn describe(annotation: &Annotation) -> String {
    let bodies: String = annotation.bodies.iter().map(|body| format!(" “{}”", body.text())).collect();
    annotation.targets().map(describe_target).collect::<Vec<_>>().join("; ") + &bodies
}

#[test]
fn each_form_is_read_as_its_fixture_expects() {
    let mut checked = 0;
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures")).unwrap() {
        let path = entry.unwrap().path();
        let bytes = fs::read(&path).unwrap();
        let fixture: Value = serde_json::from_slice(&bytes).unwrap();
        scan(&bytes[..], &mut |raw| {
            assert_eq!(
                describe(&read_record(&raw, "")?.annotation),
                fixture["expected"],
                "{}",
                path.display()
            );
            checked += 1;
            Ok(())
        })
        .unwrap();
    }
    assert!(checked >= 47);
}
