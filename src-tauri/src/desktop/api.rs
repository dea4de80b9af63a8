//! Everything that the interface can ask for. This one list gives the dispatch and the types.

use super::{
    App,
    answers::{KeyedDelta, LayerView, Session, open_link},
    bindings::Declarations,
    chores::ChoreFailure,
};
use base64::{Engine, engine::general_purpose::STANDARD};
use postil_project::{
    formats::{Description, FORMATS, format_named, markup, page_text::TextFormat},
    media::{
        adjust::PageView,
        embedded::EmbeddedFact,
        maps::{NamedSystem, find_systems},
    },
    model::{
        Cells, DateMeaning, Edit, Failure, FieldValue, Georeference, NewBody, Part, Place, Point, Problem,
        Result, Selector, Shape, Term, TimeRange,
        description::{STANDARD_FIELDS, StandardField},
        failure, messages,
        page_text::TextEdit,
    },
    *,
};
use serde::Deserialize;
use serde_json::Value;
use std::{collections::BTreeMap, path::PathBuf};
use ts_rs::TS;

const SYSTEMS_OFFERED: usize = 30;

/// Requests of earlier releases are still answered.
fn current_name(request: &str) -> &str {
    match request {
        "stretches" => "key_ranges",
        "takes" => "recording_files",
        "sheets" => "placed_scans",
        current => current,
    }
}

