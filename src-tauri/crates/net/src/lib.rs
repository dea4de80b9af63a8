//! The one HTTP client. Every request that Postil makes goes through [`Client::send`], which is
//! where `--offline` is enforced and where credentials are kept to their own origin.

#![warn(missing_docs)]

mod compat;
mod parallel;
mod retry;

#[expect(deprecated)]
pub use compat::{Patience, few_at_once};
pub use parallel::map_concurrently;
pub use retry::Retries;

use postil_model::{ErrorCode, Failure, Result, failure, phrase};
use std::{
    io::Read,
    sync::{Arc, OnceLock},
    time::Duration,
};
use ureq::{
    Agent, http,
    tls::{RootCerts, TlsConfig},
};
pub use url::Url;

const MAX_REDIRECTS: usize = 10;
/// For documents and tiles. Recordings and whole images are streamed instead.
pub const MAX_BODY: u64 = 256 << 20;

/// Names and values.
pub type Headers = Vec<(String, String)>;

/// One HTTP request.
#[derive(Clone, Debug)]
pub struct Request {
    /// Such as `GET`.
    pub method: &'static str,
    /// Its address.
    pub url: Url,
    /// Sent wherever a redirect leads.
    pub headers: Headers,
    /// Sent only to the origin of `url`, wherever a redirect leads.
    pub credentials: Headers,
    /// What it carries.
    pub body: Option<Vec<u8>>,
}

impl Request {
    /// Without headers or a body.
    pub fn new(method: &'static str, url: Url) -> Self {
        Self { method, url, headers: Vec::new(), credentials: Vec::new(), body: None }
    }

    /// Adds a header.
    #[must_use]
    pub fn header(mut self, name: &str, value: &str) -> Self {
        self.headers.push((name.to_owned(), value.to_owned()));
        self
    }
}

/// A server's answer, whose body is still to be read.
pub struct Response {
    /// The HTTP status.
    pub status: u16,
    /// Where the answer came from, after redirects.
    pub url: Url,
    /// Its headers.
    pub headers: Headers,
    /// Its body.
    pub body: Box<dyn Read + Send>,
}

impl Response {
    /// A header's value, by its name in any letter case.
    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.iter().find(|(key, _)| key.eq_ignore_ascii_case(name)).map(|(_, value)| value.as_str())
    }

    /// Whether the status is from 200 to 299.
    pub fn is_success(&self) -> bool {
        (200..300).contains(&self.status)
    }

    /// Turns any answer but a success into a failure that explains it.
    pub fn successful(self) -> Result<Self> {
        let (code, cause) = match self.status {
            200..300 => return Ok(self),
            401 | 403 => (
                ErrorCode::Network,
                phrase!(
                    "net.serverRefusesAccessMay",
                    "the server refuses access; it may want a sign-in or a header"
                ),
            ),
            404 | 410 => (
                ErrorCode::NotFound,
                phrase!("net.serverNothingAddress", "the server has nothing at this address"),
            ),
            429 | 503 => {
                (ErrorCode::Network, phrase!("net.serverBusyTryAgain", "the server is busy; try again later"))
            }
            300..=499 | 501 => (
                ErrorCode::Unsupported,
                phrase!("net.serverDoesNotAccept", "the server does not accept the request"),
            ),
            _ => (
                ErrorCode::Network,
                phrase!("net.serverFaultTryAgain", "the server has a fault; try again later"),
            ),
        };
        Err(Failure::new(code, format!("{}: {cause} (HTTP {}).", self.url, self.status)))
    }

    /// Reads the body, up to [`MAX_BODY`].
    pub fn bytes(&mut self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let read = self.body.by_ref().take(MAX_BODY + 1).read_to_end(&mut bytes);
        match read.map_err(|error| broken_by(&self.url, &error))? as u64 {
            ..=MAX_BODY => Ok(bytes),
            _ => Err(failure!(
                Unsupported,
                "net.answerLarger256Mb",
                "{url}: the answer is larger than 256 MB.",
                url = self.url
            )),
        }
    }
}

/// The failure of a connection.
pub fn broken(url: &Url, error: &dyn std::fmt::Display) -> Failure {
    failure!(
        Network,
        "net.connectionFailedCheckServer",
        "{url}: the connection failed ({error}). Check that the server can be reached.",
        url,
        error
    )
}

fn broken_by(url: &Url, error: &dyn std::error::Error) -> Failure {
    broken(url, &error).caused_by(error)
}

