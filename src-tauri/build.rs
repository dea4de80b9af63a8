//! Builds the interface, so that `cargo build` alone gives a whole application.

fn main() {
    #[cfg(feature = "desktop")]
    if let Err(error) = desktop::build() {
        println!("cargo::error={error}");
    }
    println!("cargo::rerun-if-changed=src-tauri/build.rs");
}

#[cfg(feature = "desktop")]
mod desktop {
    use std::{error::Error, fs, path::Path, process::Command, time::SystemTime};
    use tauri_build::{AppManifest, Attributes, WindowsAttributes};

    const INPUTS: [&str; 6] =
        ["ui/src", "ui/index.html", "ui/package.json", "ui/package-lock.json", "ui/vite.config.ts", "assets"];

    pub fn build() -> Result<(), Box<dyn Error>> {
        // For packagers, who build `ui/dist` in a step of their own.
        println!("cargo::rerun-if-env-changed=POSTIL_PREBUILT_UI");
        if std::env::var_os("POSTIL_PREBUILT_UI").is_none() {
            build_interface()?;
        }
        let windows =
            WindowsAttributes::new().app_manifest(include_str!("../assets/package/windows.manifest"));
        let commands = AppManifest::new().commands(&["call"]);
        Ok(tauri_build::try_build(Attributes::new().app_manifest(commands).windows_attributes(windows))?)
    }

    fn build_interface() -> Result<(), Box<dyn Error>> {
        INPUTS.iter().for_each(|input| println!("cargo::rerun-if-changed={input}"));
        if newest("ui/node_modules/.package-lock.json") < newest("ui/package-lock.json") {
            npm(&["ci", "--include=dev"])?;
        }
        if newest("ui/dist/index.html") < INPUTS.iter().map(newest).max().flatten() {
            npm(&["run", "build"])?;
        }
        Ok(())
    }

    fn newest(path: impl AsRef<Path>) -> Option<SystemTime> {
        let inside = fs::read_dir(&path).into_iter().flatten().flatten().map(|entry| newest(entry.path()));
        inside.max().flatten().max(fs::metadata(path).and_then(|facts| facts.modified()).ok())
    }

    fn npm(arguments: &[&str]) -> Result<(), Box<dyn Error>> {
        let mut command = Command::new(if cfg!(windows) { "npm.cmd" } else { "npm" });
        let status = command.args(arguments).current_dir("ui").stdout(std::io::stderr()).status().map_err(|error| {
            format!("npm cannot be run ({error}). Install Node.js, or build the command line alone with --no-default-features.")
        })?;
        if status.success() {
            Ok(())
        } else {
            Err(format!("`npm {}` failed in ui/.", arguments.join(" ")).into())
        }
    }
}
