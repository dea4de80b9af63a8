//! An image on a server, as tiles: the service's own, or cut here from one whole file.

use super::{Fetcher, Painting, fetch::JSON, id, info::Info, resolved};
use crate::{
    Area, Picture, Size,
    cache::CacheFolder,
    colour::{Alpha, Colour, Inks},
    encode_jpeg,
    raster::jpeg,
    tiles::{Grid, LocalTiles, Tile, Tiled, assemble},
};
use postil_model::{ErrorCode, Failure, Result, Unwatched, failure};
use postil_net::Retries;
use serde_json::Value;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Someone is looking at the window, and would rather see an error than wait.
pub const ATTEMPTS_WHILE_VIEWING: u32 = 3;

/// An image on a server.
pub enum RemoteImage {
    /// An image service, which cuts its own tiles.
    Service(Box<Service>),
    /// One file, which is fetched whole and cut here.
    Whole {
        /// What it is cached and kept as.
        name: String,
        /// The addresses to try, in order.
        urls: Vec<String>,
        /// Its tiles.
        tiles: LocalTiles,
        /// For keeping it offline.
        fetcher: Fetcher,
    },
}

pub struct Service {
    address: String,
    /// Where its tiles may be, and which of these last gave one.
    bases: Vec<String>,
    base: AtomicUsize,
    description: Vec<u8>,
    info: Info,
    grid: Grid,
    fetcher: Fetcher,
    cache_folder: CacheFolder,
    /// The form of request that last worked.
    form: AtomicUsize,
}

impl RemoteImage {
    /// Opens the service, or else the plain image.
    pub fn open(painting: &Painting, fetcher: &Fetcher, retries: &Retries) -> Result<Self> {
        let mut urls: Vec<String> = painting.file_url().into_iter().flat_map(with_either_full_size).collect();
        let name = painting.service.as_ref().or(painting.url.as_ref()).cloned().unwrap_or_default();
        if let (Some(address), false) = (&painting.service, fetcher.is_kept(&name)?) {
            match describe(address, painting, fetcher, retries) {
                Ok((description, mut info, bases)) => match info.grid.take() {
                    Some(grid) => {
                        // Cached tiles are of no use once the server has another picture there.
                        let cache_folder = fetcher.cache.folder(&format!("{address} {grid:?}"));
                        let (address, fetcher) = (address.clone(), fetcher.clone());
                        return Ok(Self::Service(
                            Service {
                                address,
                                bases,
                                base: 0.into(),
                                description,
                                info,
                                grid,
                                fetcher,
                                cache_folder,
                                form: 0.into(),
                            }
                            .into(),
                        ));
                    }
                    None => drop(urls.splice(
                        ..0,
                        bases.iter().flat_map(|base| {
                            info.whole_requests().into_iter().map(move |request| format!("{base}/{request}"))
                        }),
                    )),
                },
                // If the image service is missing or unreadable, the plain image may still work.
                Err(failure)
                    if !urls.is_empty()
                        && matches!(failure.code, ErrorCode::NotFound | ErrorCode::Unsupported) => {}
                Err(failure) => return Err(failure),
            }
        }
        let path = fetcher.file(&name, &urls, retries)?;
        let tiles = LocalTiles::open(&path, 0, &fetcher.cache).map_err(|failure| {
            // An error page must not stay in the cache as the image.
            let _ = std::fs::remove_file(&path);
            Failure::new(failure.code, failure.message.replace(&path.display().to_string(), &name))
        })?;
        Ok(Self::Whole { name, urls, tiles, fetcher: fetcher.clone() })
    }

    /// The same picture with its transparency, if it is one file and has any.
    pub fn as_overlay(&self, retries: &Retries) -> Result<Option<super::Overlay>> {
        let Self::Whole { name, urls, fetcher, .. } = self else { return Ok(None) };
        super::Overlay::open(&fetcher.file(name, urls, retries)?)
    }