macro_rules! commands {
    ($app:ident; $($(#[doc = $doc:literal])* $name:ident($($argument:ident: $type:ty),*) -> $answer:ty = $body:expr;)+) => {
        #[expect(non_camel_case_types, reason = "each is named after its command")]
        mod arguments {
            use super::*;
            $(
                #[derive(Deserialize, TS)]
                #[serde(rename_all = "camelCase")]
                #[ts(optional_fields = nullable)]
                pub struct $name { $(pub $argument: $type),* }
            )+
        }

        /// Answers with JSON.
        pub fn dispatch($app: &App, name: &str, arguments: Value) -> Result<String> {
            let malformed = |error: serde_json::Error| failure!(Invalid, "api.requestMalformed", "The request “{name}” is malformed: {error}.", name, error).caused_by(&error);
            match current_name(name) {
                $(stringify!($name) => {
                    let arguments::$name { $($argument),* } = serde_json::from_value(arguments).map_err(malformed)?;
                    let answer: $answer = $body?;
                    serde_json::to_string(&answer).map_err(malformed)
                })+
                _ => Err(failure!(NotFound, "api.thereNoRequest", "There is no request “{name}”.", name)),
            }
        }

        pub fn declare(declarations: &mut Declarations) {
            $(declarations.command::<arguments::$name, $answer>(stringify!($name), &[$($doc),*]);)+
        }
    };
}

commands! {
    app;
    session() -> Session = app.session();
    open_project(path: PathBuf, create: bool) -> Session = app.open(&path, create);
    open_sample() -> Session = sample_project(&app.workspace.environment).and_then(|path| app.open(&path, false));
    check() -> CheckReport = app.with(Project::check);
    back_up(path: PathBuf) -> () = app.with(|p| p.back_up(&path));
    /// The automatic ones, newest first. The project need not be open, or even exist.
    backups(project: PathBuf) -> Vec<Backup> = Ok::<_, Failure>(app.workspace.environment.backups_of(&project));
    /// Opens the backup as a new project beside the old one, which stays as it is.
    restore_backup(project: PathBuf, backup: PathBuf) -> Session = app.workspace.environment.restore_backup(&project, &backup).and_then(|path| app.open(&path, false));
    save_settings(settings: Settings) -> () = {
        let saved = app.workspace.environment.save_settings(settings);
        messages::choose_language(&app.workspace.environment.locale());
        saved
    };
    /// Null follows the system.
    save_theme(theme: Option<Theme>) -> () = app.workspace.environment.save_theme(theme);
    /// Versions and the end of the log, which holds no credentials and none of people's text.
    diagnostics() -> String = Ok::<_, Failure>(super::diagnostics::diagnostics(&app.workspace.environment));
    /// Of all that is in this package, as plain text. Null for a build that has no such list.
    licences() -> Option<String> = Ok::<_, Failure>(app.workspace.environment.licences());
    /// `name` is the kind of error and `place` where in the code it arose. Its message may hold people's text, and is not logged.
    log_interface_error(name: String, place: String) -> () = Ok::<_, Failure>(tracing::error!(name, place, "the interface failed"));
    /// The background work that is failing now. The event `chores` says when to ask again.
    chore_failures() -> Vec<ChoreFailure> = Ok::<_, Failure>(app.chores.failures());
    view_state(name: String) -> Option<String> = app.with(|p| p.view_state(&name));
    save_view_state(name: String, value: String) -> () = app.with(|p| p.save_view_state(&name, &value));
    /// Stops the command that was given this `job` name.
    cancel_job(job: String) -> bool = Ok::<_, Failure>(app.jobs.cancel(&job));
    open_link(url: String) -> () = open_link(&url);

    sources() -> Vec<Source> = app.with(Project::sources);
    canvases(source: SourceKey) -> Vec<CanvasView> = app.with(|p| p.canvases(source));
    canvas(key: CanvasKey) -> CanvasView = app.with(|p| p.canvas(key));
    source_details(key: SourceKey) -> SourceDetails = app.with(|p| p.source_details(key));
    layers(canvas: CanvasKey) -> Vec<LayerView> = app.layers(canvas);
    /// Files of annotations among the locations are imported; those that name no image, `onto` a canvas.
    add(job: String, locations: Vec<String>, headers: Vec<String>, onto: Option<CanvasKey>, system: Option<String>) -> AddReport =
        app.job(&job, |p, progress| p.add_in(&Addition { locations, headers, onto, defer_hashing: true }, Reading::new(None, system.as_deref()), progress));
    load_source(job: String, key: SourceKey) -> AddReport = app.job(&job, |p, progress| p.load_source(key, progress));
    remove_source(key: SourceKey) -> () = app.with(|p| p.remove_source(key));
    attach(placeholder: CanvasKey, path: PathBuf) -> CanvasView = app.with(|p| p.attach_file(placeholder, &path));
    attach_to_canvas(placeholder: CanvasKey, canvas: CanvasKey) -> CanvasView = app.with(|p| p.attach(placeholder, canvas));
    /// For a page whose file is missing or has changed. Without a `fit`, shapes follow a picture that is plainly the same.
    replace_file(canvas: CanvasKey, path: PathBuf, fit: Option<ShapeFit>) -> Replaced = app.with(|p| p.replace_file(canvas, &path, fit));
    preview_replacement(canvas: CanvasKey, path: PathBuf, fit: Option<ShapeFit>) -> ReplacementPreview = app.with(|p| p.preview_replacement(canvas, &path, fit));
    /// What a person should know of how a canvas is shown. It may have to be decoded first.
    canvas_remarks(canvas: CanvasKey) -> Vec<Problem> = app.with(|p| p.remarks_on(canvas));
    canvas_credits(canvas: CanvasKey) -> Vec<Credit> = app.with(|p| p.credits_of(canvas));
    /// How many comments a canvas's PDF has that importing it would bring.
    waiting_pdf_comments(canvas: CanvasKey) -> usize = app.with(|p| p.waiting_pdf_comments(canvas));
    /// The likeliest first. Empty for a file in Unicode, and with `onlyInDoubt` for one whose encoding is nearly certain.
    encoding_previews(path: PathBuf, only_in_doubt: bool) -> Vec<EncodingPreview> = Ok::<_, Failure>(postil_project::encoding_previews(&path, only_in_doubt));
    choose_encoding(canvas: CanvasKey, encoding: String) -> () = app.with(|p| p.choose_encoding(canvas, &encoding));
    relink(job: String, folder: PathBuf) -> RelinkReport = app.job(&job, |p, progress| p.relink(&folder, progress));

    /// With a `filter`, `children` has the way to all that it finds, whatever is `unfolded`.
    library_tree(unfolded: Vec<NodeKey>, filter: String) -> LibraryTree = app.with(|p| p.library_tree(&unfolded, &filter));
    /// For each folder and document that has any.
    annotation_counts() -> BTreeMap<NodeKey, i64> = app.with(Project::annotation_counts);
    page_entries(keys: Vec<NodeKey>) -> Vec<PageEntry> = app.with(|p| p.page_entries(&keys));
    /// At any depth, in order. 0 is the whole library.
    pages_in(nodes: Vec<NodeKey>) -> Vec<NodeKey> = app.with(|p| p.pages_in(&nodes));
    first_page() -> Option<PageEntry> = app.with(Project::first_page);
    /// Of several pages that show the canvas, the `likely` one.
    page_place(canvas: CanvasKey, likely: Option<NodeKey>) -> Option<PagePlace> = app.with(|p| p.page_place(canvas, likely));
    /// What follows `source:` in a search that means this node and no other.
    source_filter(node: NodeKey) -> String = app.with(|p| p.source_filter(node));
    /// An empty name goes back to the file's.
    rename_node(node: NodeKey, name: String) -> () = app.with(|p| p.rename(node, &name));
    move_nodes(nodes: Vec<NodeKey>, parent: NodeKey, before: Option<NodeKey>) -> () = app.with(|p| p.move_nodes(&nodes, parent, before));
    new_folder(name: String, parent: NodeKey) -> NodeKey = app.with(|p| p.new_folder(&name, parent));
    save_search(name: String, query: String) -> NodeKey = app.with(|p| p.save_search(&name, &query));
    group_pages(nodes: Vec<NodeKey>, name: String) -> NodeKey = app.with(|p| p.group_pages(&nodes, &name));
    split_document(page: NodeKey, name: String) -> NodeKey = app.with(|p| p.split_document(page, &name));
    ungroup(node: NodeKey) -> () = app.with(|p| p.ungroup(node));
    /// It says how many annotations went to the trash.
    remove_nodes(nodes: Vec<NodeKey>) -> usize = app.with(|p| p.remove_nodes(&nodes));
    check_folder(job: String, node: NodeKey) -> AddReport = app.job(&job, |p, progress| p.check_folder(node, progress));
    cite(node: NodeKey) -> Citation = app.with(|p| p.cite(node));
    cite_canvases(canvases: Vec<CanvasKey>) -> Vec<Citation> = app.with(|p| p.cite_canvases(&canvases));

    standard_fields() -> Vec<StandardField> = Ok::<_, Failure>(STANDARD_FIELDS.to_vec());
    /// Those that some description has.
    description_fields() -> Vec<String> = app.with(Project::description_fields);
    descriptions(nodes: Vec<NodeKey>) -> Vec<DescribedRow> = app.with(|p| p.descriptions(&nodes));
    /// The values that all have, and the fields in which they differ.
    shared_description(nodes: Vec<NodeKey>) -> (Vec<DescriptionValue>, Vec<String>) = app.with(|p| p.shared_description(&nodes));
    /// One step of undo. An empty value clears its field. It says how many changed.
    describe(nodes: Vec<NodeKey>, values: Vec<(String, String)>) -> usize = app.with(|p| p.describe(&nodes, &values));
    describe_from(path: PathBuf, encoding: Option<String>, preview: bool) -> DescribeReport = app.with(|p| p.describe_from(&path, encoding.as_deref(), preview));
    description_values(field: String, typed: String) -> Vec<String> = app.with(|p| p.description_values(&field, &typed));
    /// Without a field, by name.
    sorted_by(nodes: Vec<NodeKey>, field: Option<String>, descending: bool) -> Vec<NodeKey> = app.with(|p| p.sorted_by(&nodes, field.as_deref(), descending));
    search_descriptions(query: String, limit: usize) -> Vec<DescriptionHit> = app.with(|p| p.search_descriptions(&query, limit));
    /// Null if it cannot be read as a date.
    date_meaning(text: String) -> Option<DateMeaning> = Ok::<_, Failure>(model::date_meaning(&text));
    file_facts(canvas: CanvasKey) -> Vec<EmbeddedFact> = app.with(|p| p.file_facts(canvas));

    fields() -> Vec<Field> = app.with(Project::fields);
    /// Without those that only came with annotations, which takes the search index to know.
    defined_fields() -> Vec<Field> = app.with(Project::defined_fields);
    define_field(field: Field) -> () = app.with(|p| p.define_field(&field));
    /// Annotations keep their values in it.
    remove_field(name: String) -> () = app.with(|p| p.remove_field(&name));
    /// One step of undo. An empty value clears its field. It says how many changed.
    fill_fields(ids: Vec<String>, values: Vec<(String, String)>) -> u64 = app.with(|p| p.fill_fields(&ids, &values, None));
    fields_of(id: String) -> Vec<FieldValue> = app.with(|p| p.fields_of(&id));
    field_values(name: String) -> Vec<String> = app.with(|p| p.field_values(&name));

    annotations(canvas: CanvasKey, since: Option<RevisionKey>) -> KeyedDelta = app.with(|p| KeyedDelta::of(p, p.annotations(canvas, since)?));
    annotation_key(id: String) -> Option<AnnotationKey> = app.with(|p| p.annotation_key(&id));
    /// Only the shapes of a canvas with many annotations, to draw while the rest is fetched.
    outlines(canvas: CanvasKey) -> Vec<Outlines> = app.with(|p| p.outlines(canvas));
    /// Those of them that are on the canvas now.
    annotations_by_key(canvas: CanvasKey, keys: Vec<AnnotationKey>) -> Vec<AnnotationView> = app.with(|p| p.annotations_by_key(canvas, &keys));
    /// Ranges of keys in which to fetch a canvas's annotations, a few thousand at a time.
    key_ranges(canvas: CanvasKey) -> Vec<[AnnotationKey; 2]> = app.with(|p| p.key_ranges(canvas));
    annotations_among(canvas: CanvasKey, keys: [AnnotationKey; 2]) -> AnnotationDelta = app.with(|p| p.annotations_among(canvas, keys));
    /// `place` is WKT or typed coordinates. With none of `shape`, `time` and `place` it is a note on the whole canvas.
    create_annotation(canvas: CanvasKey, shape: Option<Shape>, time: Option<TimeRange>, place: Option<String>, bodies: Vec<NewBody>) -> AnnotationView =
        app.with(|p| {
            let place = place.as_deref().map(Place::typed).transpose()?.map(Part::Place);
            p.create(canvas, Selector::combining(shape.map(Part::Shape).or(place).map(Into::into), time), bodies)
        });
    /// Consecutive edits with the same `gesture` are one step of undo.
    edit_annotation(canvas: CanvasKey, id: String, edits: Vec<Edit>, gesture: Option<String>) -> AnnotationView =
        app.with(|p| p.edit(&id, edits, gesture.as_deref(), Some(canvas)));
    /// Writes only if the body's stored text is still `expected`. The answer is the annotation as it now is.
    set_body_text(canvas: CanvasKey, id: String, body: NewBody, expected: String, gesture: Option<String>) -> AnnotationView =
        app.with(|p| p.set_body_text(canvas, &id, body, &expected, gesture.as_deref()));
    duplicate_annotation(canvas: CanvasKey, id: String, offset: Point) -> AnnotationView = app.with(|p| p.duplicate(&id, canvas, offset));
    /// One step of undo, together with the calls before it that have the same `gesture`. It says how many changed.
    edit_many(edits: Vec<AnnotationEdits>, gesture: Option<String>) -> u64 = app.with(|p| p.edit_many(edits, gesture.as_deref()));
    /// One step of undo. On a page of another size, shapes are scaled with it.
    paste_annotations(ids: Vec<String>, from: CanvasKey, onto: Vec<CanvasKey>, offset: Point) -> Pasted = app.with(|p| p.paste(&ids, from, &onto, offset));
    combine_shapes(canvas: CanvasKey, ids: Vec<String>, how: Combination) -> AnnotationView = app.with(|p| p.combine_shapes(canvas, &ids, how));
    /// Along a line, or without one into its separate parts. The largest keeps its id, and comes first.
    split_shape(canvas: CanvasKey, id: String, line: Option<Vec<Point>>) -> Vec<String> = app.with(|p| p.split_shape(canvas, &id, line.as_deref()));
    save_passages(canvas: CanvasKey, passages: Vec<PassageDraft>, gesture: Option<String>) -> Vec<AnnotationView> = app.with(|p| p.save_passages(canvas, passages, gesture.as_deref()));
    set_key_frames(canvas: CanvasKey, id: String, frames: Vec<KeyFrame>, until: Option<f64>, gesture: Option<String>) -> AnnotationView = app.with(|p| p.set_key_frames(canvas, &id, frames, until, gesture.as_deref()));
    /// `term` is the IRI of the `label`. The answer is the link's id, by which it is deleted.
    relate(id: String, other: String, label: Option<String>, term: Option<String>) -> String = app.with(|p| p.relate(&id, &other, label.as_deref(), term.as_deref()));
    relations(id: String) -> Vec<Relation> = app.with(|p| p.relations(&id));
    /// The ids of a canvas's annotations that have links.
    related_on(canvas: CanvasKey) -> Vec<String> = app.with(|p| p.related_on(canvas));
    delete_annotations(ids: Vec<String>) -> () = app.with(|p| p.delete(&ids));
    restore_annotations(ids: Vec<String>) -> () = app.with(|p| p.restore(&ids));
    trash() -> Vec<TrashEntry> = app.with(Project::trash);
    undo_state() -> UndoState = app.with(Project::undo_state);
    undo() -> Option<StepOutcome> = app.with(Project::undo_step);
    redo() -> Option<StepOutcome> = app.with(Project::redo_step);
    tags(prefix: String) -> Vec<TagCount> = app.with(|p| p.tags(&prefix));
    parse_svg(canvas: CanvasKey, svg: String) -> Shape = app.with(|p| p.shape_from_svg(canvas, &svg));
    /// Sanitised HTML. Its links go through `open_link`.
    render_body(value: String, format: Option<String>) -> String = Ok::<_, Failure>(markup::to_html(&value, format.as_deref()));

    /// Records that name no image land on `onto`; with `force` all of them do.
    import(job: String, paths: Vec<PathBuf>, onto: Option<CanvasKey>, force: bool, encoding: Option<String>, system: Option<String>, overwrite_corrections: Option<bool>) -> ImportOutcome = app.job(&job, |p, progress| {
        let onto = onto.map_or(Onto::Named, if force { Onto::Everything } else { Onto::IfUnnamed });
        let mut reading = Reading::new(encoding.as_deref(), system.as_deref());
        reading.overwrites_corrections = overwrite_corrections == Some(true);
        p.import_in(paths.into_iter().map(Input::File).collect(), onto, reading, progress)
    });
    /// With a `query`, only what it finds. With `history`, each record carries its earlier versions.
    export(job: String, format: String, extent: Extent, path: PathBuf, query: Option<String>, history: Option<bool>, within: Option<NodeKey>, ids: Option<Vec<String>>, title: Option<String>, as_shown: Option<bool>, notes: Option<bool>) -> ExportReport = app.job(&job, |p, progress| {
        let mut export = Export::new(format_named(&format)?, extent);
        (export.history, export.notes, export.query) = (history == Some(true), notes == Some(true), query.as_deref());
        (export.within, export.ids, export.title, export.as_shown) = (within, ids.as_deref(), title.as_deref(), as_shown == Some(true));
        p.write_export(export, &Destination::File(path), progress)
    });
    /// In the order in which they are offered.
    formats() -> Vec<Description> = Ok::<_, Failure>(FORMATS.iter().map(|format| format.describe()).collect());
    conflicts() -> Vec<ConflictView> = app.with(Project::conflicts);
    resolve(id: String, keep: Keep) -> () = app.with(|p| p.resolve(&id, keep));

    /// It is listed on its parent's canvas, with `parent` set.
    reply(id: String, bodies: Vec<NewBody>) -> AnnotationView = app.with(|p| p.reply(&id, bodies));

    /// Newest first.
    history(id: String) -> Vec<Version> = app.with(|p| p.history(&id));
    restore_version(id: String, revision: RevisionKey) -> () = app.with(|p| p.restore_version(&id, revision));

    /// Newest first. Filters are written in the query: `tag:`, `author:`, `purpose:`, `source:`, `described:`, `field:`, `date:`, `kind:`, `review:`, `sync:`.
    search(query: String, before: Option<AnnotationKey>, limit: usize) -> Findings = app.with(|p| p.find(&query, before, limit));
    /// One step of undo. It says how many annotations gained the tag.
    tag_matches(query: String, tag: NewBody) -> u64 = app.with(|p| p.tag_matches(&query, &tag));
    all_tags() -> Vec<TagView> = app.with(Project::all_tags);
    tag_colours() -> BTreeMap<String, String> = app.with(Project::tag_colours);
    colour_tag(tag: String, colour: Option<String>) -> () = app.with(|p| p.colour_tag(&tag, colour.as_deref()));
    /// Renaming to a tag that exists merges the two. One step of undo.
    rename_tag(from: String, to: String) -> u64 = app.with(|p| p.rename_tag(&from, &to));
    /// One step of undo. It says how many annotations had it.
    delete_tag(tag: String) -> u64 = app.with(|p| p.delete_tag(&tag));
    vocabularies() -> Vec<Vocabulary> = app.with(Project::vocabularies);
    load_vocabulary(path: PathBuf, encoding: Option<String>) -> Vocabulary = app.with(|p| Ok(p.load_vocabulary_in(&path, encoding.as_deref())?.0));
    remove_vocabulary(name: String) -> () = app.with(|p| p.remove_vocabulary(&name));
    terms(typed: String) -> Vec<Term> = app.with(|p| p.terms(&typed));

    /// It fetches nothing. If it `isUnread`, `read_unread_text` gets the text.
    page_text(canvas: CanvasKey) -> PageTextView = app.with(|p| p.page_text(canvas));
    /// To compare with the `version` in hand, when the event `changed` has `text`.
    text_version(canvas: CanvasKey) -> TextVersion = app.with(|p| p.text_version_of(canvas));
    /// Reads the text that waits in PDFs and on servers. The answer is the pages whose text could not be had.
    read_unread_text(job: String, extent: Extent) -> Vec<Problem> = app.job(&job, |p, progress| p.read_unread_text(extent, progress));
    /// Consecutive edits with the same `gesture` are one step of undo. A correction is refused if the line's text is no longer `expected`.
    edit_text(canvas: CanvasKey, edit: TextEdit, expected: Option<String>, gesture: Option<String>) -> TextEdited =
        app.with(|p| p.edit_text(canvas, edit, expected.as_deref(), gesture.as_deref()));
    /// Newest first.
    text_history(canvas: CanvasKey) -> Vec<TextVersionView> = app.with(|p| p.text_history(canvas));
    restore_text(canvas: CanvasKey, version: TextVersion) -> () = app.with(|p| p.restore_text(canvas, version));
    /// Empty if no word lies in the shape.
    text_within(canvas: CanvasKey, shape: Shape) -> String = app.with(|p| p.text_within(canvas, &shape));
    /// The annotation has the words' outline, and the words as its transcription.
    annotate_words(canvas: CanvasKey, ranges: Vec<WordRange>, bodies: Vec<NewBody>) -> AnnotationView = app.with(|p| p.annotate_words(canvas, &ranges, bodies));
    /// Both engines, each with why it cannot be used here if it cannot.
    text_engines() -> Vec<TextEngine> = Ok::<_, Failure>(postil_project::text_engines(&app.workspace.environment));
    /// Reads the pictures that have no text yet, or with `again` all. Each is stored as soon as it is read.
    recognise(job: String, extent: Extent, engine: Option<EngineName>, language: Option<String>, again: bool) -> RecognitionReport =
        app.job(&job, |p, progress| p.recognise(&[extent], EngineChoice::new(engine, language.as_deref()), again, progress));
    /// It stores nothing. Empty if no text is found.
    recognise_region(job: String, canvas: CanvasKey, shape: Shape, engine: Option<EngineName>, language: Option<String>) -> String =
        app.job(&job, |p, progress| p.recognise_region(canvas, &shape, EngineChoice::new(engine, language.as_deref()), progress));
    add_machine_transcription(canvas: CanvasKey, id: String, text: String, engine: EngineName) -> AnnotationView =
        app.with(|p| p.add_machine_transcription(canvas, &id, &text, engine));
    /// The answer is remarks.
    export_searchable_pdf(job: String, extent: Extent, path: PathBuf) -> Vec<Problem> =
        app.job(&job, |p, progress| p.write_searchable_pdf(extent, &Destination::File(path), progress));
    /// With `tolerant`, one wrong letter in a word is forgiven.
    search_text(query: String, tolerant: bool, from: Option<TextCursor>, limit: usize) -> TextHits = app.with(|p| {
        let mut query = TextQuery::new(&query, tolerant, limit);
        query.from = from.unwrap_or_default();
        p.search_text(query)
    });
    /// `format` is `plain`, `alto`, `page` or `hocr`. For more than a canvas as ALTO or PAGE, `path` is a folder. The answer is remarks.
    export_text(job: String, format: String, extent: Extent, path: PathBuf) -> Vec<Problem> =
        app.job(&job, |p, progress| p.write_text(extent, TextFormat::named(&format)?, &Destination::File(path), progress));

    text_blocks(canvas: CanvasKey) -> Vec<Block> = app.with(|p| p.text_blocks(canvas));
    /// `span` is a start and an end in UTF-16 units, counted as the blocks count.
    annotate_passage(canvas: CanvasKey, span: [u64; 2], bodies: Vec<NewBody>) -> AnnotationView = app.with(|p| p.create(canvas, Some(p.passage_at(canvas, span)?), bodies));
    /// Gives a passage other words, as when its own can no longer be found.
    move_passage(canvas: CanvasKey, id: String, span: [u64; 2]) -> AnnotationView =
        app.with(|p| p.edit(&id, vec![Edit::SetSelector(p.passage_at(canvas, span)?)], None, Some(canvas)));
    table_sheets(canvas: CanvasKey) -> Vec<SheetSize> = app.with(|p| p.table_sheets(canvas));
    /// `sheet` and `first` count from 0. Rows end at their last cell with something in it.
    table_rows(canvas: CanvasKey, sheet: usize, first: usize, count: usize) -> Vec<Vec<String>> = app.with(|p| p.table_rows(canvas, sheet, first, count));
    annotate_cells(canvas: CanvasKey, cells: Cells, bodies: Vec<NewBody>) -> AnnotationView = app.with(|p| p.create(canvas, p.cells_in(canvas, cells)?, bodies));

    recording_files(canvas: CanvasKey) -> Vec<RecordingClip> = app.with(|p| p.recording_clips(canvas));
    /// In base64, one byte for each hundredth of a second, from 0 for silence to 255. Empty without sound.
    waveform(job: String, canvas: CanvasKey, take: usize) -> String =
        app.job(&job, |p, progress| p.waveform(canvas, take, progress).map(|peaks| STANDARD.encode(peaks)));
    viewing_copy(canvas: CanvasKey, take: usize) -> ViewingCopy = app.with(|p| p.viewing_copy(canvas, take));
    make_viewing_copy(job: String, canvas: CanvasKey, take: usize) -> () = app.job(&job, |p, progress| p.make_viewing_copy(canvas, take, progress));
    save_clip(job: String, id: String, path: PathBuf) -> () = app.job(&job, |p, progress| p.save_clip(&id, &path, progress));
    /// When each frame is first shown, in seconds. Empty where that is not known.
    frame_times(canvas: CanvasKey, take: usize) -> Vec<f64> = app.with(|p| p.frame_times(canvas, take));

    /// It joins the library when it is first asked for. Its annotations have the scope `place`.
    world() -> CanvasView = app.with(|p| p.canvas(p.world()?));
    describe_place(text: String) -> PlaceDescription = postil_project::describe_place(&text);
    places_elsewhere() -> Vec<PlacedAnnotation> = app.with(Project::places_elsewhere);
    places_within(area: String) -> Vec<PlacedAnnotation> = app.with(|p| p.places_within(&area));
    map_layers() -> Vec<MapLayer> = app.with(Project::map_layers);
    add_map_layer(location: String, attribution: String, name: Option<String>, max_zoom: Option<u8>, system: Option<String>) -> Vec<MapLayer> = app.with(|p| {
        let mut options = LayerOptions::default();
        (options.name, options.max_zoom, options.system) = (name, max_zoom, system);
        p.add_map_layer_with(&location, &attribution, options)
    });
    show_map_layer(id: String, visible: bool, opacity: f64) -> Vec<MapLayer> = app.with(|p| p.show_map_layer(&id, visible, opacity));
    remove_map_layer(id: String) -> Vec<MapLayer> = app.with(|p| p.remove_map_layer(&id));
    placed_scans() -> Vec<PlacedScan> = app.with(Project::placed_scans);
    /// It saves nothing, and rejects with an explanation of too few, repeated or collinear points.
    fit(canvas: CanvasKey, georeference: Georeference) -> FitReport = app.with(|p| p.fit(canvas, &georeference));
    /// One step of undo. With no points it removes the georeference.
    georeference(canvas: CanvasKey, georeference: Georeference, extras: Option<GeoreferenceExtras>) -> () =
        app.with(|p| extras.map_or_else(|| p.georeference(canvas, &georeference), |extras| p.georeference_with(canvas, &georeference, &extras)));
    georeference_extras(canvas: CanvasKey) -> GeoreferenceExtras = app.with(|p| p.georeference_extras(canvas));
    /// It saves nothing. `system` goes before the file's own.
    read_control_points(canvas: CanvasKey, path: PathBuf, system: Option<String>) -> ControlPoints = app.with(|p| p.read_control_points(canvas, &path, system.as_deref()));
    /// Writes a Cloud Optimized GeoTIFF, and says what is in doubt.
    warp(job: String, canvas: CanvasKey, path: PathBuf, system: Option<String>) -> Vec<Problem> =
        app.job(&job, |p, progress| p.warp(canvas, system.as_deref(), &Destination::File(path), progress));
    /// `png` is in base64.
    save_map_picture(path: PathBuf, png: String) -> () =
        app.with(|p| p.save_map_picture(&STANDARD.decode(png).map_err(|error| Failure::invalid(error.to_string()))?, &Destination::File(path)));

    find_coordinate_systems(typed: String) -> Vec<NamedSystem> = Ok::<_, Failure>(find_systems(&typed, SYSTEMS_OFFERED));
    to_degrees(system: String, point: Point) -> Point = postil_project::to_degrees(&system, point);
    from_degrees(system: String, place: Point) -> Point = postil_project::from_degrees(&system, place);
    /// Null if its file gives no coordinates.
    sheet_system(canvas: CanvasKey) -> Option<SheetSystem> = app.with(|p| p.sheet_system(canvas));
    /// One step of undo. Null goes back to what the file says.
    choose_sheet_system(canvas: CanvasKey, system: Option<String>) -> () = app.with(|p| p.choose_sheet_system(canvas, system.as_deref()));
    /// True for a file of features or control points that does not say what its coordinates mean.
    lacks_coordinate_system(path: PathBuf) -> bool = Ok::<_, Failure>(postil_project::lacks_coordinate_system(&path));

    /// Best first. A region or a country may follow a comma.
    find_places(name: String, limit: usize) -> Vec<Town> = app.with(|p| p.find_places(&name, limit));
    /// West, south, east and north. The largest first.
    towns_within(bounds: [f64; 4], limit: usize) -> Vec<Town> = Ok::<_, Failure>(postil_project::towns_within(bounds, limit));
    gazetteers() -> Vec<Gazetteer> = app.with(Project::gazetteers);
    load_gazetteer(path: PathBuf, encoding: Option<String>) -> Gazetteer = app.with(|p| Ok(p.load_gazetteer(&path, Reading::new(encoding.as_deref(), None))?.0));
    remove_gazetteer(name: String) -> () = app.with(|p| p.remove_gazetteer(&name));
    /// On the map it moves the annotation. Elsewhere the annotation gains the place, or with null loses it.
    give_place(canvas: CanvasKey, id: String, place: Option<String>, name: Option<String>) -> AnnotationView =
        app.with(|p| p.give_place(canvas, &id, place.as_deref(), name.as_deref()));
    place_facts(canvas: CanvasKey, id: String) -> PlaceFacts = app.with(|p| p.place_facts(canvas, &id));

    remotes() -> Vec<Remote> = app.with(Project::remotes);
    /// Adds one, or with `key` changes it. `headers` are `Name: value` lines for every request.
    save_remote(key: Option<RemoteKey>, settings: RemoteSettings, headers: Vec<String>, sharing: Option<Sharing>) -> Remote = app.with(|p| {
        let remote = p.save_remote(key, settings, &headers)?;
        sharing.map_or(Ok(()), |sharing| p.save_sharing(remote.key, sharing)).map(|()| remote)
    });
    remote_sharing(name: String) -> Sharing = app.with(|p| p.sharing(p.remote(&name)?.key));
    remove_remote(name: String) -> () = app.with(|p| p.remove_remote(&name));
    check_remote(settings: RemoteSettings, headers: Vec<String>) -> RemoteCheck = app.with(|p| p.check_remote(settings, &headers));
    /// For Heratio and token URLs. It answers when the site's window closes: true if signed in.
    sign_in_through_page(settings: RemoteSettings, title: String) -> bool = app.sign_in_through_page(settings, &title);
    /// A token or `user:password`; null signs out. It says whether the system has a keyring to keep it.
    sign_in_with_token(settings: RemoteSettings, token: Option<String>) -> bool = app.with(|p| p.sign_in(settings, &Credentials { cookie: None, token }));
    /// It rejects with `signedOut` or `network`.
    sync(job: String, name: String, options: SyncOptions) -> SyncOutcome = app.job(&job, |p, progress| p.sync_remote(&p.remote(&name)?, false, options, progress));
    sync_status() -> SyncStatus = app.with(Project::sync_status);
    /// The earlier form of `annotation_sync_states`.
    sync_standings(canvas: CanvasKey) -> Vec<SyncStanding> = app.with(|p| p.sync_standings(canvas));
    annotation_sync_states(canvas: CanvasKey) -> Vec<AnnotationSync> = app.with(|p| p.annotation_sync_states(canvas));
    /// Sends an annotation to a remote though it came from another, or from a manifest.
    share_annotation(id: String, remote: String) -> () = app.with(|p| p.share_annotation(&id, &remote));
    /// The names that a person has added to a page.
    page_names(canvas: CanvasKey) -> Vec<PageName> = app.with(|p| p.page_names(canvas));
    /// `address` is that of the picture which a Heratio record's page shows. It is fetched and measured.
    add_page_name(job: String, canvas: CanvasKey, address: String) -> PageName = app.job(&job, |p, progress| p.add_page_name(canvas, &address, None, progress));
    remove_page_name(canvas: CanvasKey, name: String) -> () = app.with(|p| p.remove_page_name(canvas, &name));
    keep_local(id: String, local: bool) -> () = app.with(|p| p.keep_local(&id, local));
    refusals() -> Vec<Refusal> = app.with(Project::refusals);
    remedy_refusal(id: String, remedy: Remedy) -> () = app.with(|p| p.remedy_refusal(&id, remedy));
    links(source: SourceKey) -> Vec<LinkView> = app.with(|p| p.links(source));
    /// With an `offset` of 2 the first scan is the manifest's third page.
    propose_links(job: String, source: SourceKey, manifest: String, offset: i64) -> LinkProposal = app.job(&job, |p, progress| p.propose_links(source, &manifest, offset, progress));
    link(pairings: Vec<Pairing>, manifest: String) -> () = app.with(|p| p.link(&pairings, &manifest));

    download_estimate(source: SourceKey, pages: Option<PageRange>) -> DownloadEstimate = app.with(|p| p.download_estimate(source, pages));
    download(job: String, source: SourceKey, pages: Option<PageRange>) -> DownloadReport =
        app.job(&job, |p, progress| p.download(source, pages, progress));
    page_view(canvas: CanvasKey) -> PageView = app.with(|p| p.page_view(canvas));
    /// It is no step of undo. Several pages each keep their own `millimetresPerUnit`.
    set_page_view(canvases: Vec<CanvasKey>, view: PageView) -> () = app.with(|p| p.set_page_view(&canvases, view));
    /// The width and height of a canvas unit in millimetres, if the file knows them.
    page_resolution(canvas: CanvasKey) -> Option<Point> = app.with(|p| p.page_resolution(canvas));
    crop(id: String, path: PathBuf, as_shown: Option<bool>) -> () = app.with(|p| p.crop_as(&id, as_shown == Some(true), &Destination::File(path)));
    render(canvas: CanvasKey, path: PathBuf, width: Option<u32>, as_shown: Option<bool>) -> () = app.with(|p| p.render_as(canvas, width, as_shown == Some(true), &Destination::File(path)));
    publish(job: String, folder: PathBuf, base_url: String) -> PublishOutcome =
        app.job(&job, |p, progress| p.publish_site(&folder, &base_url, progress));
}
