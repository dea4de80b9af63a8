//! The planner's rules as a table: what is known, and what must be done about it.

mod facts;
mod mirador;

use facts::{CANVAS, PICTURE, SERVER_ID, SITE, Situation, body, fetched, name, note, on, record, reply};
use postil_model::{Annotation, Part, Place};
use postil_sync::{
    Absence,
    Dialect::{Annotator, Heratio, W3c},
    PageNames,
    planner::{Cause::*, OnServer, Origin, Reference, Write},
};
use serde_json::json;

macro_rules! table {
    ($($name:ident: $situation:expr => [$($step:literal),*];)+) => {$(
        #[test]
        fn $name() {
            let expected: Vec<&str> = vec![$($step),*];
            assert_eq!($situation.outcome(), expected);
        }
    )+};
}

fn synced() -> Situation {
    on(W3c).saved(Creation, note("first", 100.0)).synced_as(record("first", CANVAS, 100))
}

fn imported() -> Situation {
    on(W3c).saved(Import, note("first", 100.0))
}

fn from(origin: Origin) -> Situation {
    imported().with(|all| all.local.as_mut().unwrap().origin = origin)
}

fn gone(absence: Absence) -> Situation {
    synced().with(|all| all.server = OnServer::Absent(absence))
}

fn with_transcription() -> Annotation {
    Annotation { bodies: vec![body("commenting", "note"), body("transcribing", "words")], ..note("", 100.0) }
}

fn place() -> Annotation {
    let mut place = note("here", 0.0);
    place.target.selector = Some(Part::Place(Place::typed("POINT(2 48)").unwrap()).into());
    place
}

fn reply_whose_parent_has_a_new_id() -> Situation {
    let json = json!({"motivation": "replying", "bodyValue": "yes", "target": "https://site/old"});
    let situation = on(W3c).saved(Creation, reply("yes", "urn:parent")).synced_as(json);
    situation
        .refers_to("urn:parent", Some("https://site/new"))
        .refers_to("https://site/old", Some("https://site/new"))
}

