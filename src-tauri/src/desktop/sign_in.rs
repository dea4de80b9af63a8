//! Signing in through a site's own page, so that second factors work. The page opens in a window
//! that no capability names, and so has no access to Postil's commands.

use super::{App, cookies};
use postil_project::{
    Credentials, RemoteKind, RemoteSettings,
    model::{Result, failure, phrase},
};
use std::time::Duration;
use tauri::{Manager, Url, WebviewUrl, WebviewWindowBuilder};

const LABEL: &str = "sign-in";
const POLL: Duration = Duration::from_millis(400);

impl App {
    /// Waits until the site accepts its own cookies, or the person closes the window.
    pub fn sign_in_through_page(&self, settings: RemoteSettings, title: &str) -> Result<bool> {
        let failed = |error: &dyn std::fmt::Display| {
            failure!(
                Unsupported,
                "signIn.signWindowCannotOpened",
                "The sign-in window cannot be opened: {error}.",
                error
            )
        };
        let root = settings.url.trim().trim_end_matches('/');
        let page = if settings.kind == RemoteKind::Heratio {
            format!("{root}/login")
        } else {
            settings.token_url.clone().unwrap_or(root.into())
        };
        let (page, root): (Url, Url) = (
            page.parse().map_err(|error| failed(&error))?,
            format!("{root}/").parse().map_err(|error| failed(&error))?,
        );
        if self.workspace.environment.is_offline() || !matches!(page.scheme(), "http" | "https") {
            return Err(failed(&phrase!(
                "signIn.postilOfflineAddressNot",
                "Postil is offline, or the address is not a web address"
            )));
        }
        let window = WebviewWindowBuilder::new(&self.handle, LABEL, WebviewUrl::External(page))
            .title(title)
            .inner_size(560.0, 720.0)
            .incognito(true)
            .on_navigation(|url| matches!(url.scheme(), "http" | "https" | "about"))
            .build()
            .map_err(|error| failed(&error))?;
        let mut tried = None;
        while self.handle.get_webview_window(LABEL).is_some() {
            std::thread::sleep(POLL);
            let cookie = cookies::header_for(&window, &root);
            // The sign-in is checked again only when the window's cookies or address have changed.
            let now = Some((cookie.clone(), window.url().ok()));
            if !cookie.is_empty()
                && std::mem::replace(&mut tried, now.clone()) != now
                && self.workspace.with(|p| p.accepts_cookie(&settings, &cookie))?
            {
                self.workspace
                    .with(|p| p.sign_in(settings, &Credentials { cookie: Some(cookie), token: None }))?;
                return window.destroy().map(|()| true).map_err(|error| failed(&error));
            }
        }
        Ok(false)
    }
}
