//! What belongs to the person and the machine, not to a project: settings, cache and network.

use crate::{credentials::CredentialStore, output::replace_file};
use postil_media::cache::Cache;
use postil_model::{Failure, Result};
use postil_net::{Client, Headers, parse_header, web_address};
use serde::{Deserialize, Serialize};
use std::{
    collections::HashMap,
    fs,
    path::{Path, PathBuf},
    sync::{PoisonError, RwLock},
};
use ts_rs::TS;

const DEFAULT_PROJECT: &str = "My work.postil";
const RECENT_PROJECTS: usize = 10;
const LEAST_CACHE_MEGABYTES: u32 = 64;

/// What a person has chosen for all their projects.
#[derive(Clone, Debug, Serialize, Deserialize, TS)]
#[serde(default, rename_all = "camelCase")]
pub struct Settings {
    /// The name on what they write.
    pub author: String,
    /// How large the cache may grow.
    pub cache_megabytes: u32,
    /// `en`, `fr`, `de` or `es`. Without one the system decides.
    pub language: Option<String>,
}

impl Default for Settings {
    fn default() -> Self {
        let author = std::env::var("USER").or_else(|_| std::env::var("USERNAME")).unwrap_or_default();
        Self { author, cache_megabytes: 2048, language: None }
    }
}

/// The window's colours, where they are not to follow the system's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum Theme {
    /// Dark on light.
    Light,
    /// Light on dark.
    Dark,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Saved {
    #[serde(flatten)]
    settings: Settings,
    theme: Option<Theme>,
    recent: Vec<PathBuf>,
    /// The project last chosen in the window.
    chosen: Option<PathBuf>,
    /// Headers by origin. They may be secrets, so they are not in the project, which people share.
    headers: HashMap<String, Headers>,
}

/// The settings, folders, cache and network that all projects share.
pub struct Environment {
    pub(crate) client: Client,
    pub(crate) cache: Cache,

    pub(crate) credentials: CredentialStore,
    locks: PathBuf,
    settings_file: PathBuf,
    data_folder: PathBuf,
    saved: RwLock<Saved>,
    /// Stands in for the setting during this run.
    pub author: Option<String>,
}

fn cache_limit(settings: &Settings) -> u64 {
    u64::from(settings.cache_megabytes.max(LEAST_CACHE_MEGABYTES)) << 20
}

/// Where a file that comes with Postil is: on Windows, on Linux, on macOS, and beside a build.
fn packaged(name: &str) -> [PathBuf; 4] {
    let program =
        std::env::current_exe().and_then(|path| postil_system::canonical(&path)).unwrap_or_default();
    ["", "../share/postil/", "../Resources/", "../"]
        .map(|folder| program.with_file_name(format!("{folder}{name}")))
}

impl Environment {
    /// In the system's folders for settings, data and caches.
    pub fn of_user(offline: bool) -> Self {
        // Windows has no variables of its own that move these folders.
        let own = |variable: &str, usual: Option<PathBuf>| {
            let named =
                std::env::var_os(variable).map(PathBuf::from).filter(|path| cfg!(windows) && path.has_root());
            named.or(usual).unwrap_or_else(std::env::temp_dir).join("postil")
        };
        // Not Windows's roaming folder, which is copied to a server at every sign-out, unless the work is already there.
        let [local, roaming] =
            [dirs::data_local_dir(), dirs::data_dir()].map(|usual| own("XDG_DATA_HOME", usual));
        let data = if roaming.join(DEFAULT_PROJECT).exists() { roaming } else { local };
        let (settings, cache) =
            (own("XDG_CONFIG_HOME", dirs::config_dir()), own("XDG_CACHE_HOME", dirs::cache_dir()));
        Self::with_folders(&settings, data, &cache, offline)
    }

    /// Everything under one folder, as for a test.
    pub fn within(folder: &Path, offline: bool) -> Self {
        Self::with_folders(folder, folder.to_owned(), folder, offline)
    }

    fn with_folders(settings: &Path, data_folder: PathBuf, cache: &Path, offline: bool) -> Self {
        let settings_file = settings.join("settings.json");
        let text = fs::read(&settings_file).unwrap_or_default();
        let saved: Saved = serde_json::from_str(&postil_formats::encoding::decode(&text)).unwrap_or_default();
        Self {
            client: Client::new(offline),
            cache: Cache::new(cache.join("tiles"), cache_limit(&saved.settings)),

            credentials: Default::default(),
            locks: cache.join("locks"),
            settings_file,
            data_folder,
            saved: RwLock::new(saved),
            author: None,
        }
    }

    fn read<T>(&self, read: impl FnOnce(&Saved) -> T) -> T {
        read(&self.saved.read().unwrap_or_else(PoisonError::into_inner))
    }