table! {
    a_new_annotation_is_sent: on(W3c).saved(Creation, note("first", 100.0)) => ["create first at 100"];
    a_new_record_is_received: on(W3c).server_has(record("theirs", CANVAS, 5)) => ["receive theirs at 5"];
    nothing_changed_so_nothing_is_done: synced() => [];
    edits_to_different_parts_combine:
        synced().saved(Edit, note("mine", 100.0)).server_has(record("first", CANVAS, 7)) => ["merge mine at 7", "update mine at 7"];
    edits_to_one_part_wait:
        synced().saved(Edit, note("mine", 100.0)).server_has(record("theirs", CANVAS, 100)) => ["conflict theirs at 100"];
    a_listed_record_is_read_again_before_it_is_written:
        synced().saved(Edit, note("mine", 100.0)).with(|all| all.server = OnServer::Listed(fetched(record("first", CANVAS, 100)))) => ["read again"];
    a_read_only_remote_is_sent_nothing: synced().saved(Edit, note("mine", 100.0)).with(|all| all.remote.read_only = true) => [];
    what_is_kept_local_is_left_alone:
        synced().server_has(record("theirs", CANVAS, 1)).with(|all| all.local.as_mut().unwrap().is_kept_local = true) => [];

    // Two versions that were never synced.
    an_imported_version_is_not_replaced_by_the_servers:
        on(W3c).saved(Import, note("newer", 100.0)).server_has(record("older", CANVAS, 100)) => ["conflict older at 100"];
    an_imported_version_whose_history_has_the_servers_is_sent:
        imported().saved(Import, note("newer", 100.0)).server_has(record("first", CANVAS, 100)) => ["update newer at 100"];
    an_imported_version_that_says_the_same_is_paired: imported().server_has(record("first", CANVAS, 100)) => [];
    what_a_manifest_embedded_takes_the_servers_later_edit:
        from(Origin::Manifest).server_has(record("later", CANVAS, 100)) => ["merge later at 100"];
    an_imported_record_of_this_server_is_looked_for_before_it_is_sent:
        imported().with(|all| all.local.as_mut().unwrap().id_from_server = Some(SERVER_ID.into())) => ["read again"];

    // Only a person's deletion deletes.
    a_deletion_is_sent: synced().removed(Deletion) => ["delete"];
    undoing_ones_own_creation_is_sent: synced().removed(Creation) => ["delete"];
    a_deletion_against_an_edit_waits: synced().removed(Deletion).server_has(record("later", CANVAS, 100)) => ["conflict later at 100"];
    undoing_an_import_deletes_nothing:
        imported().saved(Sync, note("later", 100.0)).synced_as(record("later", CANVAS, 100)).removed(Import) => ["merge later at 100"];
    undoing_a_creation_that_a_colleague_has_edited_deletes_nothing:
        synced().saved(Sync, note("later", 100.0)).synced_as(record("later", CANVAS, 100)).removed(Creation) => ["merge later at 100"];
    a_source_that_is_added_again_gets_its_annotations_back:
        synced().saved(Edit, note("unsent", 100.0)).removed(SourceRemoval) => ["merge unsent at 100", "update unsent at 100"];

    // Names and scales.
    a_shape_on_the_manifests_page_is_not_scaled_for_a_linked_master:
        synced().server_has(record("first", CANVAS, 110)).with(|all| {
            all.pages.add(PageNames::new(name("ni:master", 4000.0), vec![name(CANVAS, 1000.0)]));
        }) => ["merge first at 110"];
    a_record_under_the_pictures_name_is_scaled_to_the_page: on(Heratio).server_has(record("theirs", PICTURE, 300)) => ["receive theirs at 150"];
    an_annotation_stays_under_the_name_that_it_came_with:
        on(Heratio).saved(Sync, note("first", 150.0)).synced_as(record("first", PICTURE, 300)).saved(Edit, note("first", 160.0))
            => ["update first at 320 on the picture"];
    a_new_annotation_goes_under_the_chosen_name:
        on(Heratio).saved(Creation, note("first", 100.0)).with(|all| all.pages.add(PageNames::new(name(CANVAS, 1000.0), vec![name(PICTURE, 2000.0)])))
            => ["create first at 200 on the picture"];

    // What came from elsewhere.
    what_came_from_another_remote_is_withheld: from(Origin::Remote("https://other".into())) => ["Hold(Withheld)"];
    what_a_manifest_embedded_is_withheld: from(Origin::Manifest) => ["Hold(Withheld)"];
    what_came_from_this_remote_may_go_back: from(Origin::Remote(SITE.into())) => ["create first at 100"];
    what_a_person_has_shared_is_sent: from(Origin::Manifest).with(|all| all.local.as_mut().unwrap().is_shared = true) => ["create first at 100"];
    a_remote_can_be_set_to_take_what_others_brought:
        from(Origin::Remote("https://other".into())).with(|all| all.remote.sharing.forward_remotes = true) => ["create first at 100"];

    // Absence.
    absence_from_the_listing_is_checked: synced().with(|all| all.server = OnServer::Unlisted) => ["read again"];
    what_the_same_account_cannot_find_is_trashed: gone(Absence::Unexplained) => ["Trash"];
    what_another_account_cannot_find_is_kept: gone(Absence::Unexplained).with(|all| all.remote.account = Some("guest".into())) => ["Hold(Vanished)"];
    a_proved_deletion_needs_no_account: gone(Absence::Deleted).with(|all| all.remote.account = None) => ["Trash"];
    what_is_only_hidden_is_kept_whatever_is_accepted: gone(Absence::Hidden).with(|all| all.remote.accept_deletions = true) => ["Hold(Hidden)"];
    too_many_deletions_at_once_are_asked_about: gone(Absence::Deleted).with(|all| all.remote.too_many_vanished = true) => ["Hold(Vanished)"];
    an_edit_against_a_deletion_waits: gone(Absence::Deleted).saved(Edit, note("mine", 100.0)) => ["conflict deleted"];
    nothing_is_trashed_while_signed_out: gone(Absence::Deleted).with(|all| all.remote.signed_in = false) => ["Hold(SignedOut)"];
    what_another_account_may_have_sent_is_not_sent_again:
        synced().with(|all| {
            let agreed = all.agreed.as_mut().unwrap();
            (agreed.id, agreed.unanswered) = (None, Some(Write::Create(json!({}))));
            (all.server, all.remote.account) = (OnServer::Unlisted, Some("guest".into()));
        }) => ["Hold(Vanished)"];

    // Threads.
    a_reply_waits_for_its_parent_to_be_sent: on(W3c).saved(Creation, reply("yes", "urn:parent")).refers_to("urn:parent", None) => ["AwaitParent"];
    a_reply_waits_for_its_parent_to_be_received:
        on(Annotator).server_has(json!({"uri": CANVAS, "text": "yes", "references": [7]})).with(|all| drop(all.references.insert("7".into(), Reference::Arriving)))
            => ["AwaitParent"];
    a_reply_follows_its_parents_new_id: reply_whose_parent_has_a_new_id() => ["update yes to https://site/new"];
    a_reply_that_may_not_be_changed_is_tried_once:
        reply_whose_parent_has_a_new_id().with(|all| all.agreed.as_mut().unwrap().refused_references = Some("https://site/new".into()))
            => ["missing [Thread]"];
    a_link_follows_the_new_id_of_what_it_links_to: {
        let mut linking = note("see", 100.0);
        linking.bodies.push(postil_model::Body { value: None, source: Some("https://site/old".into()), ..body("linking", "") });
        on(W3c).saved(Creation, linking).sent().refers_to("https://site/old", Some("https://site/new"))
    } => ["update see + https://site/new at 100"];
    an_annotator_reply_finds_a_parent_that_was_made_here:
        on(Annotator).server_has(json!({"uri": CANVAS, "text": "yes", "references": ["7"]})).refers_to("7", Some("7")) => ["receive yes to urn:parent"];

    // What a server cannot hold.
    an_edit_of_an_annotator_text_leaves_the_transcription_single:
        on(Annotator).saved(Creation, with_transcription()).sent().edited_there(|json| json["text"] = json!("better")) => ["merge better + words at 100"];
    a_text_that_the_first_release_joined_is_taken_apart:
        on(Annotator).saved(Creation, with_transcription()).sent()
            .with(|all| all.agreed.as_mut().unwrap().theirs = Some(json!({"uri": CANVAS, "text": "note\n\nwords"})))
            .server_has(json!({"uri": CANVAS, "text": "better\n\nwords"}))
            => ["merge better + words at 100", "missing [Note, Transcription, Shape]"];
    a_place_that_the_server_dropped_is_named:
        on(W3c).saved(Creation, place()).synced_as(json!({"bodyValue": "here", "target": CANVAS})) => ["missing [Place]"];
    a_note_that_mirador_only_saved_again_is_no_edit:
        on(Heratio).saved(Creation, note("wax seal", 100.0)).sent().edited_there(|json| json["body"][0]["value"] = json!("<p>wax&nbsp;seal</p>")) => [];
}

#[test]
fn a_place_comes_back_from_an_annotator_store() {
    let sent = on(Annotator).saved(Creation, place()).sent_record();
    assert_eq!(Annotator.read(&sent, "").unwrap().target.selector, place().target.selector);
}

#[test]
fn an_annotation_that_is_sent_again_names_its_former_id() {
    let restored = synced().with(|all| {
        let agreed = all.agreed.as_mut().unwrap();
        (agreed.former_ids, all.server) = (Vec::from_iter(agreed.id.take()), OnServer::Unlisted);
    });
    assert_eq!(restored.sent_record()["via"], json!([SERVER_ID]));
}
