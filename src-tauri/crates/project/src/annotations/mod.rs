//! Making, changing, showing and taking back annotations.

mod conflicts;
mod edit;
mod outlines;
mod replies;
mod undo;
mod view;

pub use conflicts::{ConflictView, Keep};
pub use edit::Amendment;
pub use outlines::Outlines;
pub(crate) use undo::Effect;
pub use undo::{StepOutcome, UndoState, Undone};
pub use view::{AnnotationDelta, AnnotationView, Region, Scope, TrashEntry};
