//! Fields on annotations. A value is a body that is labelled with its field's name; an imported attribute counts too.

use crate::{Annotation, Body, Properties, Result, Stamp, failure, new_id};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use ts_rs::TS;

/// Not `describing`, which Mirador's editor takes for its own note.
const PURPOSE: &str = "classifying";
const NAME: &str = "label";
const TYPE: &str = "dcterms:type";
const TYPE_PREFIX: &str = "urn:x-postil:field:";
const YES: [&str; 9] = ["yes", "y", "true", "1", "x", "ja", "oui", "sí", "si"];
const NO: [&str; 6] = ["no", "n", "false", "0", "nein", "non"];

/// What a field holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "kebab-case")]
pub enum FieldType {
    /// Any words.
    #[default]
    Text,
    /// A number.
    Number,
    /// A date, as archivists write them.
    Date,
    /// One of a list.
    Choice,
    /// `yes` or `no`.
    YesNo,
    /// A vocabulary's term.
    Term,
}

impl FieldType {
    /// Each of them.
    pub const ALL: [Self; 6] = [Self::Text, Self::Number, Self::Date, Self::Choice, Self::YesNo, Self::Term];

    /// The word that is stored and typed.
    pub fn name(self) -> &'static str {
        ["text", "number", "date", "choice", "yes-no", "term"][self as usize]
    }

    /// The type with this name.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|kind| kind.name() == name)
    }

    /// A typed value as it is stored. It fails for one that is no number, or no yes or no, where that is wanted.
    pub fn checked(self, typed: &str) -> Result<String> {
        let (typed, lower) = (typed.trim(), typed.trim().to_lowercase());
        match self {
            Self::Number => number_in(typed).map(|_| typed.replace(',', ".")).ok_or_else(|| {
                failure!(Invalid, "field.notNumber", "“{typed}” is not a number. Write it like 1250 or 12.5, without separators for thousands.", typed)
            }),
            Self::YesNo if YES.contains(&lower.as_str()) => Ok("yes".to_owned()),
            Self::YesNo if NO.contains(&lower.as_str()) => Ok("no".to_owned()),
            Self::YesNo => Err(failure!(Invalid, "field.notYesNo", "“{typed}” is neither yes nor no.", typed)),
            _ => Ok(typed.to_owned()),
        }
    }
}

/// A decimal comma is taken for one, except before three digits, where it may as well mark thousands.
pub fn number_in(text: &str) -> Option<f64> {
    let is_ambiguous = text
        .split_once(',')
        .is_some_and(|(whole, rest)| rest.len() == 3 && !whole.ends_with("-0") && whole != "0");
    text.trim().replace(',', ".").parse().ok().filter(|number: &f64| number.is_finite() && !is_ambiguous)
}

/// A field's value on one annotation.
#[derive(Clone, Debug, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct FieldValue {
    /// The field's name.
    pub name: String,
    /// What it holds.
    #[serde(rename = "type")]
    pub kind: FieldType,
    /// As text.
    pub value: String,
    /// For a term, its IRI.
    pub term: Option<String>,
}

impl FieldValue {
    /// A value that is no term.
    pub fn new(name: &str, kind: FieldType, value: &str) -> Self {
        Self { name: name.to_owned(), kind, value: value.to_owned(), term: None }
    }

    /// An attribute of another tool's as a value. `None` for an empty one.
    pub fn of_json(name: &str, value: &Value) -> Option<Self> {
        Some(match value {
            Value::Null => return None,
            Value::String(text) if text.is_empty() => return None,
            Value::String(text) => Self::new(name, FieldType::Text, text),
            Value::Bool(is) => Self::new(name, FieldType::YesNo, if *is { "yes" } else { "no" }),
            Value::Number(number) => Self::new(name, FieldType::Number, &number.to_string()),
            other => Self::new(name, FieldType::Text, &other.to_string()),
        })
    }

    /// The value as a cell of a table holds it.
    pub fn to_json(&self) -> Value {
        let number =
            || self.value.parse().ok().or_else(|| serde_json::Number::from_f64(number_in(&self.value)?));
        match (self.kind, self.value.as_str()) {
            (FieldType::YesNo, answer @ ("yes" | "no")) => (answer == "yes").into(),
            (FieldType::Number, _) => number().map_or_else(|| self.value.clone().into(), Value::Number),
            _ => self.value.clone().into(),
        }
    }
}

/// Names differ only by more than their letter case.
pub fn is_same_name(a: &str, b: &str) -> bool {
    a == b || a.to_lowercase() == b.to_lowercase()
}

impl Body {
    /// The name of the field whose value it is, if it is one.
    pub fn field_name(&self) -> Option<&str> {
        self.properties.get(TYPE)?.as_str().filter(|kind| kind.starts_with(TYPE_PREFIX))?;
        self.properties.get(NAME)?.as_str()
    }

