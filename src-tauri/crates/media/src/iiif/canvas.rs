//! A manifest's canvas, and what is painted on it.

use super::{
    CanvasProperties, Properties, document::Reading, id, kind, language, list, measure, resolved, size,
};
use postil_formats::{fragment, w3c::read_target};
use postil_model::{Rectangle, Selector, Shape, TimeRange};
use serde::{Deserialize, Serialize};
use serde_json::Value;

/// One canvas of a manifest.
#[derive(Clone, Debug, PartialEq)]
pub struct Canvas {
    /// Its IRI.
    pub id: String,
    /// Its label, in the reader's language.
    pub label: String,
    /// Its width and height.
    pub size: Option<(f64, f64)>,
    /// Its length in seconds.
    pub duration: Option<f64>,
    /// What is painted on it.
    pub content: Content,
    /// Annotation pages or lists, each embedded or only an address.
    pub annotation_pages: Vec<Value>,
}

/// This is stored in projects, so a field may be added but never renamed.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Content {
    /// From the bottom up.
    pub images: Vec<Painting>,
    /// The sound and film that play on it.
    pub recordings: Vec<Recording>,
    /// The types of whatever else is painted on it, which Postil cannot show.
    pub others: Vec<String>,
}

/// One image on a canvas.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Painting {
    /// The image as one file. A fragment says which part of it is painted.
    pub url: Option<String>,
    /// Its Image API service.
    pub service: Option<String>,
    /// The service's description, where it came from a file and need not be fetched.
    pub info: Option<Value>,
    /// Its size in pixels, as the manifest gives it.
    pub size: Option<(f64, f64)>,
    /// Where on the canvas it lies, if not all over it.
    pub area: Option<Rectangle>,
    /// Its name among alternatives.
    pub label: Option<String>,
    /// Images with the same number are alternatives.
    pub choice: Option<u32>,
}

/// One file of sound or film on a canvas.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Recording {
    /// Its address. A fragment says which part of it is played.
    pub url: String,
    /// Whether it has pictures.
    pub is_video: bool,
    /// Its media type.
    pub format: Option<String>,
    /// When on the canvas it starts, in seconds.
    pub start: f64,
}

impl Painting {
    /// The part of an image of this size that is painted, if it is not all of it.
    pub fn segment(&self, (width, height): crate::Size) -> Option<Rectangle> {
        rectangle(fragment::split(self.url.as_deref()?).1.selector?, Some((width.into(), height.into())))
    }

    /// The address of the whole image as one file.
    pub fn file_url(&self) -> Option<&str> {
        self.url.as_deref().map(|url| fragment::split(url).0)
    }
}

impl Recording {
    /// The part of its file that is played, if it is not all of it.
    pub fn clip(&self) -> Option<TimeRange> {
        fragment::split(&self.url).1.selector?.time()
    }

    /// The address of its whole file.
    pub fn file_url(&self) -> &str {
        fragment::split(&self.url).0
    }
}

fn selector_of(resource: &Value) -> Option<Selector> {
    read_target(resource).ok()?.selector
}

/// The box of a selector's shape on something of `size`.
fn rectangle(mut selector: Selector, size: Option<(f64, f64)>) -> Option<Rectangle> {
    selector.resolve(size);
    let area = selector.shape().filter(|_| selector.space.is_none())?.bounds().rectangle();
    (area.w > 0.0 && area.h > 0.0).then_some(area)
}

/// Gathers what is painted on one canvas.
struct Painter<'a> {
    content: Content,
    properties: CanvasProperties,
    size: Option<(f64, f64)>,
    reading: Reading<'a>,
}

impl Canvas {
    pub(super) fn read(
        value: &Value,
        fallback_id: String,
        number: usize,
        reading: Reading,
    ) -> (Self, CanvasProperties) {
        let properties =
            CanvasProperties { own: Properties::read(value, &Value::Null), ..CanvasProperties::default() };
        let mut painter = Painter { content: Content::default(), properties, size: size(value), reading };
        let pages = list(&value["items"]).iter().chain(list(&value["content"]));
        let paintings = pages.flat_map(|page| list(&page["items"])).chain(list(&value["images"]));
        for (index, painting) in (0..).zip(paintings) {
            let place =
                list(&painting["on"]).iter().chain(list(&painting["target"])).next().and_then(selector_of);
            for body in list(&painting["body"]).iter().chain(list(&painting["resource"])) {
                let options = ["default", "item", "items"].iter().flat_map(|key| list(&body[key]));
                if kind(body) == "Choice" {
                    options.for_each(|option| painter.add(option, place.as_ref(), Some(index)));
                } else {
                    painter.add(body, place.as_ref(), None);
                }
            }
        }
        let Painter { mut content, properties, .. } = painter;
        if !matches!(kind(value), "Canvas" | "Timeline" | "") && content.others.is_empty() {
            content.others.push(kind(value).to_owned());
        }
        let canvas = Self {
            id: id(value).map_or(fallback_id, str::to_owned),
            label: language::text(&value["label"], reading.locale).unwrap_or_else(|| number.to_string()),
            size: size(value).or_else(|| content.images.iter().find_map(|image| image.size)),
            duration: measure(&value["duration"]),
            annotation_pages: list(&value["annotations"])
                .iter()
                .chain(list(&value["otherContent"]))
                .cloned()
                .collect(),
            content,
        };
        (canvas, properties)
    }
}