    /// Stores the service's description offline, and returns the tiles that are not stored yet.
    pub fn begin_keeping(&self, retries: &Retries) -> Result<Vec<Tile>> {
        match self {
            Self::Whole { name, urls, fetcher, .. } => {
                fetcher.keep_file(name, urls, retries).map(|()| Vec::new())
            }
            Self::Service(service) => {
                service.fetcher.shelf.put(&info_name(&service.address), &service.description)?;
                let is_missing = |tile| {
                    service.fetcher.shelf.has(&service.name_of(tile)).map(|has| (!has).then_some(tile))
                };
                service.grid.tiles().filter_map(|tile| is_missing(tile).transpose()).collect()
            }
        }
    }

    /// Keeps one tile for offline use.
    pub fn keep_tile(&self, tile: Tile, retries: &Retries) -> Result<()> {
        let Self::Service(service) = self else { return Ok(()) };
        let jpeg =
            service.cache_folder.get(&tile.file_name()).map_or_else(|| service.fetch(tile, retries), Ok)?;
        service.fetcher.shelf.put(&service.name_of(tile), &jpeg)
    }
}

/// A selector does not say which version its service has: 2.0 knows only the size `full`, and 3 only `max`.
fn with_either_full_size(url: &str) -> Vec<String> {
    match url.rsplitn(4, '/').collect::<Vec<_>>()[..] {
        [file, rotation, "max", region] => vec![url.to_owned(), format!("{region}/full/{rotation}/{file}")],
        _ => vec![url.to_owned()],
    }
}

/// The id in `info.json` comes first, as the Image API says. Behind a proxy it is often one that only the
/// server itself can reach, and a request to this computer or in plain HTTP is not made on its word.
fn bases(info: &Value, address: &str) -> Vec<String> {
    let own = id(info).map(|id| resolved(id, &info_name(address)));
    let is_local = |url: &postil_net::Url| match url.host() {
        Some(url::Host::Domain(name)) => !name.contains('.') || name.ends_with(".localhost"),
        _ => true,
    };
    let is_usable = |own: &String| match (postil_net::web_address(own), postil_net::web_address(address)) {
        (Ok(own), Ok(known)) => {
            (own.scheme() == known.scheme() || own.scheme() == "https")
                && (own.host() == known.host() || !is_local(&own))
        }
        _ => false,
    };
    let own =
        own.filter(is_usable).map(|own| own.trim_end_matches("/info.json").trim_end_matches('/').to_owned());
    own.filter(|own| own != address).into_iter().chain([address.to_owned()]).collect()
}

fn info_name(address: &str) -> String {
    format!("{address}/info.json")
}

fn describe(
    address: &str,
    painting: &Painting,
    fetcher: &Fetcher,
    retries: &Retries,
) -> Result<(Vec<u8>, Info, Vec<String>)> {
    let (name, cache_folder) = (info_name(address), fetcher.cache.folder(address));
    let parse = |bytes: &[u8]| {
        serde_json::from_slice::<Value>(bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes)).map_err(|_| {
            failure!(
                Unsupported,
                "service.answerNotImageServices",
                "{name}: the answer is not an image service's description.",
                name
            )
        })
    };
    let read = |bytes: Vec<u8>| {
        let json = parse(&bytes)?;
        Ok((bytes, Info::read(&json).map_err(|failure| failure.about(&name))?, bases(&json, address)))
    };
    // Its id is stored in full, since a relative one depends on where a redirect has led.
    let fetch = || {
        let mut response = fetcher.try_get(&name, JSON, retries)?;
        let mut json = parse(&response.bytes()?)?;
        let own = resolved(id(&json).unwrap_or("."), response.url.as_str());
        json.as_object_mut().map(|members| members.insert("id".into(), own.into()));
        read(json.to_string().into_bytes())
    };
    if let Some(known) =
        fetcher.shelf.get(&name)?.or_else(|| Some(painting.info.as_ref()?.to_string().into_bytes()))
    {
        return read(known);
    }
    match fetch() {
        Ok(described) => Ok(described).inspect(|(bytes, ..)| drop(cache_folder.put("info.json", bytes))),
        Err(failure) => cache_folder.get("info.json").map_or(Err(failure), read),
    }
}

impl Service {
    fn name_of(&self, tile: Tile) -> String {
        format!("{} {}", self.address, tile.file_name())
    }

