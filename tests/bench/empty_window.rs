//! The peer for Postil's launch: a Tauri window that only loads the address that it is given.

use tauri::{WebviewUrl, WebviewWindowBuilder};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let page = WebviewUrl::External(std::env::args().nth(1).ok_or("Give an address.")?.parse()?);
    let open = |app: &mut tauri::App| {
        Ok(WebviewWindowBuilder::new(app, "empty", page).inner_size(1280.0, 820.0).build().map(drop)?)
    };
    Ok(tauri::Builder::default().setup(open).run(tauri::generate_context!())?)
}
