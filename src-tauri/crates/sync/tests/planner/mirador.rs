//! What is sent to Heratio must be listed by its Mirador, and come whole through a save in its editor.

use crate::facts::{CANVAS, ID, body, note, on, reply};
use postil_formats::{mirador, svg};
use postil_model::{Annotation, Body, Shape};
use postil_sync::{
    Dialect::Heratio,
    plan::same_work,
    planner::Cause::{Creation, Edit},
};
use serde_json::{Value, json};

const SHAPES: [&str; 7] = [
    r#"<rect x="10" y="20" width="30" height="40"/>"#,
    r#"<rect x="100" y="100" width="80" height="40" transform="rotate(30 140 120)"/>"#,
    r#"<polygon points="10,10 200.25,30 90,180.5"/>"#,
    r#"<ellipse cx="300" cy="200" rx="50" ry="20"/>"#,
    r#"<line x1="5" y1="6" x2="70" y2="80"/>"#,
    r#"<path d="M 10 10 C 20 40 50 40 60 10 L 90 30"/>"#,
    r#"<path d="M0 0H90V90H0Z M20 20H40V40H20Z"/>"#,
];

fn all_shapes() -> impl Iterator<Item = Shape> {
    let read = SHAPES.into_iter().map(|text| svg::read(text).unwrap().shape().unwrap().clone());
    read.chain([Shape::Point { x: 40.0, y: 50.0 }])
}

/// With a note in Markdown, a transcription, a term and a link, none of which the editor knows.
fn rich(shape: Shape) -> Annotation {
    let bodies = vec![
        Body { format: Some("text/markdown".into()), ..body("commenting", "**wax** <illegible>\nseal") },
        body("transcribing", "Sigillum"),
        Body { source: Some("https://terms/seal".into()), ..body("tagging", "seal") },
        Body { value: None, source: Some("https://catalogue/1".into()), ..body("linking", "") },
    ];
    let mut annotation = Annotation { bodies, ..note("", 0.0) };
    annotation.target.selector = Some(shape.into());
    annotation
}

/// Rebuilds the bodies from its note and tags and the target from its drawing, dragged by `dx`.
fn save_in_editor(record: &mut Value, dx: f64) {
    let bodies = record["body"].as_array().unwrap().clone();
    let tag = |tag: &Value| json!({"id": tag["value"], "type": "TextualBody", "purpose": "tagging", "value": tag["value"]});
    let tags = bodies.iter().filter(|body| body["purpose"] == "tagging").map(tag);
    record["body"] =
        bodies.iter().find(|body| body["purpose"] == "describing").cloned().into_iter().chain(tags).collect();
    let mut state: Value =
        serde_json::from_str(record["maeData"]["target"]["drawingState"].as_str().unwrap()).unwrap();
    for shape in state["shapes"].as_array_mut().unwrap() {
        shape["x"] = json!(shape["x"].as_f64().unwrap() + dx);
    }
    record["maeData"]["target"] = json!({"drawingState": state.to_string()});
    let rendered = mirador::drawing(record).unwrap().flattened();
    let path = |run: &Vec<[f64; 2]>| {
        format!(
            "<path d='M {}'/>",
            run.iter().map(|[x, y]| format!("{x} {y}")).collect::<Vec<_>>().join(" L ")
        )
    };
    let svg = format!("<svg>{}</svg>", rendered.iter().map(path).collect::<String>());
    record["target"] = json!({"source": CANVAS, "selector": [{"type": "SvgSelector", "value": svg}, {"type": "FragmentSelector", "value": format!("{CANVAS}#")}]});
    record["maeData"]["target"]["svg"] = json!(svg);
}

fn read(record: &Value) -> Annotation {
    let mut annotation = Heratio.read(record, ID).unwrap();
    annotation.target.source = None;
    annotation
}

#[test]
fn every_kind_of_annotation_has_a_motivation_that_is_listed() {
    let bare = Annotation { bodies: Vec::new(), ..note("", 1.0) };
    let transcribed = Annotation {
        bodies: vec![body("transcribing", "words")],
        motivations: vec!["supplementing".into()],
        ..note("", 1.0)
    };
    for annotation in [bare, transcribed, reply("yes", "urn:parent")] {
        let sent = on(Heratio)
            .saved(Creation, annotation)
            .refers_to("urn:parent", Some("https://site/9"))
            .sent_record();
        assert!(sent["motivation"].to_string().contains("commenting"), "{sent}");
    }
}

#[test]
fn a_save_in_the_editor_loses_no_body_and_alters_no_shape() {
    for shape in all_shapes() {
        let mut record = on(Heratio).saved(Creation, rich(shape.clone())).sent_record();
        assert!(same_work(&read(&record), &rich(shape.clone())), "{record}");
        save_in_editor(&mut record, 0.0);
        assert_eq!(record["body"][0]["value"], "<p><strong>wax</strong> &lt;illegible&gt;<br>\nseal</p>");
        assert!(same_work(&read(&record), &rich(shape)), "{record}");
    }
}

#[test]
fn a_shape_that_is_dragged_in_the_editor_keeps_its_kind() {
    for shape in all_shapes() {
        let mut record = on(Heratio).saved(Creation, rich(shape.clone())).sent_record();
        save_in_editor(&mut record, 16.0);
        let moved = read(&record).target.shape().unwrap().clone();
        assert_eq!(std::mem::discriminant(&moved), std::mem::discriminant(&shape));
        assert!((moved.bounds().min_x - shape.bounds().min_x - 16.0).abs() < 1e-6, "{moved:?}");
    }
}

#[test]
fn an_edit_in_postil_outlasts_the_editors_next_save() {
    for shape in all_shapes() {
        let mut edited = rich(shape);
        edited.bodies[0].value = Some("corrected".into());
        edited.bodies.push(Body { id: "new".into(), ..body("tagging", "new") });
        let saved_there = on(Heratio)
            .saved(Creation, rich(Shape::Point { x: 1.0, y: 1.0 }))
            .sent()
            .edited_there(|json| save_in_editor(json, 0.0));
        let mut record = saved_there.saved(Edit, edited.clone()).sent_record();
        assert_eq!(record["maeData"]["textBody"]["value"], "<p>corrected</p>");
        assert_eq!(record["maeData"]["tags"][1]["label"], "new");
        save_in_editor(&mut record, 0.0);
        edited.bodies[0].value = Some("<p>corrected</p>".into());
        assert!(same_work(&read(&record), &edited), "{record}");
    }
}
