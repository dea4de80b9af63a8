//! An SVG file as a picture. Only what it holds is drawn: no other file is read for it.

use super::{Access, Level, Raster, Rows};
use crate::{Area, Picture, Size, guard::damaged};
use postil_model::{Failure, Result, failure, phrase};
use resvg::{
    tiny_skia::{Color, Pixmap, Transform},
    usvg::{FontdbResolver, ImageHrefResolver, Options, Resolvers, Tree},
};
use std::{path::Path, sync::LazyLock};

const MAX_BYTES: u64 = 128 << 20;
const MAX_DEPTH: u32 = 256;

static FONTS: LazyLock<FontdbResolver> = LazyLock::new(FontdbResolver::system);

pub struct Svg {
    tree: Tree,
    size: Size,
}

impl Svg {
    pub fn open(path: &Path) -> Result<Self> {
        if super::open_file(path)?.1 > MAX_BYTES {
            return Err(failure!(Unsupported, "svg.svgLarger128Mb", "The SVG is larger than 128 MB."));
        }
        let bytes = std::fs::read(path).map_err(|error| Failure::reading(path, &error))?;
        let text = String::from_utf8_lossy(&bytes);
        refuse_harmful(&text)?;
        let image_href =
            ImageHrefResolver { resolve_string: Box::new(|_, _, _| None), ..ImageHrefResolver::default() };
        let mut resolvers = Resolvers { image_href, ..Resolvers::default() };
        if text.contains("text") {
            resolvers.font = &*FONTS;
        }
        let options = Options { max_depth: MAX_DEPTH, ..Options::default() };
        let tree =
            Tree::from_str(text.trim_start_matches('\u{feff}'), &options, &resolvers).map_err(damaged)?;
        let size = (tree.size().width().ceil() as u64, tree.size().height().ceil() as u64);
        Ok(Self { size: super::check_size(size, super::MAX_WHOLE_PIXELS)?, tree })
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
