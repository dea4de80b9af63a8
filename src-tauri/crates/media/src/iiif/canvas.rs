//! A manifest's canvas, and what is painted on it.

use super::{id, kind, language, list, measure, size};
use postil_model::Rectangle;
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
    /// The image as one file.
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
    /// Its address.
    pub url: String,
    /// Whether it has pictures.
    pub is_video: bool,
    /// Its media type.
    pub format: Option<String>,
    /// When on the canvas it starts, in seconds.
    pub start: f64,
}

impl Canvas {
    pub(super) fn read(value: &Value, fallback_id: String, number: usize, locale: &str) -> Self {
        let mut content = Content::default();
        let pages = list(&value["items"]).iter().chain(list(&value["content"]));
        let paintings = pages.flat_map(|page| list(&page["items"])).chain(list(&value["images"]));
        for (index, painting) in (0..).zip(paintings) {
            let target = if painting["on"].is_null() { &painting["target"] } else { &painting["on"] };
            for body in list(&painting["body"]).iter().chain(list(&painting["resource"])) {
                let options = ["default", "item", "items"].iter().flat_map(|key| list(&body[key]));
                if kind(body) == "Choice" {
                    options.for_each(|option| content.add(option, target, Some(index), locale));
                } else {
                    content.add(body, target, None, locale);
                }
            }
        }
        if !matches!(kind(value), "Canvas" | "Timeline" | "") && content.others.is_empty() {
            content.others.push(kind(value).to_owned());
        }
        Self {
            id: id(value).map_or(fallback_id, str::to_owned),
            label: language::text(&value["label"], locale).unwrap_or_else(|| number.to_string()),
            size: size(value).or_else(|| content.images.iter().find_map(|image| image.size)),
            duration: measure(&value["duration"]),
            annotation_pages: list(&value["annotations"])
                .iter()
                .chain(list(&value["otherContent"]))
                .cloned()
                .collect(),
            content,
        }
    }
}

impl Content {
    fn add(&mut self, body: &Value, target: &Value, choice: Option<u32>, locale: &str) {
        let resource =
            [&body["source"], &body["full"]].into_iter().find(|inner| !inner.is_null()).unwrap_or(body);
        let format = resource["format"].as_str();
        let service = image_service(resource).or_else(|| image_service(body));
        let url = id(resource).map(str::to_owned);
        match (kind(resource), url) {
            (_, Some(nothing)) if nothing == "rdf:nil" => {}
            (name @ ("Sound" | "Audio" | "Video" | "MovingImage"), Some(url)) => {
                self.recordings.push(Recording {
                    url,
                    is_video: matches!(name, "Video" | "MovingImage"),
                    format: format.map(str::to_owned),
                    start: fragment(target, "t=")
                        .and_then(|time| time.split(',').next()?.parse().ok())
                        .unwrap_or(0.0),
                })
            }
            (name, url) if matches!(name, "Image" | "") && url.is_some() || service.is_some() => {
                let label = language::text(&body["label"], locale);
                let whole = Painting {
                    url,
                    service,
                    info: None,
                    size: size(resource),
                    area: area(target),
                    label,
                    choice,
                };
                self.images.push(cut_by_service(whole, &body["selector"]));
            }
            (name, _) => self.others.push(format.unwrap_or(name).to_owned()),
        }
    }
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

/// A part or a turned copy of an image is asked of its service as one file.
fn cut_by_service(whole: Painting, selector: &Value) -> Painting {
    let Some(service) = whole.service.as_ref().filter(|_| kind(selector) == "ImageApiSelector") else {
        return whole;
    };
    let part = |key: &str, default: &str| match &selector[key] {
        Value::String(text) => text.clone(),
        Value::Number(number) => number.to_string(),
        _ => default.to_owned(),
    };
    let url = format!(
        "{service}/{}/{}/{}/default.jpg",
        part("region", "full"),
        part("size", "max"),
        part("rotation", "0")
    );
    Painting { url: Some(url), service: None, size: None, ..whole }
}

fn fragment<'a>(target: &'a Value, name: &str) -> Option<&'a str> {
    let text = target["selector"]["value"].as_str().or_else(|| Some(id(target)?.split_once('#')?.1))?;
    text.split('&').find_map(|pair| pair.strip_prefix(name))
}

fn area(target: &Value) -> Option<Rectangle> {
    let numbers = fragment(target, "xywh=")?.trim_start_matches("pixel:").split(',');
    match numbers.map(|number| number.trim().parse().ok()).collect::<Option<Vec<f64>>>()?[..] {
        [x, y, w, h] if w > 0.0 && h > 0.0 && (x + y + w + h).is_finite() => {
            Some(Rectangle::upright(x, y, w, h))
        }
        _ => None,
    }
}
