//! Pixels reach the window from here. The server binds loopback, wants a token that is new at
//! each launch, checks `Host`, and serves by canvas key, never by path or address.

use super::workspace::Workspace;
use axum::{
    Router,
    body::Body,
    extract::{Request, State},
    http::{Method, StatusCode, header},
    response::{IntoResponse, Response},
};
use postil_project::{
    Bytes, Project,
    media::{Area, tiles::Tiled},
    model::{ErrorCode, Failure, Result, failure},
};
use std::{
    net::{Ipv4Addr, SocketAddr, TcpListener},
    sync::Arc,
};
use tokio::sync::Semaphore;

const CROP_SIDE: u32 = 160;
/// Thumbnails and crops leave the other cores to the picture in view.
const PREVIEWS_AT_ONCE: usize = 2;

/// A web view keeps few connections to one port. With two, previews never queue ahead of tiles.
pub struct Server {
    previews: SocketAddr,
    tiles: SocketAddr,
    token: String,
}

#[derive(Clone)]
struct RequestContext {
    host: String,
    token: String,
    workspace: Arc<Workspace>,
    turns: Arc<Semaphore>,
}

impl Server {
    pub fn start(workspace: &Arc<Workspace>) -> Result<Self> {
        let token = uuid::Uuid::new_v4().simple().to_string();
        let listen = |at_once: usize| -> std::io::Result<SocketAddr> {
            let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
            let address = listener.local_addr()?;
            listener.set_nonblocking(true)?;
            let context = RequestContext {
                host: address.to_string(),
                token: token.clone(),
                workspace: workspace.clone(),
                turns: Semaphore::new(at_once).into(),
            };
            tauri::async_runtime::spawn(async move {
                axum::serve(
                    tokio::net::TcpListener::from_std(listener)?,
                    Router::new().fallback(answer).with_state(context),
                )
                .await
            });
            Ok(address)
        };
        let failed = |error| {
            failure!(
                Unsupported,
                "server.postilCannotListenComputers",
                "Postil cannot listen on this computer's loopback address: {error}.",
                error
            )
            .caused_by(&error)
        };
        Ok(Self {
            previews: listen(PREVIEWS_AT_ONCE).map_err(failed)?,
            tiles: listen(64).map_err(failed)?,
            token,
        })
    }

    /// `generation` keeps one project's pictures from being taken for another's.
    pub fn previews_url(&self, generation: u64) -> String {
        format!("http://{}/{}/{generation}", self.previews, self.token)
    }

    pub fn tiles_url(&self, generation: u64) -> String {
        format!("http://{}/{}/{generation}", self.tiles, self.token)
    }
}

fn is_same_secret(given: &str, secret: &str) -> bool {
    given.len() == secret.len()
        && given.bytes().zip(secret.bytes()).fold(0, |differences, (a, b)| differences | (a ^ b)) == 0
}

async fn answer(State(context): State<RequestContext>, request: Request) -> Response {
    let path = request.uri().path().to_owned();
    let is_ours = request.headers().get(header::HOST).is_some_and(|host| host == &context.host);
    if !is_ours || !is_same_secret(path.split('/').nth(1).unwrap_or_default(), &context.token) {
        return StatusCode::FORBIDDEN.into_response();
    }
    if !matches!(*request.method(), Method::GET | Method::HEAD) {
        return StatusCode::METHOD_NOT_ALLOWED.into_response();
    }
    // A request that the window drops while it waits here costs nothing.
    let turn = context.turns.clone().acquire_owned().await;
    let range = request.headers().get(header::RANGE).and_then(|range| Some(range.to_str().ok()?.to_owned()));
    let work = tokio::task::spawn_blocking(move || {
        let _turn = turn;
        context
            .workspace
            .with(|project| route(project, &format!("http://{}{path}", context.host), range.as_deref()))
    });
    let mut response = match work.await {
        Ok(Ok(response)) => response,
        Ok(Err(failure)) => {
            tracing::debug!(code = ?failure.code, key = failure.key(), "a picture or recording was not served");
            let is_absent = matches!(failure.code, ErrorCode::NotFound | ErrorCode::MissingFile);
            (
                if is_absent { StatusCode::NOT_FOUND } else { StatusCode::UNPROCESSABLE_ENTITY },
                failure.message,
            )
                .into_response()
        }
        Err(_) => StatusCode::INTERNAL_SERVER_ERROR.into_response(),
    };
    for (name, value) in [
        (header::ACCESS_CONTROL_ALLOW_ORIGIN, "*"),
        (header::CACHE_CONTROL, "no-store"),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    ] {
        response.headers_mut().insert(name, header::HeaderValue::from_static(value));
    }
    response
}