impl Painter<'_> {
    /// `place` is the part of the canvas that `body` is painted on.
    fn add(&mut self, body: &Value, place: Option<&Selector>, choice: Option<u32>) {
        let resource =
            [&body["source"], &body["full"]].into_iter().find(|inner| !inner.is_null()).unwrap_or(body);
        let (format, address) = (resource["format"].as_str(), self.reading.address);
        let service = image_service(resource)
            .or_else(|| image_service(body))
            .map(|service| resolved(&service, address));
        let url = id(resource).map(|url| resolved(fragment::split(url).0, address));
        match (kind(resource), url) {
            (_, Some(nothing)) if nothing == "rdf:nil" => {}
            (name @ ("Sound" | "Audio" | "Video" | "MovingImage"), Some(url)) => {
                let during = place.and_then(Selector::time);
                let clip = clip(
                    selector_of(body).and_then(|part| part.time()),
                    during,
                    measure(&resource["duration"]),
                );
                self.content.recordings.push(Recording {
                    url: clip.map_or(url.clone(), |clip| format!("{url}#{}", fragment::write_time(clip))),
                    is_video: matches!(name, "Video" | "MovingImage"),
                    format: format.map(str::to_owned),
                    start: during.map_or(0.0, |during| during.start),
                });
                self.properties.recordings.push(Properties::read(resource, body));
            }
            (name, url) if matches!(name, "Image" | "") && url.is_some() || service.is_some() => {
                // A service's tiles are JPEG, which would hide what a transparent picture lies over.
                let is_over =
                    self.content.images.iter().any(|under| choice.is_none() || under.choice != choice);
                let is_png = url.as_ref().is_some_and(|url| url.to_lowercase().ends_with(".png"));
                let whole = Painting {
                    url,
                    service: service.filter(|_| !(is_over && is_png)),
                    info: None,
                    size: size(resource),
                    area: place.and_then(|place| rectangle(place.clone(), self.size)),
                    label: language::text(&body["label"], self.reading.locale),
                    choice,
                };
                self.content.images.push(part_of(whole, body));
                self.properties.images.push(Properties::read(resource, body));
            }
            (name, _) => self.content.others.push(format.unwrap_or(name).to_owned()),
        }
    }
}

/// A file stops playing where its part ends, or where its time on the canvas does.
fn clip(part: Option<TimeRange>, during: Option<TimeRange>, duration: Option<f64>) -> Option<TimeRange> {
    let start = part.map_or(0.0, |part| part.start);
    let out_of_time = during.and_then(|during| Some(start + during.end? - during.start));
    let ends = [part.and_then(|part| part.end), out_of_time].into_iter().flatten();
    let end =
        ends.reduce(f64::min).filter(|end| *end > start && duration.is_none_or(|whole| *end < whole - 0.001));
    (start > 0.0 || end.is_some()).then_some(TimeRange { start, end })
}

/// Resources also carry services for sign-in and for physical size.
fn image_service(resource: &Value) -> Option<String> {
    let is_image = |service: &&Value| {
        let claims = format!("{} {} {}", kind(service), service["profile"], service["@context"]);
        let is_bare =
            service["profile"].is_null() && service["@context"].is_null() && kind(service).is_empty();
        is_bare || ["ImageService", "/image/", "image-api", "level"].iter().any(|sign| claims.contains(sign))
    };
    let address = list(&resource["service"]).iter().filter(is_image).find_map(id)?;
    Some(address.trim_end_matches("/info.json").trim_end_matches('/').to_owned())
}

/// An Image API selector is asked of its service as one file. Any other part is cut out here.
fn part_of(whole: Painting, body: &Value) -> Painting {
    let selector = list(&body["selector"]).iter().find(|selector| kind(selector) == "ImageApiSelector");
    if let Some((service, selector)) = whole.service.as_ref().zip(selector) {
        let part = |key: &str, default: &str| match &selector[key] {
            Value::String(text) => text.clone(),
            Value::Number(number) => number.to_string(),
            _ => default.to_owned(),
        };
        let (region, size, rotation) = (part("region", "full"), part("size", "max"), part("rotation", "0"));
        let url = format!(
            "{service}/{region}/{size}/{rotation}/{}.{}",
            part("quality", "default"),
            part("format", "jpg")
        );
        return Painting { url: Some(url), service: None, size: None, ..whole };
    }
    let boxed = |part: Selector| {
        let area = Shape::Rectangle(part.shape()?.bounds().rectangle());
        fragment::write(&Selector { space: part.space, ..area.into() })
    };
    match selector_of(body).and_then(boxed).zip(whole.url.as_ref().or(whole.service.as_ref())) {
        Some((part, url)) => Painting { url: Some(format!("{url}#{part}")), ..whole },
        None => whole,
    }
}
