//! The window: a thin Tauri shell over the project.

mod answers;
mod api;
mod bindings;
mod chores;
mod cookies;
mod diagnostics;
mod jobs;
mod launch;
#[cfg(debug_assertions)]
mod live_assets;
#[cfg(target_os = "macos")]
mod macos;
mod server;
mod sign_in;
mod stream;
mod watch;
mod workspace;

pub use bindings::bindings;

use jobs::Jobs;
use launch::Launch;
use postil_project::{
    Environment,
    model::{Failure, Result, failure, messages},
};
use serde_json::Value;
use server::Server;
use std::{path::PathBuf, sync::Arc};
use tauri::{AppHandle, Manager, RunEvent, WebviewWindowBuilder, ipc::Response};
use workspace::Workspace;

const WINDOW: &str = "main";

pub struct App {
    handle: AppHandle,
    workspace: Arc<Workspace>,
    server: Server,
    jobs: Jobs,
    chores: chores::Chores,
    launch: Launch,
}

/// The one Tauri command. [`api`] lists what can be called through it.
#[tauri::command]
async fn call(app: AppHandle, name: String, args: Value) -> Result<Response> {
    let work = tauri::async_runtime::spawn_blocking(move || {
        let answer = workspace::surviving_a_panic(|| api::dispatch(&app.state::<App>(), &name, args));
        answer.inspect_err(|failure| crate::log::failure(&name, failure))
    });
    work.await.map_err(|error| Failure::cancelled().caused_by(&error))?.map(Response::new)
}

pub fn run(
    environment: Arc<Environment>,
    project: Option<PathBuf>,
    mut locations: Vec<String>,
) -> Result<()> {
    if cfg!(target_os = "linux")
        && ["DISPLAY", "WAYLAND_DISPLAY"].iter().all(|name| std::env::var_os(name).is_none())
    {
        return Err(failure!(
            Unsupported,
            "desktop.thereNoDisplayWindow",
            "There is no display for the window. See `postil --help` for the commands that need none."
        ));
    }
    messages::choose_language(&environment.locale());
    tracing::info!(version = env!("CARGO_PKG_VERSION"), "opening the window");
    let named = locations.iter().position(|location| location.to_lowercase().ends_with(".postil"));
    let project = named.map(|index| PathBuf::from(locations.remove(index))).or(project);
    let (workspace, failure) = Workspace::start(environment, project)?;
    // If the project that was asked for did not open, do not add its sources to the default one.
    let launch = Launch::new(if failure.is_none() { locations } else { Vec::new() }, failure);
    #[cfg(target_os = "macos")]
    let opening = launch.clone();
    let (workspace, context) = (Arc::new(workspace), tauri::generate_context!());
    let server = Server::start(&workspace)?;
    #[cfg(debug_assertions)]
    let context = live_assets::install(context);
    let closing = workspace.clone();
    let application = tauri::Builder::default()
        .plugin(tauri_plugin_dialog::init())
        .plugin(tauri_plugin_window_state::Builder::new().with_filter(|label| label == WINDOW).build())
        .invoke_handler(tauri::generate_handler![call])
        .setup(move |app| {
            watch::start(app.handle(), &workspace);
            app.manage(App {
                handle: app.handle().clone(),
                chores: chores::Chores::start(app.handle(), &workspace),
                workspace,
                server,
                jobs: Jobs::default(),
                launch,
            });
            WebviewWindowBuilder::from_config(app, &app.config().app.windows[0])?
                .on_navigation(|url| url.scheme() == "tauri" || url.host_str() == Some("tauri.localhost"))
                // On Windows, F5 would reload the page and lose what is being typed.
                .browser_accelerator_keys(false)
                .general_autofill_enabled(false)
                .build()?;
            #[cfg(target_os = "macos")]
            macos::close_the_window_before_quitting(app.handle());
            Ok(())
        })
        .build(context)
        .map_err(|error| {
            failure!(
                Unsupported,
                "desktop.windowCannotOpened",
                "The window cannot be opened: {error}.",
                error
            )
            .caused_by(&error)
        })?;
    application.run(move |app, event| {
        // A sign-in window must not keep Postil running.
        if matches!(&event, RunEvent::WindowEvent { label, event: tauri::WindowEvent::Destroyed, .. } if label == WINDOW) {
            app.exit(0);
        }
        #[cfg(target_os = "macos")]
        if let RunEvent::Opened { urls } = &event {
            macos::open(app, &opening, urls);
        }
        if let RunEvent::Exit = event {
            app.state::<App>().jobs.cancel_all();
            closing.close();
        }
    });
    Ok(())
}
