//! Keeps how each page is shown.

use postil_media::adjust::PageView;
use postil_model::Result;
use postil_store::{CanvasKey, Store};

/// Plain for a page that nobody has adjusted.
pub fn stored_view(store: &Store, canvas: CanvasKey) -> Result<PageView> {
    let json = store.meta(&format!("pageView.{}", store.shown_on(canvas)?))?;
    Ok(json.and_then(|json| serde_json::from_str(&json).ok()).unwrap_or_default())
}

pub fn store_view(store: &Store, canvas: CanvasKey, view: PageView) -> Result<()> {
    store.set_meta(&format!("pageView.{}", store.shown_on(canvas)?), &serde_json::json!(view).to_string())
}