fn not_found() -> Failure {
    failure!(NotFound, "server.thereNothingAddress", "There is nothing at this address.")
}

fn number<T: std::str::FromStr>(text: &str) -> Result<T> {
    text.trim_end_matches(".jpg").parse().map_err(|_| not_found())
}

fn typed(kind: &'static str, body: impl Into<Body>) -> Response {
    ([(header::CONTENT_TYPE, kind)], body.into()).into_response()
}

fn route(project: &Project, url: &str, range: Option<&str>) -> Result<Response> {
    let parts: Vec<&str> = url.split('/').skip(5).collect();
    let image = |canvas: &str, layer: &str| -> Result<Arc<dyn Tiled>> {
        Ok(project.layers(number(canvas)?)?.into_iter().nth(number(layer)?).ok_or_else(not_found)?.image)
    };
    let jpeg = match parts[..] {
        [which @ ("media" | "media-copy"), canvas, take] => {
            let read = if which == "media" { Project::recording_bytes } else { Project::viewing_copy_bytes };
            let Bytes { status, headers, body } = read(project, number(canvas)?, number(take)?, range)?;
            let response =
                headers.into_iter().fold(Response::builder().status(status), |response, (name, value)| {
                    response.header(name, value)
                });
            return response
                .body(super::stream::body_of(body))
                .map_err(|error| Failure::unreadable(error.to_string()).caused_by(&error));
        }
        ["sheet", canvas, _version, zoom, x, y] => {
            return Ok(typed(
                "image/png",
                project.warped_tile(number(canvas)?, number(zoom)?, number(x)?, number(y)?)?,
            ));
        }
        ["outlines", canvas] => {
            return Ok(typed("application/octet-stream", project.packed_outlines(number(canvas)?)?));
        }
        ["layer", id, "data"] => return Ok(typed("application/geo+json", project.map_layer_geojson(id)?)),
        ["layer", id, zoom, x, y] => {
            let tile = project.map_tile(id, number(zoom)?, number(x)?, number(y)?)?;
            return Ok(tile.map_or_else(
                || StatusCode::NO_CONTENT.into_response(),
                |tile| typed("application/octet-stream", tile),
            ));
        }
        ["spectrogram", canvas, take, from, to, width] => {
            project.spectrogram(number(canvas)?, number(take)?, number(from)?, number(to)?, number(width)?)?
        }
        ["thumbnail", canvas] => project.thumbnail(number(canvas)?)?,
        ["part", canvas, xywh, width] => {
            let xywh = postil_project::formats::fragment::four_numbers(xywh).ok_or_else(not_found)?;
            project.part_preview(number(canvas)?, xywh, number(width)?)?
        }
        ["crop", annotation, _revision] => project.crop_preview(number(annotation)?, CROP_SIDE)?,
        ["iiif", canvas, layer, "info.json"] => {
            return Ok(typed(
                "application/json",
                image(canvas, layer)?.grid().info(url.trim_end_matches("/info.json")).to_string(),
            ));
        }
        ["iiif", canvas, layer, region, size, "0", "default.jpg"] => {
            tile(&*image(canvas, layer)?, region, size)?
        }
        _ => return Err(not_found()),
    };
    // The tiles of a transparent layer are PNG.
    Ok(typed(if jpeg.starts_with(b"\x89PNG") { "image/png" } else { "image/jpeg" }, jpeg))
}

/// The Image API at level 0: only the tiles that `info.json` lists.
fn tile(image: &dyn Tiled, region: &str, size: &str) -> Result<Vec<u8>> {
    let area = match region.split(',').collect::<Vec<_>>()[..] {
        ["full"] => Area::whole(image.grid().size),
        [x, y, width, height] => {
            Area { x: number(x)?, y: number(y)?, width: number(width)?, height: number(height)? }
        }
        _ => return Err(not_found()),
    };
    let width = if size == "max" { area.width } else { number(size.split(',').next().unwrap_or_default())? };
    image.tile(image.grid().find(area, width).ok_or_else(not_found)?)
}
