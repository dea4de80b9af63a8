//! Gets remote things from the project's offline copies, the cache or the network, in that order.

use crate::cache::Cache;
use postil_model::{ErrorCode, Failure, Result, failure};
use postil_net::{Client, Headers, Request, Response, Retries, web_address};
use std::{
    collections::HashMap,
    io::{Read, Write},
    path::PathBuf,
    sync::Arc,
};

/// A large file is kept in parts of this size, so that a download can resume within it.
const PART: u64 = 4 << 20;
pub(super) const JSON: &str = "application/ld+json, application/json;q=0.9, */*;q=0.1";
const MAX_FILE: u64 = 64 << 30;

/// Where offline copies are kept. They are the person's data, unlike the cache.
pub trait OfflineCopies: Send + Sync {
    /// The copy with this name, if it is kept.
    fn get(&self, name: &str) -> Result<Option<Vec<u8>>>;
    /// Whether a copy is kept.
    fn has(&self, name: &str) -> Result<bool>;
    /// Keeps a copy.
    fn put(&self, name: &str, bytes: &[u8]) -> Result<()>;
}

/// Gets what a manifest names: from the kept copies, the cache, or its server.
#[derive(Clone)]
pub struct Fetcher {
    /// Makes the requests.
    pub client: Client,
    /// Holds what was fetched lately.
    pub cache: Cache,
    /// Holds what a person has chosen to keep offline.
    pub shelf: Arc<dyn OfflineCopies>,
    /// What each origin wants on every request.
    pub headers: Arc<HashMap<String, Headers>>,
}

impl Fetcher {
    fn request(&self, url: &str) -> Result<Request> {
        let mut request = Request::new("GET", web_address(url)?);
        request.credentials =
            self.headers.get(&request.url.origin().ascii_serialization()).cloned().unwrap_or_default();
        Ok(request)
    }

    /// Requests an address, and fails on any answer but a success.
    pub fn get(&self, url: &str, accept: &str, retries: &Retries) -> Result<Response> {
        retries.send(&self.client, &self.request(url)?.header("Accept", accept))?.successful()
    }

    /// For playing a recording that is not kept. `range` is the player's own header.
    pub fn range(&self, url: &str, range: Option<&str>) -> Result<Response> {
        let request = self.request(url)?.header("Accept-Encoding", "identity");
        self.client
            .send(&range.into_iter().fold(request, |request, range| request.header("Range", range)))?
            .successful()
    }

    /// A IIIF document, straight from its server.
    pub fn document(&self, url: &str, retries: &Retries) -> Result<Vec<u8>> {
        self.located_document(url, retries).map(|(bytes, _)| bytes)
    }

    /// The same, with the address that it came from after any redirects.
    pub fn located_document(&self, url: &str, retries: &Retries) -> Result<(Vec<u8>, String)> {
        let mut response = self.get(url, JSON, retries)?;
        Ok((response.bytes()?, response.url.into()))
    }

    /// As [`Self::get`], for an address that is only tried.
    pub(super) fn try_get(&self, url: &str, accept: &str, retries: &Retries) -> Result<Response> {
        found(retries.send(&self.client, &self.request(url)?.header("Accept", accept))?)
    }

    /// The first of several addresses that the server knows. Any other failure ends the search.
    pub(super) fn first_of<T>(
        &self,
        urls: &[String],
        mut attempt: impl FnMut(&str) -> Result<T>,
    ) -> Result<T> {
        let mut first_failure = None;
        for url in urls {
            match attempt(url) {
                Err(failure) if matches!(failure.code, ErrorCode::NotFound | ErrorCode::Unsupported) => {
                    first_failure.get_or_insert(failure);
                }
                other => return other,
            }
        }
        Err(first_failure.unwrap_or_else(|| {
            failure!(
                NotFound,
                "fetch.manifestGivesNoAddress",
                "The manifest gives no address for this image."
            )
        }))
    }

