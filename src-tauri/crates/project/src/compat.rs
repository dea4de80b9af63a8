//! Names and calls of earlier releases, kept so that programs written against them still compile.

use crate::{
    annotations::Undone,
    exchange::{Export, ExportOptions, ExportReport, Input, convert_as},
    front::Project,
    maps::PlacedScan,
    output::Destination,
    recordings::RecordingFile,
    remotes::Remote,
    sync::{AnnotationSync, AnnotationSyncState, SyncOptions, SyncReport},
};
use postil_formats::format_of;
use postil_model::{Format, Problem, Progress, Result};
use postil_store::{AnnotationKey, CanvasKey};
use postil_sync::Server;
use serde::Serialize;
use ts_rs::TS;

/// See [`RecordingFile`].
#[deprecated = "use `RecordingFile`"]
pub type Take = RecordingFile;

/// See [`PlacedScan`].
#[deprecated = "use `PlacedScan`"]
pub type Sheet = PlacedScan;

/// As [`convert_as`], for a format that the model names.
pub fn convert(input: &Input, format: Format, destination: &Destination) -> Result<ExportReport> {
    convert_as(input, format_of(format), destination)
}

/// As [`AnnotationSyncState`], which can also say that a server has only a part.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, serde::Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum SyncState {
    /// It goes to no server.
    Local,
    /// It has something to send.
    Waiting,
    /// Every server has all of it.
    Synced,
    /// It waits in a conflict.
    Conflict,
    /// A server has refused it, or a part of it.
    Refused,
}

/// As [`AnnotationSync`].
#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct SyncStanding {
    /// The annotation.
    pub key: AnnotationKey,
    /// How far it has got.
    pub state: SyncState,
    /// Why a server refused it.
    pub refusal: Option<String>,
    /// False if its permissions on a server do not let this person change it.
    pub editable: bool,
    /// The person keeps it out of every sync.
    pub kept_local: bool,
}

impl Project {
    /// As [`Self::write_export`].
    pub fn export(
        &self,
        options: ExportOptions,
        destination: &Destination,
        progress: &dyn Progress,
    ) -> Result<ExportReport> {
        self.write_export(options.into(), destination, progress)
    }

    /// As [`Self::write_export`], with a query.
    pub fn export_matches(
        &self,
        query: &str,
        limit: Option<usize>,
        options: ExportOptions,
        destination: &Destination,
        progress: &dyn Progress,
    ) -> Result<ExportReport> {
        self.write_export(Export { query: Some(query), limit, ..options.into() }, destination, progress)
    }

    /// As [`Self::annotation_sync_states`]. What a server has only in part counts as refused.
    pub fn sync_standings(&self, canvas: CanvasKey) -> Result<Vec<SyncStanding>> {
        let older_form = |AnnotationSync { key, state, refusal, editable, kept_local, .. }| {
            let state = match state {
                AnnotationSyncState::Conflict => SyncState::Conflict,
                AnnotationSyncState::Refused | AnnotationSyncState::Partial => SyncState::Refused,
                AnnotationSyncState::Waiting => SyncState::Waiting,
                AnnotationSyncState::Synced => SyncState::Synced,
                AnnotationSyncState::Local => SyncState::Local,
            };
            SyncStanding { key, state, refusal, editable, kept_local }
        };
        Ok(self.annotation_sync_states(canvas)?.into_iter().map(older_form).collect())
    }

    /// As [`Self::sync_remote`], with only its report.
    pub fn sync(
        &self,
        remote: &Remote,
        named: bool,
        options: SyncOptions,
        progress: &dyn Progress,
    ) -> Result<SyncReport> {
        self.sync_remote(remote, named, options, progress).map(|outcome| outcome.report)
    }

    /// As [`Self::sync`], with a client of the caller's own.
    pub fn sync_with(
        &self,
        remote: &Remote,
        server: &dyn Server,
        options: SyncOptions,
        progress: &dyn Progress,
    ) -> Result<SyncReport> {
        self.sync_through(remote, server, options, progress).map(|outcome| outcome.report)
    }

    /// As [`Self::undo_step`], without saying how much was skipped.
    pub fn undo(&self) -> Result<Option<Undone>> {
        Ok(self.undo_step()?.map(|outcome| outcome.step))
    }

    /// As [`Self::redo_step`], without saying how much was skipped.
    pub fn redo(&self) -> Result<Option<Undone>> {
        Ok(self.redo_step()?.map(|outcome| outcome.step))
    }

    /// See [`Self::recording_files`].
    #[deprecated = "use `recording_files`"]
    pub fn takes(&self, canvas: CanvasKey) -> Result<Vec<RecordingFile>> {
        self.recording_files(canvas)
    }

    /// See [`Self::placed_scans`].
    #[deprecated = "use `placed_scans`"]
    pub fn sheets(&self) -> Result<Vec<PlacedScan>> {
        self.placed_scans()
    }

    /// See [`Self::key_ranges`].
    #[deprecated = "use `key_ranges`"]
    pub fn stretches(&self, canvas: CanvasKey) -> Result<Vec<[AnnotationKey; 2]>> {
        self.key_ranges(canvas)
    }

    /// See [`Self::hash_new_files`].
    #[deprecated = "use `hash_new_files`"]
    pub fn settle_identities(&self) -> Result<Vec<Problem>> {
        self.hash_new_files()
    }
}