/// Only `http` and `https` are addresses, so that no document can lead Postil to a local file.
pub fn web_address(text: &str) -> Result<Url> {
    match Url::parse(text.trim()) {
        Ok(url) if matches!(url.scheme(), "http" | "https") => Ok(url),
        _ => Err(failure!(
            Invalid,
            "net.notWebAddressHttp",
            "“{text}” is not a web address (http or https), so Postil does not read it.",
            text
        )),
    }
}

/// Reads `Name: value`.
pub fn parse_header(line: &str) -> Result<(String, String)> {
    let parts = line.split_once(':').map(|(name, value)| (name.trim(), value.trim()));
    let is_valid = |(name, value): &(&str, &str)| {
        http::HeaderName::try_from(*name).is_ok() && http::HeaderValue::try_from(*value).is_ok()
    };
    let (name, value) = parts.filter(is_valid).ok_or_else(|| {
        failure!(Invalid, "net.headerWrittenNameValue", "A header is written “Name: value”, on one line.")
    })?;
    Ok((name.to_owned(), value.to_owned()))
}

/// Uses the system's proxy settings and certificate roots.
#[derive(Clone, Default)]
pub struct Client {
    offline: bool,
    agent: Arc<OnceLock<Agent>>,
}

impl Client {
    /// An `offline` client refuses every request.
    pub fn new(offline: bool) -> Self {
        Self { offline, ..Self::default() }
    }

    /// Whether it refuses every request.
    pub fn is_offline(&self) -> bool {
        self.offline
    }

    #[expect(
        deprecated,
        reason = "ring lacks post-quantum key exchange, but builds quickly with only a C compiler"
    )]
    fn agent(&self) -> &Agent {
        self.agent.get_or_init(|| {
            let tls = TlsConfig::builder()
                .root_certs(RootCerts::PlatformVerifier)
                .unversioned_rustls_crypto_provider(Arc::new(rustls::crypto::ring::default_provider()));
            Agent::config_builder()
                .tls_config(tls.build())
                .user_agent(concat!("Postil/", env!("CARGO_PKG_VERSION")))
                .http_status_as_error(false)
                .max_redirects(0)
                .max_idle_connections_per_host(8)
                .timeout_connect(Some(Duration::from_secs(15)))
                .timeout_send_body(Some(Duration::from_secs(60)))
                .timeout_recv_response(Some(Duration::from_secs(30)))
                .timeout_recv_body(Some(Duration::from_secs(120)))
                .build()
                .into()
        })
    }

    /// One attempt. Only reads follow redirects: a write that is redirected has not been made.
    pub fn send(&self, request: &Request) -> Result<Response> {
        if self.offline {
            return Err(failure!(
                NotKept,
                "net.postilOfflineNotKept",
                "{url}: Postil is offline, and has not kept this.",
                url = request.url
            ));
        }
        let mut url = web_address(request.url.as_str())?;
        for _ in 0..MAX_REDIRECTS {
            let response = self.exchange(request, &url)?;
            let redirects =
                matches!(response.status, 301..=303 | 307 | 308) && matches!(request.method, "GET" | "HEAD");
            match response.header("location").filter(|_| redirects).map(|location| url.join(location)) {
                Some(next) => url = web_address(next.map_err(|error| broken_by(&url, &error))?.as_str())?,
                None => return Ok(response),
            }
        }
        Err(broken(&request.url, &phrase!("net.redirectsWithoutEnd", "it redirects without end")))
    }

    fn exchange(&self, request: &Request, url: &Url) -> Result<Response> {
        let address = &url[..url::Position::AfterQuery];
        let mut builder = http::Request::builder().method(request.method).uri(address);
        let credentials = request.credentials.iter().filter(|_| url.origin() == request.url.origin());
        for (name, value) in request.headers.iter().chain(credentials) {
            builder = builder.header(name, value);
        }
        let answer = match &request.body {
            Some(body) => builder.body(&body[..]).map(|built| self.agent().run(built)),
            None => builder.body(()).map(|built| self.agent().run(built)),
        };
        let (parts, body) = answer
            .map_err(|error| broken_by(url, &error))?
            .map_err(|error| broken_by(url, &error))?
            .into_parts();
        // A path or a query may hold a token or a person's words.
        tracing::debug!(
            method = request.method,
            host = url.host_str(),
            status = parts.status.as_u16(),
            "answered"
        );
        let headers = parts
            .headers
            .iter()
            .map(|(name, value)| (name.to_string(), String::from_utf8_lossy(value.as_bytes()).into()));
        Ok(Response {
            status: parts.status.as_u16(),
            url: url.clone(),
            headers: headers.collect(),
            body: Box::new(body.into_reader()),
        })
    }
}
