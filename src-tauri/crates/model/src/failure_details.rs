//! The message keys and causes of the latest failures, for the log.
//!
//! They are kept beside [`Failure`](crate::Failure) and not in it, because programs build and match
//! that struct by its two released fields. A failure's details are found again by its message.

use std::{
    collections::VecDeque,
    error::Error,
    sync::{Mutex, PoisonError},
};

/// A failure is logged soon after it arises, so older details are dropped.
const REMEMBERED: usize = 512;

/// Newest first, each with its failure's message.
static LATEST: Mutex<VecDeque<(String, Details)>> = Mutex::new(VecDeque::new());

#[derive(Clone, Default)]
pub struct Details {
    pub key: Option<&'static str>,
    /// The error that led to the failure, then that error's source, and so on.
    pub causes: Vec<String>,
}

pub fn remember(message: &str, details: Details) {
    let mut latest = LATEST.lock().unwrap_or_else(PoisonError::into_inner);
    latest.truncate(REMEMBERED - 1);
    latest.push_front((message.to_owned(), details));
}

pub fn of(message: &str) -> Details {
    let latest = LATEST.lock().unwrap_or_else(PoisonError::into_inner);
    latest.iter().find(|(own, _)| own == message).map(|(_, details)| details.clone()).unwrap_or_default()
}

/// An error and its sources in words. If the last is a failure, its own causes follow.
pub fn chain_of(error: &dyn Error) -> Vec<String> {
    let mut chain = vec![error.to_string()];
    chain.extend(std::iter::successors(error.source(), |error| (*error).source()).map(ToString::to_string));
    chain.extend(of(&chain[chain.len() - 1]).causes);
    chain
}
