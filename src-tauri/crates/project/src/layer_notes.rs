//! What is kept of a map layer's file besides its path: the coordinate system chosen for it, and what is in doubt.

use postil_model::{Problem, Result};
use postil_store::Store;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

const STORED_AS: &str = "map.layerNotes";

/// This is stored, so a field is never renamed.
#[derive(Serialize, Deserialize)]
pub struct LayerNotes {
    pub name: String,
    pub system: Option<String>,
    pub remarks: Vec<String>,
}

/// By the layer's id.
pub fn all(store: &Store) -> Result<BTreeMap<String, LayerNotes>> {
    Ok(store.meta(STORED_AS)?.and_then(|json| serde_json::from_str(&json).ok()).unwrap_or_default())
}

pub fn save(store: &Store, id: &str, notes: Option<LayerNotes>) -> Result<()> {
    let mut all = all(store)?;
    all.remove(id);
    all.extend(notes.map(|notes| (id.to_owned(), notes)));
    store.set_meta(STORED_AS, &serde_json::json!(all).to_string())
}

pub fn remarks(store: &Store) -> Result<Vec<Problem>> {
    let of_layer =
        |LayerNotes { name, remarks, .. }| remarks.into_iter().map(move |remark| Problem::new(&name, remark));
    Ok(all(store)?.into_values().flat_map(of_layer).collect())
}
