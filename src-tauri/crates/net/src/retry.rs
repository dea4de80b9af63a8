//! Tries a request again after a server's fault, and waits when it asks for that.

use crate::{Client, Request, Response};
use jiff::{Timestamp, fmt::rfc2822};
use postil_model::{ErrorCode, Failure, Progress, Result};
use std::{
    sync::Mutex,
    time::{Duration, Instant},
};

/// A server that asks for more than this is told about instead of waited for.
const LONGEST_WAIT: Duration = Duration::from_secs(300);
const FIRST_BACK_OFF: Duration = Duration::from_millis(200);

/// Retries for one piece of work. When the server asks one request to wait, all of them wait.
pub struct Retries<'a> {
    attempts: u32,
    progress: &'a dyn Progress,
    not_before: Mutex<Option<Instant>>,
}

impl<'a> Retries<'a> {
    /// Each request is tried at most `attempts` times.
    pub fn new(attempts: u32, progress: &'a dyn Progress) -> Self {
        Self { attempts, progress, not_before: Mutex::new(None) }
    }

    /// Honours `Retry-After`, and backs off on server faults. A POST is sent again only after a
    /// 429, because any other failure may have come after the server acted on it.
    pub fn send(&self, client: &Client, request: &Request) -> Result<Response> {
        let mut attempt = 1;
        loop {
            self.wait()?;
            let result = client.send(request);
            let back_off = FIRST_BACK_OFF * 2_u32.pow(attempt - 1);
            let (delay, may_repeat) = match &result {
                Ok(response) if matches!(response.status, 429 | 500 | 502..=504) => (
                    retry_after(response).unwrap_or(back_off),
                    request.method != "POST" || response.status == 429,
                ),
                Err(failure) if failure.code == ErrorCode::Network && attempt == 1 => {
                    (back_off, request.method != "POST")
                }
                _ => return result,
            };
            if delay > LONGEST_WAIT || attempt >= self.attempts {
                return result;
            }
            if let Ok(mut not_before) = self.not_before.lock() {
                *not_before = (*not_before).max(Some(Instant::now() + delay));
            }
            if !may_repeat {
                return result;
            }
            attempt += 1;
        }
    }

    /// Fails if the work has been cancelled.
    pub fn check(&self) -> Result<()> {
        if self.progress.is_cancelled() { Err(Failure::cancelled()) } else { Ok(()) }
    }

    fn wait(&self) -> Result<()> {
        loop {
            self.check()?;
            let until = self.not_before.lock().ok().and_then(|until| *until);
            match until.and_then(|until| until.checked_duration_since(Instant::now())) {
                Some(left) => std::thread::sleep(left.min(Duration::from_millis(100))),
                None => return Ok(()),
            }
        }
    }
}

/// Seconds, or a date.
fn retry_after(response: &Response) -> Option<Duration> {
    let value = response.header("retry-after")?.trim();
    value.parse().ok().map(Duration::from_secs).or_else(|| {
        let until = rfc2822::DateTimeParser::new().parse_timestamp(value).ok()?;
        Some(until.duration_since(Timestamp::now()).try_into().unwrap_or_default())
    })
}
