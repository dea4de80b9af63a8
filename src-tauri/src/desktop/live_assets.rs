//! In a debug build, `POSTIL_UI_DIR` serves the interface from disk, so that work on it needs no
//! Rust build.

use std::{borrow::Cow, path::PathBuf};
use tauri::{
    Assets, Context, Wry,
    utils::assets::{AssetKey, AssetsIter, CspHash},
};

struct Folder(PathBuf);

impl Assets<Wry> for Folder {
    fn get(&self, key: &AssetKey) -> Option<Cow<'_, [u8]>> {
        std::fs::read(self.0.join(key.as_ref().trim_start_matches('/'))).ok().map(Cow::Owned)
    }

    fn iter(&self) -> Box<AssetsIter<'_>> {
        Box::new(std::iter::empty())
    }

    fn csp_hashes(&self, _page: &AssetKey) -> Box<dyn Iterator<Item = CspHash<'_>> + '_> {
        Box::new(std::iter::empty())
    }
}

pub fn install(mut context: Context) -> Context {
    if let Some(folder) = std::env::var_os("POSTIL_UI_DIR") {
        context.set_assets(Box::new(Folder(folder.into())));
    }
    context
}
