//! Working with a whole collection: search, tags and vocabularies, history, and the feed of changes.

mod feed;
mod history;
mod index;
mod query;
mod search;
mod tags;
mod words;

pub use feed::Event;
pub use history::Version;
pub(crate) use history::{add_history, take_history};
pub use search::{Hit, Hits};
pub use tags::{TagView, Vocabulary};
