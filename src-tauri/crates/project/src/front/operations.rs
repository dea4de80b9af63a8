//! The operations that a person can ask for, and the part that carries each out. Cataloguing has a file of its own.

use super::{Project, parts::Parts};
use crate::{
    adding::{AddReport, Addition, DownloadEstimate, DownloadReport, PageRange},
    annotations::{
        Amendment, AnnotationDelta, AnnotationEdits, AnnotationView, Combination, ConflictView, Keep,
        KeyFrame, Outlines, PassageDraft, Pasted, Relation, StepOutcome, TrashEntry, UndoState, Version,
    },
    documents::SheetSize,
    exchange::{
        Event, Export, ExportReport, ImportOutcome, ImportReport, Input, PublishOutcome, PublishReport,
    },
    feature_files::Reading,
    library::{CanvasView, Onto, RelinkReport, SourceDetails},
    maps::{
        ControlPoints, FitReport, Gazetteer, GeoreferenceExtras, LayerOptions, MapLayer, PlaceFacts,
        PlacedAnnotation, PlacedScan, SheetSystem,
    },
    output::Destination,
    page_texts::{
        EngineChoice, EngineName, LineView, PageTextView, RecognitionReport, TextEdited, TextHits, TextQuery,
        TextVersionView, WordRange,
    },
    pictures::Layer,
    recordings::{Bytes, RecordingClip, RecordingFile, ViewingCopy},
    remarks::Credit,
    remotes::{Remote, RemoteCheck},
    replacing::{Replaced, ReplacementPreview, ShapeFit},
    safety::CheckReport,
    search::{Findings, Hits},
    sync::{
        AnnotationSync, LinkProposal, LinkView, Pairing, Refusal, Remedy, SyncOptions, SyncOutcome,
        SyncStatus,
    },
    tags::{TagView, Vocabulary},
};
use postil_formats::{page_text::TextFormat, text::Block};
use postil_media::adjust::PageView;
use postil_model::page_text::TextEdit;
use postil_model::{
    Cells, Edit, Georeference, Method, NewBody, Point, Problem, Progress, Result, Selector, Shape, Term,
};
use postil_store::{
    AnnotationKey, CanvasKey, NodeKey, PageName, RemoteKey, RevisionKey, Source, SourceKey, TagCount,
};
use postil_store::{Extent, TextVersion};
use postil_sync::{Credentials, RemoteSettings, Server, Sharing};
use postil_world::Town;
use std::{collections::BTreeMap, path::Path, time::Duration};

