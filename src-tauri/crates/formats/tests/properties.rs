//! Seeded property tests: what is written reads back the same.

use postil_formats::{CanvasFacts, encode, fragment, read_record, scan, svg};
use postil_model::*;
use proptest::{
    collection::vec,
    option,
    prelude::*,
    test_runner::{Config, RngSeed},
};

fn point() -> impl Strategy<Value = Point> {
    (-1e6..1e6, prop_oneof![-1e6..1e6, (0..9_u8).prop_map(f64::from)]).prop_map(Point::from)
}

fn ring() -> impl Strategy<Value = Polygon> {
    vec(point(), 3..8).prop_map(|points| Polygon { points })
}

fn simple_shape() -> impl Strategy<Value = Shape> {
    let vertex = (point(), option::of(point()), option::of(point()), any::<bool>()).prop_map(
        |(point, in_handle, out_handle, curve)| Vertex {
            kind: if curve { VertexKind::Curve } else { VertexKind::Corner },
            point,
            in_handle,
            out_handle,
        },
    );
    prop_oneof![
        (point(), 0.1..1e4, 0.1..1e4, prop_oneof![Just(0.0), -3.0..3.0])
            .prop_map(|([x, y], w, h, rot)| Shape::Rectangle(Rectangle { x, y, w, h, rot })),
        ring().prop_map(Shape::Polygon),
        (point(), 0.1..1e4, 0.1..1e4).prop_map(|([cx, cy], rx, ry)| Shape::Ellipse(Ellipse {
            cx,
            cy,
            rx,
            ry
        })),
        [point(), point()].prop_map(|points| Shape::Line(Line { points })),
        (vec(vertex, 2..6), any::<bool>())
            .prop_map(|(points, closed)| Shape::Polyline(Polyline { points, closed })),
        vec(vec(ring(), 1..3).prop_map(|rings| RingedPolygon { rings }), 1..3)
            .prop_map(|polygons| Shape::Multipolygon(MultiPolygon { polygons })),
        point().prop_map(|[x, y]| Shape::Point { x, y }),
    ]
}

fn range() -> impl Strategy<Value = TimeRange> {
    (0.0..1e5, option::of(0.0..1e3)).prop_map(|(start, length): (f64, Option<f64>)| TimeRange {
        start,
        end: length.map(|length| start + length),
    })
}

fn selector() -> impl Strategy<Value = Selector> {
    let shape = prop_oneof![4 => simple_shape(), 1 => vec(simple_shape(), 2..4).prop_map(|shapes| Shape::Group { shapes })];
    let span = || option::of((1..50_u32, 50..99_u32));
    prop_oneof![
        6 => (shape, option::of(range())).prop_map(|(shape, during)| Selector { during, ..shape.into() }),
        1 => range().prop_map(|range| Part::Time(range).into()),
        1 => (-180.0..180.0, -90.0..90.0).prop_map(|(x, y)| Part::Place(Place { wkt: format!("POINT({x} {y})") }).into()),
        1 => (".+", option::of(".*"), option::of((0..99_u64, 99..999_u64))).prop_map(|(exact, prefix, position)| {
            Part::Passage(Passage { exact: Some(exact), prefix, position, ..Passage::default() }.into()).into()
        }),
        1 => (".+", span(), span()).prop_map(|(sheet, rows, columns)| Part::Cells(Cells { sheet: Some(sheet), rows, columns }).into()),
    ]
}

fn annotation() -> impl Strategy<Value = Annotation> {
    let body = prop_oneof![
        ".*".prop_map(|text| NewBody::new(purpose::COMMENTING, &text)),
        ".*".prop_map(|text| NewBody::new(purpose::TRANSCRIBING, &text)),
        "\\w.*".prop_map(|text| NewBody::new(purpose::TAGGING, &text)),
        "https://example\\.org/[a-z]*".prop_map(|text| NewBody::new(purpose::LINKING, &text)),
    ];
    (option::of(selector()), vec(body, 0..4), option::of("\\w.*")).prop_map(|(selector, bodies, name)| {
        let stamp = Stamp {
            user: name.map(|name| User { id: None, name: Some(name) }),
            time: "2026-01-02T03:04:05.678Z".into(),
        };
        let mut annotation = Annotation::create(selector, bodies, &stamp).unwrap();
        annotation.target.source = Some("https://example.org/canvas".into());
        // A W3C body with a purpose cannot have an id, so ids come back as a reader gives them.
        annotation.bodies.iter_mut().for_each(|body| body.id.clear());
        annotation.name_bodies();
        annotation
    })
}

fn read_all(bytes: &[u8]) -> Vec<Record> {
    let mut records = Vec::new();
    let _ = scan(bytes, &mut |raw| {
        records.extend(read_record(&raw, ""));
        Ok(())
    });
    records
}

fn through(record: Record, format: Format) -> Record {
    read_all(encode(record, format, &CanvasFacts::default()).unwrap().items[0].as_bytes()).remove(0)
}

fn content(annotation: &Annotation) -> (Option<&Selector>, Vec<&str>) {
    let mut texts: Vec<&str> = annotation.bodies.iter().map(Body::text).collect();
    texts.sort_unstable();
    (annotation.target.selector.as_ref(), texts)
}

proptest! {
    #![proptest_config(Config { cases: 400, rng_seed: RngSeed::Fixed(1782), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_annotation_survives_w3c_and_annotorious(annotation in annotation()) {
        for format in [Format::W3c, Format::Annotorious] {
            let record = Record { annotation: annotation.clone(), original: None };
            prop_assert_eq!(&through(record, format).annotation, &annotation);
        }
    }

    #[test]
    fn any_edit_patched_into_a_record_reads_back(before in annotation(), after in annotation()) {
        for format in [Format::W3c, Format::Annotorious] {
            let imported = through(Record { annotation: before.clone(), original: None }, format);
            let patched = through(imported.edited(Annotation { id: before.id.clone(), ..after.clone() }), format);
            prop_assert_eq!(content(&patched.annotation), content(&after));
        }
    }

    #[test]
    fn fragments_never_panic(text in "(xywh=|t=|npt:|percent:|cell=|page=|[-0-9.,:&#%e]|inf|NaN|é){0,14}") {
        let shape = fragment::parse(&text).and_then(|found| found.selector?.shape().cloned());
        prop_assert!(shape.is_none_or(|shape| shape.is_drawable()));
    }

    #[test]
    fn svg_never_panics(data in "([MmLlHVCcSQTAaZz ,]|-?[0-9]{1,3} |1e99 |0 ){0,40}", transform in "(scale|rotate|skewX)\\((0|1e300|-2|90)\\)", junk in "[<>/\"= a-z]{0,12}") {
        for text in [format!(r#"<svg viewBox="0 0 9 9"><path d="M{data}" transform="{transform}"/></svg>"#), format!("<svg>{junk}</svg>")] {
            let shape = svg::read(&text).ok().and_then(|selector| selector.shape().cloned());
            prop_assert!(shape.is_none_or(|shape| shape.bounds().max_x.is_finite()));
        }
    }

    #[test]
    fn scanning_any_json_like_text_ends(text in r#"([\[\]{}",:\n\\ 1é]|"items":|"target":|"@context":){0,30}"#) {
        prop_assert!(read_all(text.as_bytes()).len() <= text.len());
    }
}
