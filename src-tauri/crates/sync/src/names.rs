//! The names that one page has on a server, and the scaling between their pixels and its own.

use postil_model::{Part, Rectangle, Shape, Target};
use std::collections::HashMap;

type Size = (f64, f64);

/// A canvas's IRI, and the size in which shapes on it are measured.
#[derive(Clone, Debug, PartialEq)]
pub struct Name {
    /// The IRI.
    pub iri: String,
    /// `None` if it is not known. Shapes are then not scaled.
    pub size: Option<Size>,
}

/// A local canvas and all that a server may call it.
#[derive(Clone, Debug, PartialEq)]
pub struct PageNames {
    local: Name,
    /// The first is the one under which new annotations are sent.
    on_server: Vec<Name>,
}

impl PageNames {
    /// New annotations go under the first of `on_server`, or without any under the local name.
    pub fn new(local: Name, mut on_server: Vec<Name>) -> Self {
        if !on_server.iter().any(|name| name.iri == local.iri) {
            on_server.push(local.clone());
        }
        Self { local, on_server }
    }

    /// The canvas's own IRI.
    pub fn local(&self) -> &str {
        &self.local.iri
    }

    /// The name under which new annotations are sent.
    pub fn preferred(&self) -> &str {
        &self.on_server[0].iri
    }

    /// Every IRI under which the server may have annotations on this page.
    pub fn all(&self) -> impl Iterator<Item = &str> {
        self.on_server.iter().map(|name| name.iri.as_str())
    }

    pub(crate) fn named(&self, iri: &str) -> Option<&Name> {
        self.on_server.iter().find(|name| name.iri == iri)
    }

    /// Puts a server's target on the local canvas. False, and no change, if it names another page.
    pub fn to_local(&self, target: &mut Target) -> bool {
        let Some(name) = target.source.as_deref().and_then(|iri| self.named(iri)) else { return false };
        rescale(target, name.size, self.local.size, false);
        target.source = Some(self.local.iri.clone());
        true
    }

    /// Puts a local target under one of the names. One that this page does not know is not scaled.
    pub fn to_server(&self, target: &mut Target, iri: &str) {
        rescale(target, self.local.size, self.named(iri).and_then(|name| name.size), true);
        target.source = Some(iri.to_owned());
    }
}

/// The pages that sync with a remote.
#[derive(Debug, Default)]
pub struct PageDirectory {
    by_local_name: HashMap<String, PageNames>,
    /// Each name on the server, and the local name of its page.
    local_names: HashMap<String, String>,
}

impl PageDirectory {
    /// Where two pages have a name in common, as a master and its manifest's own page do, what is
    /// new under that name goes to the page that was added last.
    pub fn add(&mut self, page: PageNames) {
        self.local_names.extend(page.all().map(|name| (name.to_owned(), page.local().to_owned())));
        self.by_local_name.insert(page.local().to_owned(), page);
    }

    /// The page with this IRI in the project.
    pub fn local(&self, iri: &str) -> Option<&PageNames> {
        self.by_local_name.get(iri)
    }

    /// The page for what the server files under this name.
    pub fn named(&self, name: &str) -> Option<&PageNames> {
        self.local(self.local_names.get(name)?)
    }

    /// Every name under which the server may have annotations for these pages.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.local_names.keys().map(String::as_str)
    }
}

/// With `snap`, a rectangle ends up on whole pixels, as media fragments want.
fn rescale(target: &mut Target, from: Option<Size>, to: Option<Size>, snap: bool) {
    let (Some(selector), Some(from), Some(to)) = (&mut target.selector, from, to) else { return };
    if from == to {
        return;
    }
    selector.resolve(Some(from));
    if let Part::Shape(shape) = &mut selector.part {
        *shape = match shape.rescaled(from, to) {
            Shape::Rectangle(Rectangle { x, y, w, h, rot: 0.0 }) if snap => {
                let (w, h) = ((x + w).round() - x.round(), (y + h).round() - y.round());
                Shape::Rectangle(Rectangle::upright(x.round(), y.round(), w.max(1.0), h.max(1.0)))
            }
            other => other,
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use postil_model::Polygon;
    use proptest::{
        prelude::*,
        test_runner::{Config, RngSeed},
    };

    fn size() -> impl Strategy<Value = Size> {
        (50_u32..40_000, 50_u32..40_000).prop_map(|(width, height)| (width.into(), height.into()))
    }

    fn page(local: Size, there: Size) -> PageNames {
        let name = |iri: &str, size| Name { iri: iri.into(), size: Some(size) };
        PageNames::new(name("master", local), vec![name("canvas", there)])
    }

    fn on(source: &str, shape: Shape) -> Target {
        Target { source: Some(source.into()), selector: Some(shape.into()), ..Target::default() }
    }

    proptest! {
        #![proptest_config(Config { rng_seed: RngSeed::Fixed(13), failure_persistence: None, ..Config::default() })]

        #[test]
        fn a_servers_rectangle_comes_back_exactly(local in size(), there in size(), [x, y, w, h] in any::<[u8; 4]>()) {
            let rectangle = Rectangle::upright(x.into(), y.into(), f64::from(w) + 1.0, f64::from(h) + 1.0);
            let (page, given) = (page(local, there), on("canvas", Shape::Rectangle(rectangle)));
            let mut target = given.clone();
            prop_assert!(page.to_local(&mut target));
            prop_assert_eq!(target.source.as_deref(), Some("master"));
            page.to_server(&mut target, "canvas");
            prop_assert_eq!(target, given);
        }

        #[test]
        fn a_local_polygon_comes_back_under_each_name(local in size(), there in size(), points in prop::array::uniform3([0.0..4e4, 0.0..4e4])) {
            let page = page(local, there);
            for name in page.all() {
                let mut target = on("master", Shape::Polygon(Polygon { points: points.to_vec() }));
                page.to_server(&mut target, name);
                prop_assert_eq!(target.source.as_deref(), Some(name));
                prop_assert!(page.to_local(&mut target));
                let back = target.shape().unwrap().flattened().concat();
                prop_assert!(back.as_flattened().iter().zip(points.as_flattened()).all(|(a, b)| (a - b).abs() < 1e-6));
            }
        }
    }

    #[test]
    fn another_pages_target_is_left_alone() {
        let given = on("elsewhere", Shape::Point { x: 1.0, y: 2.0 });
        let mut target = given.clone();
        assert!(!page((400.0, 400.0), (100.0, 100.0)).to_local(&mut target));
        assert_eq!(target, given);
    }
}
