//! What macOS tells an application, where other systems start it with arguments or close its window.

use super::{WINDOW, launch::Launch};
use std::{
    ffi::{c_char, c_void},
    sync::OnceLock,
};
use tauri::{AppHandle, Emitter, Manager, Url};

/// Files that were double-clicked, or dropped on the icon. The first may come before there is a window.
pub fn open(app: &AppHandle, launch: &Launch, urls: &[Url]) {
    let as_path = |url: &Url| url.to_file_path().map_or(url.to_string(), |path| path.display().to_string());
    let locations = Vec::from_iter(urls.iter().map(as_path));
    match &mut *launch.waiting() {
        Some(asked) => asked.locations.extend(locations),
        // A window that has closed opens nothing.
        None => drop(app.emit_to(WINDOW, "opened", serde_json::json!({ "locations": locations }))),
    }
}

type Object = *mut c_void;

#[link(name = "objc")]
unsafe extern "C" {
    fn objc_getClass(name: *const c_char) -> Object;
    fn sel_registerName(name: *const c_char) -> Object;
    fn class_addMethod(
        class: Object,
        selector: Object,
        method: extern "C" fn(Object, Object, Object) -> usize,
        types: *const c_char,
    ) -> i8;
}

static APP: OnceLock<AppHandle> = OnceLock::new();

/// Closing the window writes what is unsaved, or asks, and then ends Postil.
extern "C" fn should_terminate(_delegate: Object, _selector: Object, _sender: Object) -> usize {
    const CANCEL: usize = 0;
    const NOW: usize = 1;
    let window = APP.get().and_then(|app| app.get_webview_window(WINDOW));
    if window.is_some_and(|window| window.close().is_ok()) { CANCEL } else { NOW }
}

/// Tauri hears of Quit in the Dock only when it is too late to save, so its delegate is given the method that asks first.
pub fn close_the_window_before_quitting(app: &AppHandle) {
    APP.get_or_init(|| app.clone());
    // SAFETY: the method has the signature of `applicationShouldTerminate:`, and the runtime ignores a null class.
    let added = unsafe {
        let (class, selector) = (
            objc_getClass(c"TaoAppDelegateParent".as_ptr()),
            sel_registerName(c"applicationShouldTerminate:".as_ptr()),
        );
        class_addMethod(class, selector, should_terminate, c"Q@:@".as_ptr())
    };
    if added == 0 {
        tracing::warn!("quitting from the Dock will not wait for unsaved text");
    }
}
