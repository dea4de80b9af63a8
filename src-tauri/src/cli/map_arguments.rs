//! The commands for maps. Scripts rely on these names: add to them, never change them.

use clap::{Subcommand, ValueEnum};
use std::path::PathBuf;

#[derive(Subcommand)]
pub enum MapCommand {
    /// Look a place up offline, best first
    Place {
        /// A region or a country may follow a comma
        name: String,
        #[arg(long, value_name = "N", default_value_t = 10)]
        limit: usize,
        /// Give this annotation the best place
        #[arg(long = "for", value_name = "ID")]
        annotation: Option<String>,
    },
    /// Load, list and remove your own gazetteers
    Gazetteer {
        #[command(subcommand)]
        command: GazetteerCommand,
    },
    /// Place a scan by a QGIS .points file
    Georeference {
        canvas: String,
        #[arg(long, value_name = "FILE")]
        points: PathBuf,
        /// How the scan is fitted to the points
        #[arg(long, default_value = "affine")]
        method: FitMethod,
    },
    /// Write a placed scan as a Cloud Optimized GeoTIFF
    Warp {
        canvas: String,
        #[arg(short, long, value_name = "FILE")]
        output: PathBuf,
    },
    /// Find coordinate systems, and show or choose a sheet's
    Crs {
        #[command(subcommand)]
        command: SystemCommand,
    },
}

#[derive(Subcommand)]
pub enum GazetteerCommand {
    /// Load CSV, GeoJSON or Linked Places
    Add {
        file: PathBuf,
    },
    List,
    Remove {
        name: String,
    },
}

#[derive(Subcommand)]
pub enum SystemCommand {
    /// List the systems whose name or code has these words
    Find { words: String },
    /// Say which system a sheet's coordinates are read in
    Show { canvas: String },
    /// Read a sheet's coordinates in this system, or without one in its file's own
    Set { canvas: String, system: Option<String> },
}

#[derive(Clone, Copy, ValueEnum)]
pub enum FitMethod {
    Helmert,
    Affine,
    Projective,
    Quadratic,
    Cubic,
    Spline,
}
