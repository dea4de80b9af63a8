//! The operations that a person asks for. The window and the command line both call these, and
//! hold no rules of their own.
//!
//! [`Project`] only forwards. Each part does its work with what `front/parts.rs` hands it, and uses
//! only the parts that stand before it there.

#![warn(missing_docs)]

mod adding;
mod annotations;
mod catalogue;
mod compat;
mod credentials;
mod documents;
mod encodings;
mod environment;
mod exchange;
mod feature_files;
mod fields;
mod front;
mod layer_notes;
mod library;
mod maps;
mod network;
mod output;
mod page_order;
mod page_texts;
mod page_views;
mod paths;
mod pictures;
mod recently_opened;
mod recordings;
mod remarks;
mod remotes;
mod replacing;
mod safety;
mod sample;
mod search;
mod steps;
mod sync;
mod tags;
mod tree_effect;
mod words;

pub use adding::{AddReport, Addition, DownloadEstimate, DownloadReport, PageRange};
pub use annotations::{
    Amendment, AnnotationDelta, AnnotationEdits, AnnotationView, Combination, ConflictView, EndState, Keep,
    KeyFrame, Outlines, PassageDraft, Pasted, Region, Relation, RelationEnd, Scope, StepOutcome, TrashEntry,
    UndoState, Undone, Version,
};
pub use catalogue::{
    Citation, DescribeReport, DescribedRow, DescriptionHit, DescriptionValue, Entry, LibraryTree, MatchedRow,
    PageEntry, PagePlace,
};
#[expect(deprecated)]
pub use compat::{Sheet, SyncStanding, SyncState, Take, convert};
pub use documents::SheetSize;
pub use encodings::{EncodingPreview, encoding_previews};
pub use environment::{Environment, Settings, Theme};
pub use exchange::{
    Event, Export, ExportOptions, ExportReport, ImportOutcome, ImportReport, Input, PublishOutcome,
    PublishReport, convert_as, convert_in, tile,
};
pub use feature_files::{Reading, lacks_coordinate_system};
pub use fields::Field;
pub use front::Project;
pub use library::{CanvasState, CanvasView, ContentsEntry, Onto, RelinkReport, SourceDetails, is_address};
pub use maps::{
    ControlPoints, FitReport, Gazetteer, GeoreferenceExtras, LayerKind, LayerOptions, MapLayer,
    PlaceDescription, PlaceFacts, PlacedAnnotation, PlacedScan, SheetSystem, describe_place, find_towns,
    from_degrees, to_degrees,
};
pub use output::{Destination, replace_file};
pub use page_texts::{
    EngineChoice, EngineName, LineView, PageTextView, RecognitionReport, TextCursor, TextEdited, TextEngine,
    TextHit, TextHits, TextImport, TextQuery, TextVersionView, WordRange, WordView, text_engines,
};
pub use pictures::Layer;
pub use postil_formats::{self as formats, text::Block};
pub use postil_media as media;
pub use postil_model as model;
pub use postil_store::{
    AnnotationKey, CanvasKey, CanvasKind, ChangeKind, Extent, NodeKey, NodeKind, PageName, RemoteKey,
    RevisionKey, Source, SourceKey, SourceKind, TagCount, TextVersion,
};
pub use postil_sync::{
    Absence, AnnotatorUrls, Credentials, Dialect, Fetched, Missing, RemoteKind, RemoteSettings, Server,
    Sharing, Viewer, Visibility, Written,
};
pub use postil_world::{Town, towns_within};
pub use recordings::{Bytes, RecordingClip, RecordingFile, ViewingCopy};
pub use remarks::Credit;
pub use remotes::{Remote, RemoteCheck};
pub use replacing::{Replaced, ReplacementPreview, ShapeFit};
pub use safety::{Backup, CheckReport};
pub use sample::sample_project;
pub use search::{Excerpt, Finding, Findings, Hit, Hits};
pub use sync::{
    AnnotationSync, AnnotationSyncState, Counts, LinkProposal, LinkView, Pairing, Refusal, Remedy,
    SyncOptions, SyncOutcome, SyncReport, SyncStatus,
};
pub use tags::{TagView, Vocabulary};