    fn update(&self, change: impl FnOnce(&mut Saved)) -> Result<()> {
        let mut saved = self.saved.write().unwrap_or_else(PoisonError::into_inner);
        change(&mut saved);
        let failed = |error: std::io::Error| Failure::writing(&self.settings_file, &error);
        let mut folder = fs::DirBuilder::new();
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut folder, 0o700);
        folder
            .recursive(true)
            .create(self.settings_file.parent().unwrap_or(Path::new("")))
            .map_err(failed)?;
        replace_file(&self.settings_file, |file| {
            serde_json::to_writer_pretty(file, &*saved).map_err(|error| failed(error.into()))
        })
    }

    /// Whether no request may be made.
    pub fn is_offline(&self) -> bool {
        self.client.is_offline()
    }

    /// The settings as they are now.
    pub fn settings(&self) -> Settings {
        self.read(|saved| saved.settings.clone())
    }

    /// Stores and applies new settings.
    pub fn save_settings(&self, settings: Settings) -> Result<()> {
        self.cache.set_limit(cache_limit(&settings));
        self.update(|saved| saved.settings = settings)
    }

    /// `None` follows the system.
    pub fn theme(&self) -> Option<Theme> {
        self.read(|saved| saved.theme)
    }

    /// Stores that.
    pub fn save_theme(&self, theme: Option<Theme>) -> Result<()> {
        self.update(|saved| saved.theme = theme)
    }

    /// The language of the settings, or else of the system, such as `fr-CA`.
    pub fn locale(&self) -> String {
        self.settings().language.or_else(sys_locale::get_locale).unwrap_or_else(|| "en".into())
    }

    pub(crate) fn backup_folder(&self, project: &Path) -> PathBuf {
        let path = std::path::absolute(project).unwrap_or_else(|_| project.to_owned());
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        let digest = postil_media::digest::file_name_for(&path.to_string_lossy());
        self.data_folder.join("Backups").join(format!("{name} {digest:.8}"))
    }

    /// Held for as long as the answer lives. `None` if another window has this project open.
    pub fn claim_window(&self, project: &Path) -> Option<fs::File> {
        let file = fs::File::create(self.lock_file(&format!("window {}", project.display()))).ok()?;
        file.try_lock().ok().map(|()| file)
    }

    pub(crate) fn author(&self) -> Option<String> {
        let name = self.author.clone().unwrap_or_else(|| self.settings().author);
        Some(name.trim().to_owned()).filter(|name| !name.is_empty())
    }

    /// Where the models for reading text are looked for, in order: a folder that the person names, their own, and
    /// those of an installed package and of a build.
    pub fn model_folders(&self) -> Vec<PathBuf> {
        if let Some(named) = std::env::var_os("POSTIL_MODELS") {
            return vec![named.into()];
        }
        let for_tests = std::env::current_exe().unwrap_or_default().with_file_name("../test-models");
        [self.data_folder.join("Models")].into_iter().chain(packaged("models")).chain([for_tests]).collect()
    }

    /// The licences of all that is in this package. A build that no script has prepared has none.
    pub fn licences(&self) -> Option<String> {
        let named = std::env::var_os("POSTIL_LICENCES").map(|path| vec![path.into()]);
        named
            .unwrap_or_else(|| packaged("licences.txt").into())
            .iter()
            .find_map(|path| fs::read_to_string(path).ok())
    }

    /// The project that is used when none is named.
    pub fn default_project(&self) -> PathBuf {
        // If the folder cannot be made, opening the project says so.
        let _ = fs::create_dir_all(&self.data_folder);
        self.data_folder.join(DEFAULT_PROJECT)
    }

    /// Where the log is kept.
    pub fn log_file(&self) -> PathBuf {
        self.data_folder.join("Logs").join("postil.log")
    }

    pub(crate) fn lock_file(&self, name: &str) -> PathBuf {
        // If the folder cannot be made, making the file says so.
        let _ = fs::create_dir_all(&self.locks);
        self.locks.join(postil_media::digest::file_name_for(name))
    }

    /// The project that the window is to start with.
    pub fn chosen_project(&self) -> Option<PathBuf> {
        self.read(|saved| saved.chosen.clone())
    }

    /// Those opened lately that still exist, the latest first.
    pub fn recent_projects(&self) -> Vec<PathBuf> {
        self.read(|saved| saved.recent.iter().filter(|path| path.exists()).cloned().collect())
    }

    /// With `chosen`, the window opens this project at its next start.
    pub fn remember_project(&self, path: &Path, chosen: bool) -> Result<()> {
        self.update(|saved| {
            saved.recent.retain(|other| other != path);
            saved.recent.insert(0, path.to_owned());
            saved.recent.truncate(RECENT_PROJECTS);
            saved.chosen = chosen.then(|| path.to_owned()).or(saved.chosen.take());
        })
    }

    pub(crate) fn headers(&self) -> HashMap<String, Headers> {
        self.read(|saved| saved.headers.clone())
    }

    /// Sends these `Name: value` lines with every request to the server of `url` from now on.
    pub(crate) fn save_headers(&self, url: &str, lines: &[String]) -> Result<()> {
        let origin = web_address(url)?.origin().ascii_serialization();
        let headers = lines.iter().map(|line| parse_header(line)).collect::<Result<Headers>>()?;
        self.update(|saved| drop(saved.headers.insert(origin, headers)))
    }
}
