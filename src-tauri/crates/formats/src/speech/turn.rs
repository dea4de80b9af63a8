//! One stretch of a recording with its words, as every format of timed words has it.

use super::elan::Origin;
use crate::{CanvasFacts, Losses, fragment, markup};
use postil_model::{
    Annotation, Body, FieldType, FieldValue, Stamp, TimeRange, is_same_name, phrase, purpose,
    speech::{PARENT_TIER, SPEAKER, TIER},
};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

/// The property that keeps a passage's place among ELAN's tiers.
const ELAN: &str = "urn:x-postil:elan";

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Turn {
    pub start: f64,
    /// `None` runs to the end of the recording.
    pub end: Option<f64>,
    /// `None` for a passage that has only notes or tags.
    pub words: Option<String>,
    pub notes: Vec<String>,
    pub tags: Vec<String>,
    pub links: Vec<String>,
    pub speaker: Option<String>,
    pub tier: Option<String>,
    pub parent_tier: Option<String>,
    pub elan: Option<Origin>,
}

impl Turn {
    pub fn spoken(start: f64, end: f64, words: impl Into<String>) -> Self {
        Self { start, end: Some(end), words: Some(words.into()), ..Self::default() }
    }

    pub fn range(&self) -> TimeRange {
        TimeRange { start: self.start, end: self.end }
    }

    pub fn end(&self) -> f64 {
        self.end.unwrap_or(self.start)
    }

    /// Its words and then its notes, or without either its tags.
    pub fn text(&self) -> String {
        let parts =
            Vec::from_iter(self.words.iter().chain(&self.notes).filter(|part| !part.is_empty()).cloned());
        if parts.is_empty() { self.tags.join(", ") } else { parts.join("\n") }
    }

    pub fn record(&self) -> Value {
        let text = |purpose: &str, value: &String| json!({"type": "TextualBody", "purpose": purpose, "format": "text/plain", "value": value});
        let mut bodies = Vec::from_iter(self.words.iter().map(|words| text(purpose::TRANSCRIBING, words)));
        bodies.extend(self.notes.iter().map(|note| text(purpose::COMMENTING, note)));
        bodies.extend(self.tags.iter().map(|tag| text(purpose::TAGGING, tag)));
        bodies.extend(self.links.iter().map(
            |address| json!({"type": "SpecificResource", "purpose": purpose::LINKING, "source": address}),
        ));
        let (mut fields, nobody) = (Annotation::default(), Stamp { user: None, time: String::new() });
        for (name, value) in [(SPEAKER, &self.speaker), (TIER, &self.tier), (PARENT_TIER, &self.parent_tier)]
        {
            let value = value.as_deref().unwrap_or_default();
            fields.set_field(&FieldValue::new(name, FieldType::Text, value), &nobody);
        }
        bodies.extend(fields.bodies.into_iter().map(|Body { purpose, value, properties, .. }| {
            let mut body = text(&purpose.unwrap_or_default(), &value.unwrap_or_default());
            properties.into_iter().for_each(|(name, value)| body[name] = value);
            body
        }));
        let selector = json!({"type": "FragmentSelector", "conformsTo": "http://www.w3.org/TR/media-frags/", "value": fragment::write_time(self.range())});
        let mut record = json!({
            "type": "Annotation",
            "motivation": "commenting",
            "body": if bodies.len() == 1 { bodies.remove(0) } else { bodies.into() },
            "target": {"type": "SpecificResource", "selector": selector},
        });
        if let Some(origin) = &self.elan {
            record[ELAN] = json!(origin);
        }
        record
    }

    /// `None` for an annotation that has no time.
    pub fn of(annotation: &Annotation, canvas: &CanvasFacts, losses: &mut Losses) -> Option<Self> {
        let Some(TimeRange { start, end }) = annotation.target.selector.as_ref().and_then(|own| own.time())
        else {
            losses.add(phrase!("speech.noTime", "it has no time range, so it is left out"));
            return None;
        };
        let (words, notes): (Vec<_>, Vec<_>) = (annotation.bodies.iter())
            .filter(|body| !body.is_tag() && body.field_name().is_none())
            .partition(|body| body.is_transcription());
        let texts = |bodies: Vec<&Body>| Vec::from_iter(bodies.into_iter().map(markup::words));
        let turn = Self {
            start,
            end: end.or(canvas.duration.map(|duration| duration.max(start))),
            words: (!words.is_empty()).then(|| texts(words).join("\n")),
            notes: texts(notes),
            tags: annotation.tags().map(str::to_owned).collect(),
            links: Vec::new(),
            speaker: annotation.field_value(SPEAKER),
            tier: annotation.field_value(TIER),
            parent_tier: annotation.field_value(PARENT_TIER),
            elan: annotation.properties.get(ELAN).and_then(|origin| Origin::deserialize(origin).ok()),
        };
        let is_carried = |name: &str| [SPEAKER, TIER, PARENT_TIER].iter().any(|own| is_same_name(own, name));
        if annotation.target.shape().is_some()
            || (!turn.tags.is_empty() && turn.text() != turn.tags.join(", "))
            || annotation.fields().any(|field| !is_carried(&field.name))
        {
            losses.add(phrase!(
                "speech.onlyWords",
                "only times, words and speakers are written, so shapes, tags and other fields are left out"
            ));
        }
        Some(turn)
    }

    /// As [`Self::of`], for what is read in order: the words of dependent tiers would repeat their parents'.
    pub fn to_read(annotation: &Annotation, canvas: &CanvasFacts, losses: &mut Losses) -> Option<Self> {
        if annotation.field_value(PARENT_TIER).is_some() {
            losses.add(phrase!(
                "speech.dependentTier",
                "it is on a tier that depends on another, so it is left out"
            ));
            return None;
        }
        Self::of(annotation, canvas, losses)
    }
}

/// Hours, minutes, seconds and thousandths, with `mark` before the last.
pub fn clock(seconds: f64, mark: char) -> String {
    let thousandths = (seconds * 1000.0).round() as u64;
    let (hours, minutes) = (thousandths / 3_600_000, thousandths / 60_000 % 60);
    format!("{hours:02}:{minutes:02}:{:02}{mark}{:03}", thousandths / 1000 % 60, thousandths % 1000)
}
