//! An SVG file as a picture. Only what it holds is drawn: no other file is read for it.

use super::{Access, Level, Raster, Rows};
use crate::{Area, Picture, Size, guard::damaged, original::Original};
use postil_model::{Failure, Result, failure, phrase};
use resvg::{
    tiny_skia::{Color, Pixmap, Transform},
    usvg::{FontdbResolver, ImageHrefResolver, Options, Resolvers, Tree},
};
use std::{
    path::Path,
    sync::{
        Arc, LazyLock,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
};

const MAX_BYTES: u64 = 128 << 20;
const MAX_DEPTH: u32 = 256;

static FONTS: LazyLock<FontdbResolver> = LazyLock::new(FontdbResolver::system);

pub struct Svg {
    tree: Tree,
    size: Size,
    links_pictures: bool,
}

impl Svg {
    pub fn open(path: &Path) -> Result<Self> {
        if Original::open(path)?.length > MAX_BYTES {
            return Err(failure!(Unsupported, "svg.svgLarger128Mb", "The SVG is larger than 128 MB."));
        }
        let bytes = std::fs::read(path).map_err(|error| Failure::reading(path, &error))?;
        let text = postil_formats::encoding::decode(&bytes);
        refuse_harmful(&text)?;
        let links_pictures = Arc::new(AtomicBool::new(false));
        let linked = links_pictures.clone();
        let image_href = ImageHrefResolver {
            resolve_string: Box::new(move |_, _, _| {
                linked.store(true, Relaxed);
                None
            }),
            ..ImageHrefResolver::default()
        };
        let mut resolvers = Resolvers { image_href, ..Resolvers::default() };
        if text.contains("text") {
            resolvers.font = &*FONTS;
        }
        let options = Options { max_depth: MAX_DEPTH, ..Options::default() };
        let tree =
            Tree::from_str(text.trim_start_matches('\u{feff}'), &options, &resolvers).map_err(damaged)?;
        let size = (tree.size().width().ceil() as u64, tree.size().height().ceil() as u64);
        let size = super::check_size(size, super::MAX_WHOLE_PIXELS)?;
        Ok(Self { size, tree, links_pictures: links_pictures.load(Relaxed) })
    }
}

/// Drawing programs name their namespaces with short entities. Any other kind can be a bomb.
fn refuse_harmful(svg: &str) -> Result<()> {
    let mut entities = svg.split("<!ENTITY").skip(1).map(|rest| rest.split('>').next().unwrap_or_default());
    if entities
        .any(|entity| entity.len() > 256 || entity.contains(['&', '<', '%']) || entity.contains("SYSTEM"))
    {
        return Err(failure!(
            Unsupported,
            "svg.svgDeclaresEntitiesPostil",
            "The SVG declares entities that Postil does not expand."
        ));
    }
    let depths =
        svg.split('<').skip(1).filter_map(|rest| rest.split('>').next()).scan(0_u32, |depth, tag| {
            let opens = !tag.starts_with(['!', '?', '/']) && !tag.ends_with('/');
            *depth = (*depth + u32::from(opens)).saturating_sub(tag.starts_with('/').into());
            Some(*depth)
        });
    if depths.max() > Some(MAX_DEPTH) {
        return Err(failure!(
            Unsupported,
            "svg.svgNestedMoreDeep",
            "The SVG is nested more than {limit} deep.",
            limit = MAX_DEPTH
        ));
    }
    Ok(())
}

/// From RGBA that has been drawn on an opaque ground.
pub fn opaque((width, height): Size, rgba: &[u8]) -> Picture {
    let mut picture = Picture::black((width, height), 3);
    picture
        .data
        .chunks_exact_mut(3)
        .zip(rgba.chunks_exact(4))
        .for_each(|(to, from)| to.copy_from_slice(&from[..3]));
    picture
}

impl Raster for Svg {
    fn size(&self) -> Size {
        self.size
    }

    fn remarks(&self) -> Vec<String> {
        let remark = phrase!(
            "svg.linkedPictures",
            "It links to pictures in other files, which are not read. Embed them in the SVG, or add them by themselves."
        );
        self.links_pictures.then(|| remark.to_owned()).into_iter().collect()
    }

    fn access(&self) -> Access {
        Access::ByRows
    }

    fn level(&self, shrink: f64) -> Level {
        super::halved_level(self.size, shrink, 16)
    }

    fn rows(&self, level: Level, area: Area) -> Result<Rows<'_>> {
        Ok(super::in_slabs(area, move |slab| {
            let mut pixmap = Pixmap::new(slab.width, slab.height)
                .ok_or_else(|| damaged(phrase!("svg.noSize", "it has no size")))?;
            pixmap.fill(Color::WHITE);
            let scale = (level.size.0 as f32 / self.size.0 as f32, level.size.1 as f32 / self.size.1 as f32);
            let transform =
                Transform::from_scale(scale.0, scale.1).post_translate(-(slab.x as f32), -(slab.y as f32));
            resvg::render(&self.tree, transform, &mut pixmap.as_mut());
            Ok(opaque(slab.size(), pixmap.data()))
        }))
    }
}