/// Gives [`Project`] a method for each line, which calls the method of that name in the line's part.
macro_rules! forward {
    ($($part:ident { $($(#[$doc:meta])+ fn $name:ident($($argument:ident: $type:ty),*) -> $answer:ty;)+ })+) => {
        impl Project {
            $($(
                $(#[$doc])+
                pub fn $name(&self, $($argument: $type),*) -> $answer {
                    Parts(self).$part().$name($($argument),*)
                }
            )+)+
        }
    };
}

pub(super) use forward;

forward! {
    adding {
        /// Adds the scans that have appeared in a folder of the library. Pages that were removed stay out.
        fn check_folder(node: NodeKey, progress: &dyn Progress) -> Result<AddReport>;
        /// How much of a source is left to keep offline.
        fn download_estimate(source: SourceKey, range: Option<PageRange>) -> Result<DownloadEstimate>;
        /// Keeps a source's pages, or a range of them, for offline use.
        fn download(source: SourceKey, range: Option<PageRange>, progress: &dyn Progress) -> Result<DownloadReport>;
        /// Fetches a collection's member, which until now was only a label and an address.
        fn load_source(key: SourceKey, progress: &dyn Progress) -> Result<AddReport>;
        /// Adds files, folders and addresses, and imports the files of annotations among them.
        fn add(addition: &Addition, progress: &dyn Progress) -> Result<AddReport>;
        /// As [`Self::add`], with what a person has said of the texts, tables and annotations among them.
        fn add_in(addition: &Addition, reading: Reading, progress: &dyn Progress) -> Result<AddReport>;
    }

    library {
        /// Hashes the files that have not been, which gives their canvases their final IRIs.
        fn hash_new_files() -> Result<Vec<Problem>>;
        /// Flags the files whose content has changed.
        fn verify_files() -> Result<()>;
        /// Decodes annotated pages of at most `largest` pixels for about `time`, so that they are known again in a
        /// rewritten file. Says whether any are left.
        fn fingerprint_pages(time: Duration, largest: u64) -> Result<bool>;
        /// Looks through a folder for the files that are missing or have changed.
        fn relink(folder: &Path, progress: &dyn Progress) -> Result<RelinkReport>;
        /// A canvas by its IRI or its file's path.
        fn find_canvas(name: &str) -> Result<CanvasKey>;
        /// As [`Self::find_canvas`], adding the file first if the project lacks it.
        fn find_or_add_canvas(name: &str) -> Result<CanvasKey>;
        /// The same, with the remarks on a file that it adds.
        fn find_or_add_canvas_with_remarks(name: &str) -> Result<(CanvasKey, Vec<Problem>)>;
        /// A source by its address, path or label, or by one of its canvases.
        fn find_source(name: &str) -> Result<SourceKey>;
        /// Takes a source out of the library, and moves its annotations to the trash.
        fn remove_source(key: SourceKey) -> Result<()>;
        /// The world map, which joins the library when it is first used.
        fn world() -> Result<CanvasKey>;
        /// Adds a file, and shows a placeholder's annotations on it.
        fn attach_file(placeholder: CanvasKey, path: &Path) -> Result<CanvasView>;
        /// Shows a placeholder's annotations on a canvas.
        fn attach(placeholder: CanvasKey, canvas: CanvasKey) -> Result<CanvasView>;
        /// The library's sources, in the order in which they were added.
        fn sources() -> Result<Vec<Source>>;
        /// A source's pages, in order.
        fn canvases(source: SourceKey) -> Result<Vec<CanvasView>>;
        /// One canvas.
        fn canvas(key: CanvasKey) -> Result<CanvasView>;
        /// A IIIF source's metadata and contents.
        fn source_details(key: SourceKey) -> Result<SourceDetails>;
    }

    remarks {
        /// What a person should know of how a canvas is shown. It may have to be decoded.
        fn remarks_on(canvas: CanvasKey) -> Result<Vec<Problem>>;
        /// The rights and required statements of a canvas and of what is painted on it.
        fn credits_of(canvas: CanvasKey) -> Result<Vec<Credit>>;
    }

    replacing {
        /// Gives a canvas whose file is missing or has changed another, as one step of undo.
        fn replace_file(canvas: CanvasKey, path: &Path, fit: Option<ShapeFit>) -> Result<Replaced>;
        /// Shows what that would do.
        fn preview_replacement(canvas: CanvasKey, path: &Path, fit: Option<ShapeFit>) -> Result<ReplacementPreview>;
    }

    annotations {
        /// Edits many annotations as one step of undo, and says how many changed.
        fn edit_many(all: Vec<AnnotationEdits>, gesture: Option<&str>) -> Result<u64>;
        /// Copies annotations of one canvas onto others, moved by `offset`, as one step of undo.
        fn paste(ids: &[String], from: CanvasKey, onto: &[CanvasKey], offset: Point) -> Result<Pasted>;
        /// Joins shapes to the first, or subtracts them from it.
        fn combine_shapes(canvas: CanvasKey, ids: &[String], how: Combination) -> Result<AnnotationView>;
        /// Cuts a shape along a line, or without one into its separate parts. The largest keeps its id.
        fn split_shape(canvas: CanvasKey, id: &str, line: Option<&[Point]>) -> Result<Vec<String>>;
        /// Makes and changes passages of a recording, as one step of undo.
        fn save_passages(canvas: CanvasKey, drafts: Vec<PassageDraft>, gesture: Option<&str>) -> Result<Vec<AnnotationView>>;
        /// Makes a shape on a film move between these. With one frame and `until`, it stands still again.
        fn set_key_frames(canvas: CanvasKey, id: &str, frames: Vec<KeyFrame>, until: Option<f64>, gesture: Option<&str>) -> Result<AnnotationView>;
        /// Links one annotation to another, and gives the link's id. `term` is the IRI of the `label`.
        fn relate(id: &str, other: &str, label: Option<&str>, term: Option<&str>) -> Result<String>;
        /// The links that lead to or from an annotation.
        fn relations(id: &str) -> Result<Vec<Relation>>;
        /// The ids of a canvas's annotations that have links.
        fn related_on(canvas: CanvasKey) -> Result<Vec<String>>;
        /// The links of which an end is in the trash, or not in the project.
        fn dangling_links() -> Result<Vec<Problem>>;
        /// The annotations that were changed both here and elsewhere.
        fn conflicts() -> Result<Vec<ConflictView>>;
        /// Settles a conflict.
        fn resolve(id: &str, keep: Keep) -> Result<()>;
        /// Makes an annotation. Without a selector it is a note on the whole canvas.
        fn create(canvas: CanvasKey, selector: Option<Selector>, bodies: Vec<NewBody>) -> Result<AnnotationView>;
        /// Applies edits. Consecutive ones with the same `gesture` are one step of undo.
        fn edit(id: &str, edits: Vec<Edit>, gesture: Option<&str>, canvas: Option<CanvasKey>) -> Result<AnnotationView>;
        /// Sets a body's text, unless it is no longer `expected`.
        fn set_body_text(canvas: CanvasKey, id: &str, body: NewBody, expected: &str, gesture: Option<&str>) -> Result<AnnotationView>;
        /// The canvas of an annotation's first target.
        fn canvas_of(id: &str) -> Result<CanvasKey>;
        /// Applies an edit that is given in the command line's terms.
        fn amend(id: &str, amendment: &Amendment) -> Result<AnnotationView>;
        /// Copies an annotation, moved by `offset`.
        fn duplicate(id: &str, canvas: CanvasKey, offset: Point) -> Result<AnnotationView>;
        /// Moves annotations to the trash: all of them, or none if one is unknown.
        fn delete(ids: &[String]) -> Result<()>;
        /// Brings annotations back from the trash.
        fn restore(ids: &[String]) -> Result<()>;
        /// Reads pasted SVG as a shape on a canvas.
        fn shape_from_svg(canvas: CanvasKey, text: &str) -> Result<Shape>;
        /// An annotation's versions, newest first.
        fn history(id: &str) -> Result<Vec<Version>>;
        /// Makes an earlier version the newest.
        fn restore_version(id: &str, revision: RevisionKey) -> Result<()>;
        /// A canvas's shapes alone, which can be drawn sooner than its annotations can be read.
        fn outlines(canvas: CanvasKey) -> Result<Vec<Outlines>>;
        /// The key, box, first tag and strokes of each of a canvas's annotations, as the window reads them.
        fn packed_outlines(canvas: CanvasKey) -> Result<Vec<u8>>;
        /// Those of these annotations that are on the canvas.
        fn annotations_by_key(canvas: CanvasKey, keys: &[AnnotationKey]) -> Result<Vec<AnnotationView>>;
        /// The key of the annotation with this id.
        fn annotation_key(id: &str) -> Result<Option<AnnotationKey>>;
        /// Replies to an annotation.
        fn reply(parent: &str, bodies: Vec<NewBody>) -> Result<AnnotationView>;
        /// What undo and redo would take next.
        fn undo_state() -> Result<UndoState>;
        /// Takes back the last step. `None` if there is none.
        fn undo_step() -> Result<Option<StepOutcome>>;
        /// Takes the last undone step again. `None` if there is none.
        fn redo_step() -> Result<Option<StepOutcome>>;
        /// Ranges of keys in which to read a canvas that has many annotations.
        fn key_ranges(canvas: CanvasKey) -> Result<Vec<[AnnotationKey; 2]>>;
        /// All of a canvas's annotations, or what has changed on it after a revision.
        fn annotations(canvas: CanvasKey, since: Option<RevisionKey>) -> Result<AnnotationDelta>;
        /// A canvas's annotations whose keys lie in a range.
        fn annotations_among(canvas: CanvasKey, keys: [AnnotationKey; 2]) -> Result<AnnotationDelta>;
        /// The deleted annotations, most recently deleted first.
        fn trash() -> Result<Vec<TrashEntry>>;
        /// The tags in use that have a word starting with `prefix`.
        fn tags(prefix: &str) -> Result<Vec<TagCount>>;
    }

    documents {
        /// The name and size of each sheet of a table.
        fn table_sheets(canvas: CanvasKey) -> Result<Vec<SheetSize>>;
        /// Some rows of a sheet. `sheet` and `first` count from 0.
        fn table_rows(canvas: CanvasKey, sheet: usize, first: usize, count: usize) -> Result<Vec<Vec<String>>>;
        /// The selector for cells, checked against the table. `None` for the whole table.
        fn cells_in(canvas: CanvasKey, cells: Cells) -> Result<Option<Selector>>;
        /// A text as paragraphs and headings.
        fn text_blocks(canvas: CanvasKey) -> Result<Vec<Block>>;
        /// The selector for words that stand in a text just once.
        fn passage_quoting(canvas: CanvasKey, quote: &str) -> Result<Selector>;
        /// The selector for a span of a text, in UTF-16 units.
        fn passage_at(canvas: CanvasKey, span: [u64; 2]) -> Result<Selector>;
        /// Reads a text or a table in this encoding from now on.
        fn choose_encoding(canvas: CanvasKey, encoding: &str) -> Result<()>;
    }

    pictures {
        /// As [`Self::crop`], and if `as_shown` turned and adjusted as its page is.
        fn crop_as(id: &str, as_shown: bool, destination: &Destination) -> Result<()>;
        /// As [`Self::render`], likewise. `width` is that before turning.
        fn render_as(canvas: CanvasKey, width: Option<u32>, as_shown: bool, destination: &Destination) -> Result<()>;
        /// How a page is shown: its levels, and which way up.
        fn page_view(canvas: CanvasKey) -> Result<PageView>;
        /// Keeps that for some pages. It is no step of undo.
        fn set_page_view(canvases: &[CanvasKey], view: PageView) -> Result<()>;
        /// The width and height of a canvas unit in millimetres, if the file knows them.
        fn page_resolution(canvas: CanvasKey) -> Result<Option<[f64; 2]>>;
        /// A small JPEG of a canvas.
        fn thumbnail(canvas: CanvasKey) -> Result<Vec<u8>>;
        /// A small JPEG of an annotation's region.
        fn crop_preview(annotation: AnnotationKey, longest_side: u32) -> Result<Vec<u8>>;
        /// A JPEG of a part of a canvas, at most `width` pixels wide.
        fn part_preview(canvas: CanvasKey, xywh: [f64; 4], width: u32) -> Result<Vec<u8>>;
        /// Writes an annotation's region at full resolution, masked to its shape.
        fn crop(id: &str, destination: &Destination) -> Result<()>;
        /// Writes a canvas with its annotations drawn on it.
        fn render(canvas: CanvasKey, width: Option<u32>, destination: &Destination) -> Result<()>;
        /// As [`Self::layers`], making sure that a remote picture can be had just now.
        fn layers_to_view(canvas: CanvasKey) -> Result<Vec<Layer>>;
        /// The images that a canvas is painted with, from the bottom up.
        fn layers(canvas: CanvasKey) -> Result<Vec<Layer>>;
    }

    clips {
        /// Writes an annotation's stretch of its recording as WAV, or of a film as MP4 or WebM.
        fn save_clip(id: &str, file: &Path, progress: &dyn Progress) -> Result<()>;
    }
    recordings {
        /// Whether one of a canvas's files has a copy that the web view can play.
        fn viewing_copy(canvas: CanvasKey, number: usize) -> Result<ViewingCopy>;
        /// Makes that copy, in the cache.
        fn make_viewing_copy(canvas: CanvasKey, number: usize, progress: &dyn Progress) -> Result<()>;
        /// Part of that copy. `range` is an HTTP `Range` header.
        fn viewing_copy_bytes(canvas: CanvasKey, number: usize, range: Option<&str>) -> Result<Bytes>;
        /// A PNG of the frequencies up to 8 kHz between two times.
        fn spectrogram(canvas: CanvasKey, number: usize, from: f64, to: f64, width: usize) -> Result<Vec<u8>>;
        /// The files that play on a canvas.
        fn recording_files(canvas: CanvasKey) -> Result<Vec<RecordingFile>>;
        /// The same, each with the part of it that plays.
        fn recording_clips(canvas: CanvasKey) -> Result<Vec<RecordingClip>>;
        /// Part of one of those files. `range` is an HTTP `Range` header.
        fn recording_bytes(canvas: CanvasKey, number: usize, range: Option<&str>) -> Result<Bytes>;
        /// One byte for each hundredth of a second of a recording: its loudest sample.
        fn waveform(canvas: CanvasKey, number: usize, progress: &dyn Progress) -> Result<Vec<u8>>;
        /// The same for all of a canvas's files, each at its time.
        fn whole_waveform(canvas: CanvasKey, progress: &dyn Progress) -> Result<Vec<u8>>;
        /// When each frame of a film is first shown.
        fn frame_times(canvas: CanvasKey, number: usize) -> Result<Vec<f64>>;
    }

    maps {
        /// The layers of the world map, from the bottom up.
        fn map_layers() -> Result<Vec<MapLayer>>;
        /// Adds a tile file, a file of features or a tile server to the world map.
        fn add_map_layer(location: &str, attribution: &str) -> Result<Vec<MapLayer>>;
        /// The same, with what a person has said of it.
        fn add_map_layer_with(location: &str, attribution: &str, options: LayerOptions) -> Result<Vec<MapLayer>>;
        /// Shows or hides a layer, and sets its opacity.
        fn show_map_layer(id: &str, visible: bool, opacity: f64) -> Result<Vec<MapLayer>>;
        /// Takes a layer off the world map.
        fn remove_map_layer(id: &str) -> Result<Vec<MapLayer>>;
        /// The content of a GeoJSON layer.
        fn map_layer_geojson(id: &str) -> Result<Vec<u8>>;
        /// One tile of a layer. `None` where it has none.
        fn map_tile(id: &str, zoom: u8, x: u32, y: u32) -> Result<Option<Vec<u8>>>;
        /// Every scan that has a place on the Earth.
        fn placed_scans() -> Result<Vec<PlacedScan>>;
        /// Tries control points without saving them.
        fn fit(canvas: CanvasKey, georeference: &Georeference) -> Result<FitReport>;
        /// Saves a scan's control points. With none, its georeference goes to the trash.
        fn georeference(canvas: CanvasKey, georeference: &Georeference) -> Result<()>;
        /// The same, with its mask and the points that are switched off.
        fn georeference_with(canvas: CanvasKey, georeference: &Georeference, extras: &GeoreferenceExtras) -> Result<()>;
        /// A scan's mask, and its control points that are switched off.
        fn georeference_extras(canvas: CanvasKey) -> Result<GeoreferenceExtras>;
        /// Reads a QGIS `.points` file for a scan, without saving it.
        fn read_control_points(canvas: CanvasKey, path: &Path, system: Option<&str>) -> Result<ControlPoints>;
        /// Places a scan by such a file.
        fn georeference_from_file(canvas: CanvasKey, path: &Path, system: Option<&str>, method: Method) -> Result<(FitReport, Vec<Problem>)>;
        /// A sheet's coordinate system. `None` if its file gives no coordinates.
        fn sheet_system(canvas: CanvasKey) -> Result<Option<SheetSystem>>;
        /// Reads a sheet's coordinates in this system, or again in its file's own. One step of undo.
        fn choose_sheet_system(canvas: CanvasKey, system: Option<&str>) -> Result<()>;
        /// Writes a placed scan as a Cloud Optimized GeoTIFF, and says what is in doubt.
        fn warp(canvas: CanvasKey, system: Option<&str>, destination: &Destination, progress: &dyn Progress) -> Result<Vec<Problem>>;
        /// Saves a PNG of the map.
        fn save_map_picture(png: &[u8], destination: &Destination) -> Result<()>;
        /// Looks a name up in the project's gazetteers and among the towns that ship with Postil, best first.
        fn find_places(name: &str, limit: usize) -> Result<Vec<Town>>;
        /// The gazetteers that have been loaded.
        fn gazetteers() -> Result<Vec<Gazetteer>>;
        /// Copies the places of a CSV, GeoJSON or Linked Places file into the project.
        fn load_gazetteer(path: &Path, reading: Reading) -> Result<(Gazetteer, Vec<Problem>)>;
        /// Removes a gazetteer. Places that were taken from it stay.
        fn remove_gazetteer(name: &str) -> Result<()>;
        /// Gives an annotation on any canvas a place, or takes it away.
        fn give_place(canvas: CanvasKey, id: &str, place: Option<&str>, name: Option<&str>) -> Result<AnnotationView>;
        /// Where an annotation lies on the Earth, and its attributes.
        fn place_facts(canvas: CanvasKey, id: &str) -> Result<PlaceFacts>;
        /// A Web Mercator tile of a scan, as PNG.
        fn warped_tile(canvas: CanvasKey, zoom: u8, x: u32, y: u32) -> Result<Vec<u8>>;
        /// The annotations that have a place, and are not on the world map itself.
        fn places_elsewhere() -> Result<Vec<PlacedAnnotation>>;
        /// Every annotation whose place touches an area.
        fn places_within(area: &str) -> Result<Vec<PlacedAnnotation>>;
    }

    search {
        /// As [`Self::search`], with each hit's citation, matching words and fields.
        fn find(query: &str, before: Option<AnnotationKey>, limit: usize) -> Result<Findings>;
        /// Brings the search index up to date. A search does this by itself.
        fn update_index() -> Result<()>;
        /// A page of the annotations that a query finds, newest first.
        fn search(query: &str, before: Option<AnnotationKey>, limit: usize) -> Result<Hits>;
        /// Tags all that a query finds, and says how many lacked the tag.
        fn tag_matches(query: &str, tag: &NewBody) -> Result<u64>;
    }

    tags {
        /// Takes a tag off every annotation, and says how many had it.
        fn delete_tag(tag: &str) -> Result<u64>;
        /// The colours that have been chosen for tags.
        fn tag_colours() -> Result<BTreeMap<String, String>>;
        /// Every tag in use, most used first.
        fn all_tags() -> Result<Vec<TagView>>;
        /// Gives a tag a colour such as `#d55e00`, or none.
        fn colour_tag(tag: &str, colour: Option<&str>) -> Result<()>;
        /// Renames a tag, or merges it into another. Says how many annotations changed.
        fn rename_tag(old: &str, new: &str) -> Result<u64>;
        /// The vocabularies that have been loaded.
        fn vocabularies() -> Result<Vec<Vocabulary>>;
        /// Copies the terms of a CSV or SKOS file into the project.
        fn load_vocabulary(path: &Path) -> Result<Vocabulary>;
        /// The same in an encoding. Without one, there is a remark if it is in doubt.
        fn load_vocabulary_in(path: &Path, encoding: Option<&str>) -> Result<(Vocabulary, Option<Problem>)>;
        /// Removes a vocabulary. Tags that were taken from it stay.
        fn remove_vocabulary(name: &str) -> Result<()>;
        /// The terms that have a word starting like this, in any language.
        fn terms(typed: &str) -> Result<Vec<Term>>;
        /// A tag for the term with this IRI or label.
        fn term_tag(name: &str) -> Result<NewBody>;
    }

    page_texts {
        /// A picture's lines and words, as far as they have been read.
        fn page_text(canvas: CanvasKey) -> Result<PageTextView>;
        /// The last change to a page's text, or 0.
        fn text_version_of(canvas: CanvasKey) -> Result<TextVersion>;
        /// Reads the text that waits in PDFs and on servers, and says which pages' could not be had.
        fn read_unread_text(extent: Extent, progress: &dyn Progress) -> Result<Vec<Problem>>;
        /// Reads the text of a few pages of a PDF, and says whether there were any.
        fn read_some_pdf_text() -> Result<bool>;
        /// Consecutive edits with the same `gesture` are one step of undo. A correction is refused if the line's text is no longer `expected`.
        fn edit_text(canvas: CanvasKey, edit: TextEdit, expected: Option<&str>, gesture: Option<&str>) -> Result<TextEdited>;
        /// Sets the text of the line with this id.
        fn correct_line(id: &str, text: &str) -> Result<LineView>;
        /// The changes to a page's text, newest first.
        fn text_history(canvas: CanvasKey) -> Result<Vec<TextVersionView>>;
        /// Gives a page the text that it had after one of them.
        fn restore_text(canvas: CanvasKey, version: TextVersion) -> Result<()>;
        /// The words that lie in a shape.
        fn text_within(canvas: CanvasKey, shape: &Shape) -> Result<String>;
        /// Makes an annotation with the outline of some words, and with the words as its transcription.
        fn annotate_words(canvas: CanvasKey, ranges: &[WordRange], bodies: Vec<NewBody>) -> Result<AnnotationView>;
        /// Reads the pictures that have no text yet, or with `again` all of them. Corrections are kept.
        fn recognise(extents: &[Extent], choice: EngineChoice, again: bool, progress: &dyn Progress) -> Result<RecognitionReport>;
        /// Reads what lies in a shape, without storing it.
        fn recognise_region(canvas: CanvasKey, shape: &Shape, choice: EngineChoice, progress: &dyn Progress) -> Result<String>;
        /// Gives an annotation a transcription whose author is the engine that read it.
        fn add_machine_transcription(canvas: CanvasKey, id: &str, text: &str, engine: EngineName) -> Result<AnnotationView>;
        /// Writes pictures as a PDF with their text laid over them, and gives remarks.
        fn write_searchable_pdf(extent: Extent, destination: &Destination, progress: &dyn Progress) -> Result<Vec<Problem>>;
        /// Brings the index of pages' text up to date. A search does this by itself.
        fn update_text_index() -> Result<()>;
        /// A page of the lines that a query finds.
        fn search_text(query: TextQuery) -> Result<TextHits>;
        /// Writes pages' text. For several pages as ALTO or PAGE, the destination is a folder.
        fn write_text(extent: Extent, format: TextFormat, destination: &Destination, progress: &dyn Progress) -> Result<Vec<Problem>>;
    }

    exchange {
        /// Writes annotations in a format.
        fn write_export(export: Export, destination: &Destination, progress: &dyn Progress) -> Result<ExportReport>;
        /// The next creations, edits and deletions after a revision, and the revision to go on from.
        fn events_after(since: RevisionKey) -> Result<(Vec<Event>, RevisionKey)>;
        /// Reads annotations in any known format, as one step of undo.
        fn import(inputs: Vec<Input>, onto: Onto, progress: &dyn Progress) -> Result<ImportReport>;
        /// The same with what a person has said of the files, and with remarks.
        fn import_in(inputs: Vec<Input>, onto: Onto, reading: Reading, progress: &dyn Progress) -> Result<ImportOutcome>;
        /// How many comments a canvas's PDF has that have not been imported.
        fn waiting_pdf_comments(canvas: CanvasKey) -> Result<usize>;
        /// Writes a static IIIF site.
        fn publish(folder: &Path, base_url: &str, progress: &dyn Progress) -> Result<PublishReport>;
        /// The same, with remarks on what is left out of the published pages.
        fn publish_site(folder: &Path, base_url: &str, progress: &dyn Progress) -> Result<PublishOutcome>;
    }

    remotes {
        /// The servers that the project syncs with.
        fn remotes() -> Result<Vec<Remote>>;
        /// The remote with this name.
        fn remote(name: &str) -> Result<Remote>;
        /// Adds a remote, or with `key` changes one.
        fn save_remote(key: Option<RemoteKey>, settings: RemoteSettings, headers: &[String]) -> Result<Remote>;
        /// What may be passed on to a remote, and which of its viewers shows new annotations.
        fn sharing(remote: RemoteKey) -> Result<Sharing>;
        /// Changes that, from the next sync on.
        fn save_sharing(remote: RemoteKey, sharing: Sharing) -> Result<()>;
        /// Forgets a remote. Its annotations stay, here and on the server.
        fn remove_remote(name: &str) -> Result<()>;
        /// Keeps credentials for a remote. Says whether the system has a keyring for them.
        fn sign_in(settings: RemoteSettings, credentials: &Credentials) -> Result<bool>;
        /// Tries a remote's settings, which need not have been saved.
        fn check_remote(settings: RemoteSettings, headers: &[String]) -> Result<RemoteCheck>;
        /// Whether a Heratio site takes a cookie for a finished sign-in.
        fn accepts_cookie(settings: &RemoteSettings, cookie: &str) -> Result<bool>;
    }

    sync {
        /// Pairs a source's pages with a manifest's, starting `offset` pages into the manifest.
        fn propose_links(source: SourceKey, manifest: &str, offset: i64, progress: &dyn Progress) -> Result<LinkProposal>;
        /// Declares a local scan to be one of a manifest's canvases.
        fn link_one(canvas: CanvasKey, remote_id: &str, manifest: &str, progress: &dyn Progress) -> Result<LinkView>;
        /// Declares several local scans to be a manifest's canvases.
        fn link(pairings: &[Pairing], manifest: &str) -> Result<()>;
        /// A source's pages, each with the canvas that it is linked to.
        fn links(source: SourceKey) -> Result<Vec<LinkView>>;
        /// The names on a Heratio site that a person has added to a page.
        fn page_names(canvas: CanvasKey) -> Result<Vec<PageName>>;
        /// Adds the name that follows from a picture's address. Without a `size` the picture is measured.
        fn add_page_name(canvas: CanvasKey, address: &str, size: Option<(f64, f64)>, progress: &dyn Progress) -> Result<PageName>;
        /// Removes such a name, unless an annotation is synced under it.
        fn remove_page_name(canvas: CanvasKey, name: &str) -> Result<()>;
        /// The changes that servers have refused.
        fn refusals() -> Result<Vec<Refusal>>;
        /// Settles a refused change.
        fn remedy_refusal(id: &str, remedy: Remedy) -> Result<()>;
        /// Syncs both ways. `named`: credentials in the environment are meant for this remote.
        fn sync_remote(remote: &Remote, named: bool, options: SyncOptions, progress: &dyn Progress) -> Result<SyncOutcome>;
        /// As [`Self::sync_remote`], with a client of the caller's own.
        fn sync_through(remote: &Remote, server: &dyn Server, options: SyncOptions, progress: &dyn Progress) -> Result<SyncOutcome>;
        /// How far each annotation on a canvas has got with the remotes.
        fn annotation_sync_states(canvas: CanvasKey) -> Result<Vec<AnnotationSync>>;
        /// How many annotations wait to be sent from files that no server's viewer can show.
        fn waiting_on_unlinked_files(remote: &Remote) -> Result<usize>;
        /// How many annotations wait, are in conflict, or have been refused.
        fn sync_status() -> Result<SyncStatus>;
        /// Keeps an annotation out of every sync, or lets it in again.
        fn keep_local(id: &str, local: bool) -> Result<()>;
        /// Sends an annotation to a remote though it came from elsewhere.
        fn share_annotation(id: &str, remote: &str) -> Result<()>;
    }

    safety {
        /// Writes a whole copy of the project, safely while it is in use.
        fn back_up(path: &Path) -> Result<()>;
        /// Makes an automatic backup if there is new work and the last one is old enough.
        fn back_up_if_due() -> Result<()>;
        /// Reads the whole project and every original, and reports what is wrong.
        fn check() -> Result<CheckReport>;
    }
}
