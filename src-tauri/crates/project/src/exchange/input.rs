//! Reads and parses records on other threads, a few batches ahead of whoever uses them.

use postil_formats::{RawRecord, read_record, scan};
use postil_model::{Failure, Problem, Record, Result, message, phrase};
use rayon::prelude::*;
use std::{
    fs::File,
    io::{self, Read},
    path::PathBuf,
    sync::{
        atomic::{AtomicU64, Ordering::Relaxed},
        mpsc::{Receiver, sync_channel},
    },
};

const BATCH_BYTES: usize = 256 << 10;
const BATCHES_AHEAD: usize = 4;
const PROBLEMS_LISTED: usize = 1000;

/// Where records are read from.
pub enum Input {
    /// A file.
    File(PathBuf),
    /// Standard input.
    Standard,
    /// Something that is in memory already.
    Bytes {
        /// What errors call it.
        name: String,
        /// Its content.
        bytes: Vec<u8>,
    },
}

/// A record that is ready, or a problem with its place in the file.
pub(super) type Batch<T> = Vec<Result<T, Problem>>;

impl Input {
    /// What errors call it.
    pub fn name(&self) -> String {
        match self {
            Self::File(path) => path.display().to_string(),
            Self::Standard => "standard input".into(),
            Self::Bytes { name, .. } => name.clone(),
        }
    }

    pub(super) fn length(&self) -> Option<u64> {
        match self {
            Self::File(path) => path.metadata().ok().map(|facts| facts.len()),
            Self::Standard => None,
            Self::Bytes { bytes, .. } => Some(bytes.len() as u64),
        }
    }

    /// A pipe gives its bytes only once.
    pub(super) fn can_be_read_again(&self) -> bool {
        match self {
            Self::File(path) => path.is_file(),
            Self::Standard => false,
            Self::Bytes { .. } => true,
        }
    }

    fn open(&self) -> Result<Box<dyn Read + '_>> {
        Ok(match self {
            Self::File(path) => Box::new(File::open(path).map_err(|error| Failure::reading(path, &error))?),
            Self::Standard => Box::new(io::stdin().lock()),
            Self::Bytes { bytes, .. } => Box::new(&bytes[..]),
        })
    }

    pub(super) fn bytes(&self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.open()?
            .read_to_end(&mut bytes)
            .map_err(|error| Failure::reading(self.name().as_ref(), &error))?;
        Ok(bytes)
    }

    /// Hands `consume` the records in order, each passed through `prepare`. `read` counts bytes.
    /// If the input cannot be read to its end, that is its last problem.
    pub(super) fn with_records<T: Send, R>(
        &self,
        onto: &str,
        read: &AtomicU64,
        prepare: impl Fn(Record) -> Result<T> + Sync,
        consume: impl FnOnce(&Receiver<Batch<T>>) -> R,
    ) -> R {
        let (name, (sender, receiver)) = (self.name(), sync_channel(BATCHES_AHEAD));
        let (raw_sender, raw_receiver) = sync_channel::<Result<Vec<RawRecord>>>(BATCHES_AHEAD);
        let (name, prepare) = (&name, &prepare);
        std::thread::scope(|scope| {
            scope.spawn(move || {
                let (mut batch, mut size) = (Vec::new(), 0);
                let outcome = self.open().and_then(|input| {
                    scan(input, &mut |raw| {
                        size += raw.bytes.as_ref().map_or(0, Vec::len) + 64;
                        batch.push(raw);
                        if size >= BATCH_BYTES {
                            read.fetch_add(std::mem::take(&mut size) as u64, Relaxed);
                            raw_sender
                                .send(Ok(std::mem::take(&mut batch)))
                                .map_err(|_| Failure::cancelled())?;
                        }
                        Ok(())
                    })
                });
                // Sending fails only if the receiver has stopped, and then the records are not wanted.
                let _ =
                    raw_sender.send(Ok(batch)).and_then(|()| raw_sender.send(outcome.map(|()| Vec::new())));
            });
            scope.spawn(move || {
                let parse = |raw: RawRecord| {
                    read_record(&raw, onto)
                        .and_then(prepare)
                        .map_err(|failure| Problem::new(format!("{name}, {}", raw.place()), failure))
                };
                raw_receiver.into_iter().try_for_each(|batch| {
                    sender.send(batch.map_or_else(
                        |failure| vec![Err(Problem::new(name, failure))],
                        |raws| raws.into_par_iter().map(parse).collect(),
                    ))
                })
            });
            let result = consume(&receiver);
            drop(receiver);
            result
        })
    }
}

/// Lists the first problems and counts the rest.
#[derive(Default)]
pub(super) struct Problems {
    listed: Vec<Problem>,
    unlisted: u64,
}

impl Problems {
    pub fn push(&mut self, problem: Problem) {
        if self.listed.len() < PROBLEMS_LISTED { self.listed.push(problem) } else { self.unlisted += 1 }
    }

    pub fn finish(mut self) -> Vec<Problem> {
        self.listed.extend((self.unlisted > 0).then(|| {
            Problem::new(
                message!("input.moreRecords", "{unlisted} more records", unlisted = self.unlisted),
                phrase!("input.theyWereSkippedToo", "They were skipped too."),
            )
        }));
        self.listed
    }
}
