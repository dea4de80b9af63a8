//! Passages of a recording. Who speaks, and on which tier, are ordinary fields, so they go wherever fields go.

use crate::{Annotation, Body, is_same_name, purpose};

/// The field that names who speaks.
pub const SPEAKER: &str = "Speaker";
/// The field that names a passage's tier in ELAN or Praat, where that is not its speaker.
pub const TIER: &str = "Tier";
/// The field of words, glosses and the like, which names the tier that they depend on.
pub const PARENT_TIER: &str = "Parent tier";

impl Body {
    /// Whether it gives the words that are written or spoken there.
    pub fn is_transcription(&self) -> bool {
        self.purpose.as_deref() == Some(purpose::TRANSCRIBING) && self.value.is_some()
    }
}

impl Annotation {
    /// The value of its first field with this name.
    pub fn field_value(&self, name: &str) -> Option<String> {
        self.fields().find(|field| is_same_name(&field.name, name)).map(|field| field.value)
    }
}
