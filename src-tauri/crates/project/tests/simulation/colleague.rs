//! A colleague who opens a record in the server's own editor, and saves it.

use serde_json::{Value, json};

/// Saves as mirador-annotation-editor does: the bodies from its one note and its tags, and the target
/// from its drawing. With `as_string`, a rectangle becomes `CANVAS#xywh=…`, which search cannot find.
pub fn save_in_mirador(record: &mut Value, note: Option<&str>, x: Option<f64>, as_string: bool) {
    let canvas = crate::server::filed_under(record).split('#').next().unwrap().to_owned();
    let bodies = record["body"].as_array().unwrap().clone();
    let mut text = bodies.iter().find(|body| body["purpose"] == "describing").cloned();
    if let Some(text) = &mut text {
        let words = note.or(text["value"].as_str()).unwrap_or_default().to_owned();
        let is_html = words.starts_with('<') || words.is_empty();
        text["value"] =
            json!(if is_html { words } else { format!("<p>{}</p>", words.replace(' ', "&nbsp;")) });
    }
    let tags = bodies.iter().filter(|body| body["purpose"] == "tagging");
    let tags = tags.map(
        |tag| json!({"id": tag["value"], "type": "TextualBody", "purpose": "tagging", "value": tag["value"]}),
    );
    record["body"] = text.into_iter().chain(tags).collect();

    let mut state: Value =
        serde_json::from_str(record["maeData"]["target"]["drawingState"].as_str().unwrap()).unwrap();
    let shape = &mut state["shapes"][0];
    shape["x"] = x.map_or(shape["x"].clone(), Value::from);
    let [x, y, w, h] = ["x", "y", "width", "height"].map(|key| shape[key].as_f64().unwrap());
    let svg =
        format!("<svg><path d='M {x} {y} L {0} {y} L {0} {1} L {x} {1} L {x} {y} Z'/></svg>", x + w, y + h);
    record["target"] = match as_string {
        true => json!(format!("{canvas}#xywh={x},{y},{w},{h}")),
        false => {
            json!({"source": canvas, "selector": [{"type": "SvgSelector", "value": svg}, {"type": "FragmentSelector", "value": format!("{canvas}#")}]})
        }
    };
    record["maeData"]["target"] = json!({"drawingState": state.to_string(), "svg": svg});
    record["lastSavedDate"] = json!("1/1/26, 9:00 AM");
}
