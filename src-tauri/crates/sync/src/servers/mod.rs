//! A client for each kind of server.

mod annotator;
mod heratio;
mod protocol;
mod session;
mod wap;

pub use session::Session;

use crate::{RemoteKind, Server};
use postil_model::Result;

/// The client for the session's kind of server.
pub fn connect<'a>(session: &'a Session<'a>) -> Result<Box<dyn Server + 'a>> {
    Ok(match session.settings.kind {
        RemoteKind::Heratio => Box::new(heratio::Heratio::new(session)),
        RemoteKind::Wap => Box::new(wap::Container::new(session)),
        RemoteKind::Annotator => Box::new(annotator::Store::new(session)?),
    })
}
