//! What the world map shows over its base: tile files, files of features, and a tile server of the person's choice.

use super::Maps;
use crate::{
    feature_files::{self, Converted, Reading},
    layer_notes::{self, LayerNotes},
};
use postil_formats::{encoding, markup};
use postil_media::{maps, raster};
use postil_model::{Failure, Result, Unwatched, failure, new_id};
use postil_net::{Retries, web_address};
use serde::{Deserialize, Serialize};
use std::path::Path;
use ts_rs::TS;

const STORED_AS: &str = "map.layers";
const SKIPPED_TOLD: usize = 5;
const MAX_GEOJSON: u64 = 256 << 20;

/// What a layer of the map is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "lowercase")]
pub enum LayerKind {
    /// Tiles of pictures.
    Raster,
    /// Mapbox vector tiles.
    Vector,
    /// One file of features, which the map gets as GeoJSON.
    Geojson,
}

/// One layer over the base map.
#[derive(Clone, Debug, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct MapLayer {
    /// Its id in this project.
    pub id: String,
    /// Its name.
    pub name: String,
    /// What it is made of.
    pub kind: LayerKind,
    /// A path, or an address with `{z}`, `{x}` and `{y}`.
    pub location: String,
    /// Plain text.
    pub attribution: String,
    /// The least zoom for which it has tiles.
    pub min_zoom: u8,
    /// The greatest zoom for which it has tiles.
    pub max_zoom: u8,
    /// West, south, east and north.
    pub bounds: Option<[f64; 4]>,
    /// From 0 to 1.
    pub opacity: f64,
    /// Whether it is shown.
    pub visible: bool,
}

/// What a person may say of a new layer.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct LayerOptions {
    /// Its name, instead of its file's or its server's.
    pub name: Option<String>,
    /// The greatest zoom for which a server has tiles.
    pub max_zoom: Option<u8>,
    /// The coordinate system of a file that names none.
    pub system: Option<String>,
}

fn read_geojson(path: &Path, system: Option<&str>) -> Result<Converted> {
    let (reading, about) = (Reading::new(None, system), |failure: Failure| failure.about(path.display()));
    if feature_files::is_feature_file(path) {
        return feature_files::convert(&feature_files::read_whole(path)?, Some(path), reading).map_err(about);
    }
    let failed = |error| Failure::reading(path, &error);
    if path.metadata().map_err(failed)?.len() > MAX_GEOJSON {
        return Err(failure!(
            Unsupported,
            "maps.geojsonLayerCan256",
            "A GeoJSON layer can be 256 MB at most."
        )
        .about(path.display()));
    }
    let text = encoding::decode(&std::fs::read(path).map_err(failed)?).into_owned();
    let json: serde_json::Value = serde_json::from_str(&text).unwrap_or_default();
    if !feature_files::is_geojson(&json) {
        return Err(failure!(
            Unsupported,
            "maps.notMbtilesPmtilesGeojson",
            "It is not an MBTiles, PMTiles or GeoJSON file, nor KML, GPX, a Shapefile or a GeoPackage."
        )
        .about(path.display()));
    }
    let moved = (json.get("crs").is_some() || system.is_some())
        .then(|| feature_files::convert_geojson(text.as_bytes(), reading));
    Ok(moved.transpose().map_err(about)?.flatten().unwrap_or(Converted {
        geojson: text.into_bytes(),
        remarks: Vec::new(),
        skipped: Vec::new(),
    }))
}