    fn field(&self) -> Option<FieldValue> {
        let kind = self.properties.get(TYPE)?.as_str()?.strip_prefix(TYPE_PREFIX)?;
        let value =
            FieldValue::new(self.field_name()?, FieldType::named(kind).unwrap_or_default(), self.text());
        Some(FieldValue { term: self.source.clone(), ..value })
    }
}

impl Annotation {
    /// Its fields that have a value, and then its [attributes](Self::attributes).
    pub fn fields(&self) -> impl Iterator<Item = FieldValue> {
        let attributes = self.attributes().into_iter().flatten();
        let own = self.bodies.iter().filter_map(Body::field);
        own.chain(attributes.filter_map(|(name, value)| FieldValue::of_json(name, value)))
    }

    /// Gives a field its value, or with an empty one takes it away. An attribute stays an attribute.
    pub fn set_field(&mut self, field: &FieldValue, stamp: &Stamp) {
        let attributes = self.properties.get_mut("properties").and_then(Value::as_object_mut);
        if let Some((_, value)) =
            attributes.into_iter().flatten().find(|(name, _)| is_same_name(name, &field.name))
        {
            *value = if field.value.is_empty() { Value::Null } else { field.to_json() };
            return;
        }
        let is_its = |body: &Body| body.field_name().is_some_and(|name| is_same_name(name, &field.name));
        let place = self.bodies.iter().position(is_its);
        let before = place.map(|place| self.bodies[place].clone());
        self.bodies.retain(|body| !is_its(body));
        if field.value.is_empty() {
            return;
        }
        let (user, time) = (stamp.user.clone(), Some(stamp.time.clone()).filter(|time| !time.is_empty()));
        let body = match before {
            Some(same) if same.field().as_ref() == Some(field) => same,
            _ => Body {
                kind: Some(if field.term.is_some() { "SpecificResource" } else { "TextualBody" }.to_owned()),
                purpose: Some(PURPOSE.to_owned()),
                value: Some(field.value.clone()),
                source: field.term.clone(),
                format: field.term.is_none().then(|| "text/plain".to_owned()),
                properties: Properties::from_iter([
                    (NAME.to_owned(), field.name.clone().into()),
                    (TYPE.to_owned(), format!("{TYPE_PREFIX}{}", field.kind.name()).into()),
                ]),
                ..before.map_or_else(
                    || Body { id: new_id(), creator: user.clone(), created: time.clone(), ..Body::default() },
                    |before| Body { updated_by: user.clone(), updated: time.clone(), ..before },
                )
            },
        };
        self.bodies.insert(place.unwrap_or(self.bodies.len()), body);
    }

    /// Makes its fields attributes, for a format that is a table. Two values of one field are joined.
    pub fn move_fields_to_attributes(&mut self) {
        let fields: Vec<FieldValue> = self.bodies.iter().filter_map(Body::field).collect();
        self.bodies.retain(|body| body.field_name().is_none());
        for field in fields {
            let all = self.properties.entry("properties").or_insert(Value::Null);
            if !all.is_object() {
                *all = Properties::new().into();
            }
            all[&field.name] = match FieldValue::of_json("", &all[&field.name]) {
                Some(earlier) => format!("{}; {}", earlier.value, field.value).into(),
                None => field.to_json(),
            };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn with(fields: &[(&str, &str)]) -> Annotation {
        let (mut annotation, stamp) = (Annotation::default(), Stamp { user: None, time: String::new() });
        for (name, value) in fields {
            annotation.set_field(&FieldValue::new(name, FieldType::YesNo, value), &stamp);
        }
        annotation
    }

    #[test]
    fn two_people_who_change_different_fields_with_like_values_both_keep_their_change() {
        let base = with(&[("sealed", "yes"), ("signed", "yes")]);
        let (mine, theirs) = (with(&[("sealed", "no"), ("signed", "yes")]), with(&[("sealed", "yes")]));
        let merged = crate::merge(&base, &mine, &theirs).unwrap();
        assert_eq!(merged.fields().collect::<Vec<_>>(), [FieldValue::new("sealed", FieldType::YesNo, "no")]);
    }

    #[test]
    fn two_people_who_give_an_empty_field_different_values_clash() {
        assert!(crate::merge(&with(&[]), &with(&[("sealed", "no")]), &with(&[("sealed", "yes")])).is_err());
    }

    #[test]
    fn a_comma_that_may_mark_thousands_is_refused() {
        assert_eq!(["12,5", "1,250", "0,125", "inf"].map(number_in), [Some(12.5), None, Some(0.125), None]);
    }
}