    /// A whole remote file as a file in the cache. `name` identifies it; `urls` may each give it.
    pub fn file(&self, name: &str, urls: &[String], retries: &Retries) -> Result<PathBuf> {
        let cache_folder = self.cache.folder(name);
        let path = cache_folder.path("file");
        if path.is_file() {
            return Ok(path);
        }
        let writing = |error: std::io::Error| Failure::writing(&path, &error);
        cache_folder.put_with("file", |file| {
            if !self.is_kept(name)? {
                return self.parts(urls, 0, retries, &mut |part| file.write_all(part).map_err(writing));
            }
            let mut index = 0;
            while let Some(part) = self.shelf.get(&part_name(name, index))? {
                file.write_all(&part).map_err(writing)?;
                index += 1;
            }
            Ok(())
        })?;
        Ok(path)
    }

    /// Whether a whole file is kept offline.
    pub fn is_kept(&self, name: &str) -> Result<bool> {
        self.shelf.has(&format!("{name} whole"))
    }

    /// Makes an offline copy of a file, from the cache or the server, resuming an unfinished one.
    pub fn keep_file(&self, name: &str, urls: &[String], retries: &Retries) -> Result<()> {
        if self.is_kept(name)? {
            return Ok(());
        }
        let mut index = 0;
        while self.shelf.get(&part_name(name, index))?.is_some_and(|part| part.len() as u64 == PART) {
            index += 1;
        }
        let start = index * PART;
        let mut keep = |part: &[u8]| {
            index += 1;
            self.shelf.put(&part_name(name, index - 1), part)
        };
        match std::fs::File::open(self.cache.folder(name).path("file")) {
            Ok(cached) => in_parts(cached, start, &mut keep).map_err(|fault| {
                fault.unwrap_or_else(|error| Failure::unreadable(error.to_string()).caused_by(&error))
            })?,
            Err(_) => self.parts(urls, start, retries, &mut keep)?,
        }
        self.shelf.put(&format!("{name} whole"), b"1")
    }

    /// Streams a file from `start`. A connection that breaks after giving something is taken up again.
    fn parts(
        &self,
        urls: &[String],
        mut start: u64,
        retries: &Retries,
        each: &mut dyn FnMut(&[u8]) -> Result<()>,
    ) -> Result<()> {
        self.first_of(urls, |url| {
            loop {
                let request = self.request(url)?.header("Accept-Encoding", "identity");
                let request =
                    if start > 0 { request.header("Range", &format!("bytes={start}-")) } else { request };
                let response = match retries.send(&self.client, &request)? {
                    past_the_end if past_the_end.status == 416 && start > 0 => return Ok(()),
                    response => found(response)?,
                };
                let (begun, skipped) = (start, if response.status == 206 { 0 } else { start });
                let streamed = in_parts(response.body, skipped, &mut |part| {
                    start += part.len() as u64;
                    if start > MAX_FILE {
                        return Err(failure!(
                            Invalid,
                            "fetch.fileLarger64Gb",
                            "{url}: the file is larger than 64 GB.",
                            url
                        ));
                    }
                    retries.check()?;
                    each(part)
                });
                match streamed {
                    Ok(()) => return Ok(()),
                    Err(Err(_)) if start > begun => {}
                    Err(fault) => {
                        return Err(fault.unwrap_or_else(|error| postil_net::broken(&response.url, &error)));
                    }
                }
            }
        })
    }
}

/// S3 and other static hosts answer 403 for a file that they lack, so the next address is worth trying.
fn found(response: Response) -> Result<Response> {
    let is_forbidden = response.status == 403;
    response
        .successful()
        .map_err(|failure| if is_forbidden { Failure::not_found(failure.message) } else { failure })
}

fn part_name(name: &str, index: u64) -> String {
    format!("{name} part {index}")
}

/// Fails with `each`'s own failure, or else with the input's.
fn in_parts(
    mut input: impl Read,
    skipped: u64,
    each: &mut dyn FnMut(&[u8]) -> Result<()>,
) -> Result<(), std::io::Result<Failure>> {
    std::io::copy(&mut input.by_ref().take(skipped), &mut std::io::sink()).map_err(Err)?;
    loop {
        let mut part = Vec::new();
        if input.by_ref().take(PART).read_to_end(&mut part).map_err(Err)? == 0 {
            return Ok(());
        }
        each(&part).map_err(Ok)?;
    }
}
