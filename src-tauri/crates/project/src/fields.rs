//! The fields that a project's annotations have, and filling them in.

use crate::{
    annotations::{Amendment, AnnotationView, Annotations},
    search::Search,
    steps::{Steps, undoable},
    tags::Tags,
};
use postil_model::{FieldType, FieldValue, Result, failure, is_same_name, new_id, speech::SPEAKER};
use postil_store::{AnnotationKey, CanvasKey, ChangeKind, NewChange, State, Store};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

const DEFINITIONS: &str = "fields";
const REMOVED: &str = "fields.removed";
/// Values are offered from so many of the newest annotations.
const LOOKED_THROUGH: usize = 2000;
const VALUES_OFFERED: usize = 50;

/// A field of annotations.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, TS)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Field {
    /// Its name.
    pub name: String,
    /// What it holds.
    #[serde(rename = "type")]
    pub kind: FieldType,
    /// For a choice. Without any, it takes every value.
    pub choices: Vec<String>,
    /// False for one that only came with imported or synced annotations.
    pub is_defined: bool,
}

impl Field {
    /// A field to define.
    pub fn new(name: &str, kind: FieldType, choices: Vec<String>) -> Self {
        Self { name: name.to_owned(), kind, choices, is_defined: true }
    }
}

/// The project's fields.
#[derive(Clone, Copy)]
pub struct Fields<'a> {
    pub store: &'a Store,
    pub steps: Steps<'a>,
    pub annotations: Annotations<'a>,
    pub search: Search<'a>,
    pub tags: Tags<'a>,
}

