//! Making, changing, showing and taking back annotations.

mod combining;
mod conflicts;
mod edit;
mod history;
mod many;
mod outlines;
mod packed_outlines;
mod passages;
mod relations;
mod replies;
mod undo;
mod view;

pub use combining::Combination;
pub use conflicts::{ConflictView, Keep};
pub use edit::Amendment;
pub use history::{Version, add_history, take_history};
pub use many::{AnnotationEdits, Pasted};
pub use outlines::Outlines;
pub use passages::{KeyFrame, PassageDraft};
pub use relations::{EndState, Relation, RelationEnd};
pub use undo::{StepOutcome, UndoState, Undone};
pub use view::{AnnotationDelta, AnnotationView, Region, Scope, TrashEntry, named};

use crate::{catalogue::Catalogue, documents::Documents, library::Library, remotes::Remotes, steps::Steps};
use postil_store::Store;

/// The project's annotations, with their history and conflicts.
#[derive(Clone, Copy)]
pub struct Annotations<'a> {
    pub store: &'a Store,
    pub steps: Steps<'a>,
    pub remotes: Remotes<'a>,
    pub documents: Documents<'a>,
    pub library: Library<'a>,
    pub catalogue: Catalogue<'a>,
}
