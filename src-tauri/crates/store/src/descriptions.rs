//! The descriptions of the library's nodes, and the names of the fields that annotations have.

use crate::{NodeKey, Store, sql::from_json};
use postil_model::Result;
use rusqlite::params;
use std::collections::BTreeMap;

/// A node's own values, by their fields' names.
pub type Description = BTreeMap<String, String>;

impl Store {
    /// Empty for a node that has none.
    pub fn description(&self, node: NodeKey) -> Result<Description> {
        let json: Option<String> =
            self.row("SELECT fields FROM descriptions WHERE node = ?", [node], |row| row.get(0))?;
        json.map_or(Ok(Description::new()), |json| from_json(&json))
    }

    /// `words` are its values as a search looks for them.
    pub fn save_description(&self, node: NodeKey, description: &Description, words: &str) -> Result<()> {
        if description.is_empty() {
            return self.execute("DELETE FROM descriptions WHERE node = ?", [node]);
        }
        let json = crate::sql::to_json(description);
        self.execute("INSERT OR REPLACE INTO descriptions VALUES (?, ?, ?)", params![node, json, words])
    }

    /// The nodes whose words contain this text.
    pub fn described_with(&self, text: &str) -> Result<Vec<NodeKey>> {
        self.rows("SELECT node FROM descriptions WHERE instr(words, ?)", [text], |row| row.get(0))
    }

    /// The names of the fields in use, most used first.
    pub fn description_fields(&self) -> Result<Vec<String>> {
        let sql = "SELECT field.key FROM descriptions, json_each(fields) field GROUP BY 1 ORDER BY count(*) DESC, 1";
        self.rows(sql, [], |row| row.get(0))
    }

    /// Each node that has a value in a field, with that value.
    pub fn description_values(&self, field: &str) -> Result<Vec<(NodeKey, String)>> {
        let sql = "SELECT node, field.value FROM descriptions, json_each(fields) field WHERE field.key = ?";
        self.rows(sql, [field], |row| Ok((row.get(0)?, row.get(1)?)))
    }

    /// The fields that indexed annotations have had, each with its type, in the order in which they were first met.
    pub fn field_names(&self) -> Result<Vec<(String, String)>> {
        self.rows("SELECT name, type FROM field_names ORDER BY rowid", [], |row| {
            Ok((row.get(0)?, row.get(1)?))
        })
    }

    /// Records one. A field that has had two types is text.
    pub fn note_field_name(&self, name: &str, kind: &str) -> Result<()> {
        let sql = "INSERT INTO field_names VALUES (?1, ?2) ON CONFLICT DO UPDATE SET type = 'text' WHERE type != ?2";
        self.execute(sql, [name, kind])
    }
}