impl Fields<'_> {
    fn stored<T: serde::de::DeserializeOwned>(&self, name: &str) -> Result<Vec<T>> {
        Ok(self.store.meta(name)?.and_then(|json| serde_json::from_str(&json).ok()).unwrap_or_default())
    }

    pub fn defined_fields(&self) -> Result<Vec<Field>> {
        self.stored(DEFINITIONS)
    }

    pub fn fields(&self) -> Result<Vec<Field>> {
        let (mut all, removed) = (self.stored::<Field>(DEFINITIONS)?, self.stored::<String>(REMOVED)?);
        for (name, kind) in self.search.fields_in_use()? {
            if !all.iter().map(|own| &own.name).chain(&removed).any(|own| is_same_name(own, &name)) {
                all.push(Field { name, kind, ..Field::default() });
            }
        }
        Ok(all)
    }

    fn redefine(&self, name: &str, field: Option<Field>) -> Result<()> {
        self.steps.change_tree(ChangeKind::Edit, |effect| {
            let (mut all, mut removed) =
                (self.stored::<Field>(DEFINITIONS)?, self.stored::<String>(REMOVED)?);
            let place = all.iter().position(|own| is_same_name(&own.name, name));
            removed.retain(|own| !is_same_name(own, name));
            removed.extend(field.is_none().then(|| name.to_owned()));
            all.splice(place.map_or(all.len()..all.len(), |at| at..at + 1), field);
            effect.set(self.store, DEFINITIONS, serde_json::json!(all).to_string())?;
            effect.set(self.store, REMOVED, serde_json::json!(removed).to_string())
        })
    }

    pub fn define_field(&self, field: &Field) -> Result<()> {
        let name = field.name.trim();
        if name.is_empty() || name.chars().count() > 200 {
            return Err(failure!(
                Invalid,
                "field.badName",
                "A field needs a name, of 200 characters at most."
            ));
        }
        if name.contains(['=', '<', '>', '"']) {
            return Err(failure!(
                Invalid,
                "field.reservedMarks",
                "A field's name cannot have =, <, > or a quotation mark in it, since a search uses those."
            ));
        }
        let choices = field.choices.iter().map(|choice| choice.trim().to_owned());
        let choices =
            choices.filter(|choice| !choice.is_empty() && field.kind == FieldType::Choice).collect();
        self.redefine(name, Some(Field::new(name, field.kind, choices)))
    }

    pub fn remove_field(&self, name: &str) -> Result<()> {
        self.redefine(&self.field_named(name)?.name, None)
    }

    fn field_named(&self, name: &str) -> Result<Field> {
        let is_it = |own: &Field| is_same_name(&own.name, name.trim());
        let mut found = self.stored::<Field>(DEFINITIONS)?.into_iter().find(is_it);
        if found.is_none() {
            found = self
                .search
                .fields_in_use()?
                .into_iter()
                .map(|(name, kind)| Field { name, kind, ..Field::default() })
                .find(is_it);
        }
        let built_in = Some(Field::new(SPEAKER, FieldType::Text, Vec::new())).filter(is_it);
        found.or(built_in).ok_or_else(|| {
            failure!(
                NotFound,
                "field.unknown",
                "The project has no field “{name}”. Add it first (`postil field add`).",
                name
            )
        })
    }

    fn checked(&self, name: &str, typed: &str) -> Result<FieldValue> {
        let Field { name, kind, choices, .. } = self.field_named(name)?;
        let mut value = FieldValue::new(&name, kind, typed.trim());
        match kind {
            _ if value.value.is_empty() => {}
            FieldType::Term => {
                let term = self.tags.term_tag(typed).map_err(|failure| failure.about(&name))?;
                (value.value, value.term) = (term.value, term.source);
            }
            FieldType::Choice if !choices.is_empty() => {
                let chosen =
                    choices.iter().find(|choice| is_same_name(choice, &value.value)).ok_or_else(|| {
                        failure!(
                            Invalid,
                            "field.notAChoice",
                            "{name}: “{typed}” is not one of its choices ({choices}).",
                            name,
                            typed,
                            choices = choices.join(", ")
                        )
                    });
                value.value.clone_from(chosen?);
            }
            _ => value.value = kind.checked(typed).map_err(|failure| failure.about(&name))?,
        }
        Ok(value)
    }

    fn all_checked(&self, values: &[(String, String)]) -> Result<Vec<FieldValue>> {
        values.iter().map(|(name, typed)| self.checked(name, typed)).collect()
    }

    pub fn fill_fields(
        &self,
        ids: &[String],
        values: &[(String, String)],
        gesture: Option<&str>,
    ) -> Result<u64> {
        let (values, stamp) = (self.all_checked(values)?, self.steps.stamp());
        self.store.transaction(|| {
            let (change, mut changed) =
                (self.steps.pending(NewChange { gesture, ..undoable(ChangeKind::Edit) }), 0);
            for id in ids {
                let head = self.annotations.find_live(id)?;
                let record = head.record()?;
                let mut annotation = record.annotation.clone();
                values.iter().for_each(|value| annotation.set_field(value, &stamp));
                if annotation != record.annotation {
                    (annotation.target.updated, annotation.target.updated_by) =
                        (Some(stamp.time.clone()), stamp.user.clone());
                    self.store.write(
                        Some(&head),
                        &record.edited(annotation).into(),
                        &head.canvases,
                        State::Live,
                        change.key()?,
                    )?;
                    changed += 1;
                }
            }
            Ok(changed)
        })
    }

    pub fn create_with_fields(
        &self,
        canvas: CanvasKey,
        content: &Amendment,
        values: &[(String, String)],
    ) -> Result<AnnotationView> {
        self.annotations.create_with(
            canvas,
            content.selector.clone(),
            content.new_bodies(),
            &self.all_checked(values)?,
        )
    }

    pub fn amend_with_fields(
        &self,
        id: &str,
        amendment: &Amendment,
        values: &[(String, String)],
    ) -> Result<AnnotationView> {
        self.all_checked(values)?;
        self.store.transaction(|| {
            let gesture = new_id();
            self.fill_fields(&[id.to_owned()], values, Some(&gesture))?;
            self.annotations.amend_during(id, amendment, Some(&gesture))
        })
    }

    pub fn fields_of(&self, id: &str) -> Result<Vec<FieldValue>> {
        Ok(self.annotations.find(id)?.model()?.fields().collect())
    }

    pub fn field_values(&self, name: &str) -> Result<Vec<String>> {
        let mut values: Vec<String> = Vec::new();
        for key in self.search.matching(&format!("field:\"{name}\""), AnnotationKey::MAX, LOOKED_THROUGH)? {
            for field in
                self.store.head(key)?.model()?.fields().filter(|field| is_same_name(&field.name, name))
            {
                if values.len() < VALUES_OFFERED && !values.contains(&field.value) {
                    values.push(field.value);
                }
            }
        }
        values.sort_by(|a, b| crate::page_order::by_name(a, b));
        Ok(values)
    }
}