    fn fetch(&self, tile: Tile, retries: &Retries) -> Result<Vec<u8>> {
        let Some(listed) = self.info.other_grid_with(tile.factor) else {
            return self.fetch_listed(&self.grid, tile, retries);
        };
        let get = |part: Tile| {
            self.cache_folder.get_or_make(&format!("listed-{}", part.file_name()), || {
                self.fetch_listed(listed, part, retries)
            })
        };
        encode_jpeg(&assemble(listed, tile.factor, self.grid.area_in_level(tile), get)?)
    }

    fn fetch_listed(&self, grid: &Grid, tile: Tile, retries: &Retries) -> Result<Vec<u8>> {
        let (first, count) = (self.base.load(Relaxed), self.bases.len());
        self.fetch_from(&self.bases[first], grid, tile, retries).or_else(|failure| {
            let other = (first + 1) % count;
            let is_worth_trying =
                other != first && !matches!(failure.code, ErrorCode::Cancelled | ErrorCode::NotKept);
            let found =
                is_worth_trying.then(|| self.fetch_from(&self.bases[other], grid, tile, retries).ok());
            found.flatten().inspect(|_| self.base.store(other, Relaxed)).ok_or(failure)
        })
    }

    fn fetch_from(&self, base: &str, grid: &Grid, tile: Tile, retries: &Retries) -> Result<Vec<u8>> {
        let mut urls: Vec<String> =
            self.info.tile_requests(grid, tile).iter().map(|request| format!("{base}/{request}")).collect();
        let is_ordinary = grid.count(tile.factor) != (1, 1);
        let known = if is_ordinary { self.form.load(Relaxed).min(1) } else { 0 };
        urls.swap(0, known);
        let (url, bytes) = self.fetcher.first_of(&urls, |url| {
            Ok((url.to_owned(), self.fetcher.try_get(url, "image/jpeg, */*;q=0.1", retries)?.bytes()?))
        })?;
        if is_ordinary && url == urls[1] {
            self.form.store(1 - known, Relaxed);
        }
        fitted(bytes, grid.area_in_level(tile).size()).map_err(|failure| failure.about(url))
    }
}

/// Servers round differently, cap sizes without saying so, and answer with PNG or an error page.
fn fitted(bytes: Vec<u8>, size: Size) -> Result<Vec<u8>> {
    let picture = match jpeg::size_of(&bytes) {
        Some(found) if found == size => return Ok(bytes),
        Some(_) => jpeg::samples(&bytes).ok().filter(|picture| picture.channels != 4),
        None => {
            let on_white = Colour::new(Inks::Rgb, 4, Alpha::Straight, None);
            let decoded = image::load_from_memory(&bytes).ok().map(image::DynamicImage::into_rgba8);
            decoded.map(|decoded| on_white.picture(decoded.dimensions(), decoded.into_raw()))
        }
    };
    encode_jpeg(
        &picture
            .ok_or_else(|| {
                failure!(
                    Unreadable,
                    "service.serversAnswerNotPicture",
                    "The server's answer is not a picture."
                )
            })?
            .resized(size)?,
    )
}

impl Tiled for RemoteImage {
    fn grid(&self) -> &Grid {
        match self {
            Self::Service(service) => &service.grid,
            Self::Whole { tiles, .. } => tiles.grid(),
        }
    }

    fn tile(&self, tile: Tile) -> Result<Vec<u8>> {
        match self {
            Self::Whole { tiles, .. } => tiles.tile(tile),
            Self::Service(service) => service.fetcher.shelf.get(&service.name_of(tile))?.map_or_else(
                || {
                    service.cache_folder.get_or_make(&tile.file_name(), || {
                        service.fetch(tile, &Retries::new(ATTEMPTS_WHILE_VIEWING, &Unwatched))
                    })
                },
                Ok,
            ),
        }
    }

    fn is_slow_to_reduce(&self) -> bool {
        matches!(self, Self::Whole { tiles, .. } if tiles.is_slow_to_reduce())
    }

    fn region(&self, area: Area, size: Size) -> Result<Picture> {
        match self {
            Self::Whole { tiles, .. } => tiles.region(area, size),
            Self::Service(_) => self.preview(area, size),
        }
    }
}