impl Maps<'_> {
    /// From the bottom up.
    pub fn map_layers(&self) -> Result<Vec<MapLayer>> {
        Ok(self.store.meta(STORED_AS)?.and_then(|json| serde_json::from_str(&json).ok()).unwrap_or_default())
    }

    fn change_map_layers(&self, change: impl FnOnce(&mut Vec<MapLayer>)) -> Result<Vec<MapLayer>> {
        self.store.transaction(|| {
            let mut layers = self.map_layers()?;
            change(&mut layers);
            self.store.set_meta(STORED_AS, &serde_json::json!(layers).to_string())?;
            self.store.touch_library().map(|()| layers)
        })
    }

    /// A tile server's terms ask for its `attribution`; a file brings its own.
    pub fn add_map_layer(&self, location: &str, attribution: &str) -> Result<Vec<MapLayer>> {
        self.add_map_layer_with(location, attribution, LayerOptions::default())
    }

    pub fn add_map_layer_with(
        &self,
        location: &str,
        attribution: &str,
        options: LayerOptions,
    ) -> Result<Vec<MapLayer>> {
        let (path, mut notes) =
            (&feature_files::shapefile_of(location.as_ref()).unwrap_or(location.into()), None);
        let id = new_id().replace("urn:uuid:", "");
        let (name, location, attribution) = (
            path.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
            location.trim().to_owned(),
            attribution.trim().to_owned(),
        );
        let mut layer = MapLayer {
            id,
            name,
            kind: LayerKind::Raster,
            location,
            attribution,
            min_zoom: 0,
            max_zoom: options.max_zoom.unwrap_or(19),
            bounds: None,
            opacity: 1.0,
            visible: true,
        };
        if layer.location.contains("://") {
            if !["{z}", "{x}"].iter().all(|part| layer.location.contains(part))
                || !(layer.location.contains("{y}") || layer.location.contains("{-y}"))
            {
                return Err(failure!(
                    Invalid,
                    "maps.tileServersAddress",
                    "A tile server's address has {{z}}, {{x}} and {{y}} in it."
                ));
            }
            if layer.attribution.is_empty() {
                return Err(failure!(
                    Invalid,
                    "maps.giveAttributionTileServers",
                    "Give the attribution that the tile server's terms ask for."
                ));
            }
            layer.location = layer.location.replace("{s}", "a");
            layer.name = web_address(&layer.location)?.host_str().unwrap_or_default().to_owned();
        } else if maps::is_tile_set(&raster::start_of(path)?) {
            let set = maps::describe(path)?;
            (layer.kind, layer.bounds, (layer.min_zoom, layer.max_zoom)) =
                (if set.is_vector { LayerKind::Vector } else { LayerKind::Raster }, set.bounds, set.zooms);
            layer.attribution =
                set.attribution.map_or(layer.attribution, |html| markup::html_to_words(&html));
            (layer.name, layer.location) = (set.name.unwrap_or(layer.name), self.paths.stored_path(path));
        } else {
            let Converted { mut remarks, skipped, .. } = read_geojson(path, options.system.as_deref())?;
            remarks.extend(skipped.into_iter().take(SKIPPED_TOLD));
            notes = Some(LayerNotes { name: layer.name.clone(), system: options.system, remarks });
            (layer.kind, layer.location) = (LayerKind::Geojson, self.paths.stored_path(path));
        }
        layer.name = options.name.filter(|name| !name.trim().is_empty()).unwrap_or(layer.name);
        let known = self.map_layers()?.into_iter().find(|known| known.location == layer.location);
        layer_notes::save(self.store, &known.as_ref().unwrap_or(&layer).id, notes)?;
        self.change_map_layers(|layers| layers.extend(known.is_none().then_some(layer)))
    }

    pub fn show_map_layer(&self, id: &str, visible: bool, opacity: f64) -> Result<Vec<MapLayer>> {
        self.change_map_layers(|layers| {
            layers
                .iter_mut()
                .filter(|layer| layer.id == id)
                .for_each(|layer| (layer.visible, layer.opacity) = (visible, opacity.clamp(0.0, 1.0)))
        })
    }

    pub fn remove_map_layer(&self, id: &str) -> Result<Vec<MapLayer>> {
        layer_notes::save(self.store, id, None)?;
        self.change_map_layers(|layers| layers.retain(|layer| layer.id != id))
    }

    fn map_layer(&self, id: &str) -> Result<MapLayer> {
        self.map_layers()?
            .into_iter()
            .find(|layer| layer.id == id)
            .ok_or_else(|| failure!(NotFound, "maps.mapNoSuchLayer", "The map has no such layer."))
    }

    pub fn map_layer_geojson(&self, id: &str) -> Result<Vec<u8>> {
        let system = layer_notes::all(self.store)?.remove(id).and_then(|notes| notes.system);
        Ok(read_geojson(&self.paths.resolved_path(&self.map_layer(id)?.location), system.as_deref())?.geojson)
    }

    /// A server is asked only for the tiles in view, one by one, and they are cached.
    pub fn map_tile(&self, id: &str, zoom: u8, x: u32, y: u32) -> Result<Option<Vec<u8>>> {
        let layer = self.map_layer(id)?;
        if !layer.location.contains("://") {
            return maps::tile(&self.paths.resolved_path(&layer.location), zoom, x, y);
        }
        let from_south = (1_u64 << zoom.min(32)).saturating_sub(u64::from(y) + 1);
        let parts = [("{z}", u64::from(zoom)), ("{x}", x.into()), ("{y}", y.into()), ("{-y}", from_south)];
        let url = parts
            .iter()
            .fold(layer.location.clone(), |url, (name, value)| url.replace(name, &value.to_string()));
        let fetch = || self.network.fetcher().get(&url, "image/*", &Retries::new(1, &Unwatched))?.bytes();
        match self.environment.cache.folder(&layer.location).get_or_make(&format!("{zoom}-{x}-{y}"), fetch) {
            // Servers answer 404 beyond the area that they cover, but a wrong address has no top tile either.
            Err(failure) if failure.code == postil_model::ErrorCode::NotFound && zoom > 0 => {
                self.map_tile(id, 0, 0, 0).map(|_| None).map_err(|_| failure)
            }
            tile => tile.map(Some),
        }
    }
}
