//! The columns of a table of features. Each attribute of any feature is one, with a type that holds all its values.

use serde_json::Value;
use std::collections::HashMap;

/// The annotation's id, by which an import knows it again.
pub const ID: &str = "postil_id";

#[derive(Clone, Copy, PartialEq)]
pub enum ColumnType {
    YesNo,
    /// Of 32 bits.
    Integer,
    LargeInteger,
    Real,
    Text,
}

pub struct Column {
    /// The attribute.
    pub key: String,
    /// The same, unless another column has that name in any letter case.
    pub name: String,
    kind: Option<ColumnType>,
}

impl Column {
    pub fn kind(&self) -> ColumnType {
        self.kind.unwrap_or(ColumnType::Text)
    }
}

pub struct Columns {
    pub all: Vec<Column>,
    positions: HashMap<String, usize>,
    taken: Vec<String>,
}

impl Columns {
    /// `reserved` are the names that the table has already, in small letters.
    pub fn beside<'a>(reserved: impl IntoIterator<Item = &'a str>) -> Self {
        Self {
            all: Vec::new(),
            positions: HashMap::new(),
            taken: reserved.into_iter().map(str::to_owned).collect(),
        }
    }

    fn add(&mut self, key: &str) -> usize {
        let names = (1..).map(|number| if number == 1 { key.to_owned() } else { format!("{key}_{number}") });
        let name = names
            .into_iter()
            .find(|name| !name.is_empty() && !self.taken.contains(&name.to_lowercase()))
            .unwrap_or_default();
        self.taken.push(name.to_lowercase());
        self.positions.insert(key.into(), self.all.len());
        self.all.push(Column { key: key.into(), name, kind: None });
        self.all.len() - 1
    }

    pub fn include(&mut self, attributes: &Value) {
        use ColumnType::{Integer, LargeInteger, Real, Text, YesNo};
        for (key, value) in attributes.as_object().into_iter().flatten() {
            let position = self.positions.get(key).copied().unwrap_or_else(|| self.add(key));
            let own = match value {
                Value::Null => continue,
                Value::Bool(_) => YesNo,
                Value::Number(number)
                    if number.as_i64().is_some_and(|whole| i32::try_from(whole).is_ok()) =>
                {
                    Integer
                }
                Value::Number(number) if number.is_i64() => LargeInteger,
                Value::Number(number) if number.is_f64() => Real,
                _ => Text,
            };
            let kind = &mut self.all[position].kind;
            *kind = Some(match (kind.unwrap_or(own), own) {
                (before, own) if before == own => own,
                (Integer | LargeInteger, Integer | LargeInteger) => LargeInteger,
                (Integer | LargeInteger | Real, Integer | LargeInteger | Real) => Real,
                _ => Text,
            });
        }
    }
}

/// A value in a column of text. `None` for an empty cell.
pub fn cell_text(value: &Value) -> Option<String> {
    (!value.is_null()).then(|| value.as_str().map_or_else(|| value.to_string(), str::to_owned))
}
