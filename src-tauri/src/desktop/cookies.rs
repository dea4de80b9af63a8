//! The cookies that a sign-in page has set for a site.

use tauri::{Url, WebviewWindow, webview::Cookie};

/// As the value of a `Cookie` header.
pub fn header_for(window: &WebviewWindow, site: &Url) -> String {
    // On macOS, asking by address leaves out those of a parent domain, which is where single sign-on puts them.
    let cookies = if cfg!(target_os = "macos") {
        window.cookies().unwrap_or_default().into_iter().filter(|cookie| is_for(cookie, site)).collect()
    } else {
        window.cookies_for_url(site.clone()).unwrap_or_default()
    };
    Vec::from_iter(cookies.iter().map(|one| format!("{}={}", one.name(), one.value()))).join("; ")
}

/// RFC 6265's matching of domain, path and scheme.
fn is_for(cookie: &Cookie, site: &Url) -> bool {
    let (Some(domain), Some(host)) = (cookie.domain().map(str::to_lowercase), site.host_str()) else {
        return false;
    };
    let is_parent = site.domain().is_some() && host.ends_with(&format!(".{domain}"));
    let below = site.path().strip_prefix(cookie.path().unwrap_or("/").trim_end_matches('/'));
    (host == domain || is_parent)
        && below.is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
        && (cookie.secure() != Some(true) || site.scheme() == "https" || host == "localhost")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cookie_of_a_parent_domain_is_sent_and_a_neighbours_is_not() {
        for (attributes, site, is_sent) in [
            ("Domain=.example.org", "https://archive.example.org/", true),
            ("Domain=archive.example.org; Path=/atom", "https://archive.example.org/atom/", true),
            ("Domain=archive.example.org; Path=/at", "https://archive.example.org/atom/", false),
            ("Domain=login.example.org", "https://archive.example.org/", false),
            ("Domain=ample.org", "https://example.org/", false),
            ("Domain=example.org; Secure", "http://example.org/", false),
            ("Domain=127.0.0.1", "http://127.0.0.1:8000/", true),
        ] {
            let cookie = Cookie::parse(format!("session=1; {attributes}")).unwrap();
            assert_eq!(is_for(&cookie, &site.parse().unwrap()), is_sent, "{attributes}");
        }
    }
}
