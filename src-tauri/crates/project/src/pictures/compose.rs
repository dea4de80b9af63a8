//! Parts of a canvas as single pictures: thumbnails, crops and renderings.

use super::{Pictures, layers::Layer};
use crate::{network::explain_absence, output::Destination};
use postil_media::{
    Area, Picture, Size,
    draw::{View, colour_of, whiten_outside},
    encode_jpeg, encode_png,
};
use postil_model::{Rectangle, Result, Shape, failure};
use postil_store::{AnnotationKey, Canvas, CanvasKey, Revision};

const LONGEST_PREVIEW: u32 = 3000;
const THUMBNAIL_SIDE: f64 = 256.0;
/// One picture is held in memory whole, so there is a limit; `tile` has none.
const MAX_PIXELS: f64 = 400e6;
/// Without a width, a larger canvas is rendered at this many pixels.
const DEFAULT_PIXELS: f64 = 150e6;

/// A canvas with the layers that show by default.
struct CanvasLayers {
    canvas: Canvas,
    size: (f64, f64),
    layers: Vec<Layer>,
}

fn pixels(area: Rectangle, scale: f64) -> Result<Size> {
    let (width, height) = ((area.w * scale).round().max(1.0), (area.h * scale).round().max(1.0));
    if width * height > MAX_PIXELS {
        return Err(failure!(
            Unsupported,
            "compose.pixelsMoreLimit400",
            "{width} × {height} pixels is more than the limit of 400 megapixels for one picture.",
            width,
            height
        ));
    }
    Ok((width as u32, height as u32))
}

impl CanvasLayers {
    fn whole(&self) -> Rectangle {
        Rectangle::upright(0.0, 0.0, self.size.0, self.size.1)
    }

    /// Pixels to a canvas unit in the finest layer.
    fn resolution(&self) -> f64 {
        self.layers
            .iter()
            .map(|layer| f64::from(layer.image.grid().size.0) / layer.extent.w)
            .fold(f64::MIN_POSITIVE, f64::max)
    }

    /// What a crop shows, on whole pixels. A point or a line is shown with its surroundings.
    fn around(&self, shape: Option<&Shape>) -> Result<Rectangle> {
        let Some(shape) = shape else { return Ok(self.whole()) };
        let Rectangle { x, y, w, h, .. } = shape.bounds().rectangle();
        let least = if shape.is_closed() { 1.0 } else { self.size.0.max(self.size.1) / 25.0 };
        let (wider, taller, scale) = ((least - w).max(0.0), (least - h).max(0.0), self.resolution());
        let wanted = Rectangle::upright(
            (x - wider / 2.0) * scale,
            (y - taller / 2.0) * scale,
            (w + wider) * scale,
            (h + taller) * scale,
        );
        let limit = ((self.size.0 * scale).round() as u32, (self.size.1 * scale).round() as u32);
        let Rectangle { x, y, w, h, .. } = Area::covering(wanted, limit)
            .ok_or_else(|| {
                failure!(Invalid, "compose.shapeLiesOutsideCanvas", "The shape lies outside its canvas.")
            })?
            .rectangle();
        Ok(Rectangle::upright(x / scale, y / scale, w / scale, h / scale))
    }

    /// `exact` reads the originals; otherwise cached tiles will do.
    fn picture(&self, view: View, exact: bool) -> Result<Picture> {
        let mut paper = None;
        for layer in &self.layers {
            let within = |inner: Rectangle, outer: Rectangle, (width, height): Size| {
                let (sx, sy) = (f64::from(width) / outer.w, f64::from(height) / outer.h);
                Rectangle::upright(
                    (inner.x - outer.x) * sx,
                    (inner.y - outer.y) * sy,
                    inner.w * sx,
                    inner.h * sy,
                )
            };
            let size = layer.image.grid().size;
            let from = Area::covering(within(view.area, layer.extent, size), size);
            let Some((from, to)) =
                from.zip(Area::covering(within(layer.extent, view.area, view.size), view.size))
            else {
                continue;
            };
            let part = if exact {
                layer.image.region(from, to.size())
            } else {
                layer.image.preview(from, to.size())
            };
            let part = part.map_err(|failure| explain_absence(failure, &self.canvas))?.into_rgb();
            if let Some(opacity) = layer.image.opacity(from, to.size())? {
                paper.get_or_insert_with(|| Picture::white(view.size)).lay_over(&part, &opacity, to);
            } else if part.size() == view.size {
                paper = Some(part);
            } else {
                paper.get_or_insert_with(|| Picture::white(view.size)).paste(&part, to.x.into(), to.y.into());
            }
        }
        Ok(paper.unwrap_or_else(|| Picture::white(view.size)))
    }
}

/// JPEG if the name ends that way, and otherwise PNG, which keeps a mask as transparency.
fn encode_for(destination: &Destination, mut picture: Picture, mask: Option<&[u8]>) -> Result<Vec<u8>> {
    let ending = match destination {
        Destination::File(path) => path.extension().map(|ending| ending.to_string_lossy().to_lowercase()),
        Destination::StandardOutput => None,
    };
    match ending.as_deref() {
        Some("jpg" | "jpeg") => {
            mask.into_iter().for_each(|mask| whiten_outside(&mut picture, mask));
            encode_jpeg(&picture)
        }
        Some("png") | None => encode_png(picture, mask),
        Some(other) => Err(failure!(
            Unsupported,
            "compose.picturesWrittenPngJpg",
            "Pictures are written as .png or .jpg, not as .{other}.",
            other
        )),
    }
}

impl Pictures<'_> {
    fn canvas_layers(&self, key: CanvasKey) -> Result<CanvasLayers> {
        let (layers, canvas) = (self.default_layers(key)?, self.store.canvas(key)?);
        Ok(CanvasLayers { size: canvas.size.unwrap_or((1.0, 1.0)), canvas, layers })
    }

    pub fn preview(&self, canvas: CanvasKey, view: View) -> Result<Picture> {
        self.canvas_layers(canvas)?.picture(view, false)
    }

    /// The size of a canvas in the pixels of its finest layer, and a way to any part of it.
    pub fn at_full_size(
        &self,
        canvas: CanvasKey,
    ) -> Result<(Size, impl Fn(Area) -> Result<Picture> + Sync + use<>)> {
        let layered = self.canvas_layers(canvas)?;
        let (scale, (width, height)) = (layered.resolution(), layered.size);
        let part = move |part: Area| {
            let Rectangle { x, y, w, h, .. } = part.rectangle();
            layered.picture(
                View {
                    area: Rectangle::upright(x / scale, y / scale, w / scale, h / scale),
                    size: part.size(),
                },
                true,
            )
        };
        Ok((((width * scale).round() as u32, (height * scale).round() as u32), part))
    }

    /// The size of a canvas in the pixels of its finest layer.
    pub fn pixel_size(&self, canvas: CanvasKey) -> Result<Size> {
        self.at_full_size(canvas).map(|(size, _)| size)
    }

    /// A part of a canvas, from its originals if `exact`, and otherwise from its tiles.
    pub fn part(&self, canvas: CanvasKey, view: View, exact: bool) -> Result<Picture> {
        self.canvas_layers(canvas)?.picture(view, exact)
    }

    pub fn thumbnail(&self, canvas: CanvasKey) -> Result<Vec<u8>> {
        let layered = self.canvas_layers(canvas)?;
        let identity: String = layered.layers.iter().map(|layer| layer.identity.as_str()).collect();
        // All thumbnails share a cache folder, which is in constant use and so outlasts the tiles.
        let name = format!("{}.jpg", postil_media::digest::file_name_for(&identity));
        self.environment.cache.folder("thumbnails").get_or_make(&name, || {
            let size = pixels(layered.whole(), THUMBNAIL_SIDE / layered.size.0.max(layered.size.1))?;
            let from_tiles = layered.layers.iter().any(|layer| layer.image.is_slow_to_reduce());
            encode_jpeg(&layered.picture(View { area: layered.whole(), size }, !from_tiles)?)
        })
    }

    pub(super) fn cut_out(
        &self,
        head: &Revision,
        longest_side: Option<f64>,
    ) -> Result<(Picture, Option<Vec<u8>>)> {
        let layered = self.canvas_layers(head.canvases[0])?;
        let mut selector = head.model()?.target.selector;
        selector.iter_mut().for_each(|selector| selector.resolve(Some(layered.size)));
        let shape = selector
            .as_ref()
            .map(|selector| {
                selector.shape().ok_or_else(|| {
                    failure!(Invalid, "compose.annotationNoShapeCrop", "The annotation has no shape to crop.")
                })
            })
            .transpose()?;
        let area = layered.around(shape)?;
        let scale = longest_side
            .map_or(layered.resolution(), |side| (side / area.w.max(area.h)).min(layered.resolution() * 2.0));
        let view = View { area, size: pixels(area, scale)? };
        Ok((
            layered.picture(view, longest_side.is_none())?,
            shape.map(|shape| view.mask(shape)).transpose()?.flatten(),
        ))
    }

    /// A small JPEG of an annotation's region, for lists.
    pub fn crop_preview(&self, annotation: AnnotationKey, longest_side: u32) -> Result<Vec<u8>> {
        self.crop_jpeg(annotation, longest_side, false).map(|(jpeg, _)| jpeg)
    }

    /// A JPEG of a part of a canvas, at most `width` pixels wide, such as the strip of a line.
    pub fn part_preview(&self, canvas: CanvasKey, [x, y, w, h]: [f64; 4], width: u32) -> Result<Vec<u8>> {
        let layered = self.canvas_layers(canvas)?;
        let area = layered.around(Some(&Shape::Rectangle(Rectangle::upright(x, y, w, h))))?;
        let scale = (f64::from(width.min(LONGEST_PREVIEW)) / area.w)
            .min(f64::from(LONGEST_PREVIEW) / area.h)
            .min(layered.resolution() * 2.0);
        encode_jpeg(&layered.picture(View { area, size: pixels(area, scale)? }, false)?)
    }

    /// The annotated region at full resolution, masked to its shape.
    pub fn crop(&self, id: &str, destination: &Destination) -> Result<()> {
        self.crop_as(id, false, destination)
    }

    pub fn crop_as(&self, id: &str, as_shown: bool, destination: &Destination) -> Result<()> {
        let head = self.annotations.find_live(id)?;
        let ((picture, mask), shown) =
            (self.cut_out(&head, None)?, self.view_if(head.canvases[0], as_shown)?);
        let mask = mask.map(|data| shown.turned(Picture { data, channels: 1, ..picture }, 0).data);
        self.save_picture(destination, shown.turned(shown.toned(picture), u8::MAX), mask.as_deref())
    }

    /// The canvas with its annotations drawn on it.
    pub fn render(&self, canvas: CanvasKey, width: Option<u32>, destination: &Destination) -> Result<()> {
        self.render_as(canvas, width, false, destination)
    }

    pub fn render_as(
        &self,
        canvas: CanvasKey,
        width: Option<u32>,
        as_shown: bool,
        destination: &Destination,
    ) -> Result<()> {
        let (layered, shown) = (self.canvas_layers(canvas)?, self.view_if(canvas, as_shown)?);
        let scale = width
            .map_or((DEFAULT_PIXELS / (layered.size.0 * layered.size.1)).sqrt().min(1.0), |width| {
                f64::from(width) / layered.size.0
            });
        let view = View { area: layered.whole(), size: pixels(layered.whole(), scale)? };
        let mut shapes = Vec::new();
        for annotation in self.annotations.annotations(canvas, None)?.changed {
            let colour = colour_of(annotation.tags.first().map(String::as_str));
            shapes.extend(annotation.regions.into_iter().map(|region| (region.shape, colour)));
        }
        let picture = shown.toned(layered.picture(view, true)?);
        let picture = if shapes.is_empty() { picture } else { view.outline(picture, &shapes)? };
        self.save_picture(destination, shown.turned(picture, u8::MAX), None)
    }

    fn save_picture(&self, destination: &Destination, picture: Picture, mask: Option<&[u8]>) -> Result<()> {
        self.paths.refuse_to_overwrite(destination)?;
        let bytes = encode_for(destination, picture, mask)?;
        destination.write(|file| file.write_all(&bytes).map_err(|error| destination.failure(&error)))
    }
}
