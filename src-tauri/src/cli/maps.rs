//! Places, gazetteers, coordinate systems and placed scans.

use super::{
    Run,
    console::{counted, lines, printable},
    destination,
    map_arguments::{FitMethod, GazetteerCommand, MapCommand, SystemCommand},
};
use postil_project::{
    Gazetteer, Town, find_towns,
    media::maps::find_systems,
    model::{Method, Result, degrees, failure},
};
use std::path::Path;

const SYSTEMS_LISTED: usize = 50;

fn full_name(town: &Town) -> String {
    [&town.name, &town.region, &town.country]
        .map(String::as_str)
        .into_iter()
        .filter(|part| !part.is_empty())
        .collect::<Vec<_>>()
        .join(", ")
}

impl Run {
    pub fn map_command(&self, command: MapCommand) -> Result<()> {
        match command {
            MapCommand::Place { name, limit, annotation } => self.place(&name, limit, annotation.as_deref()),
            MapCommand::Gazetteer { command } => self.gazetteer(command),
            MapCommand::Georeference { canvas, points, method } => {
                self.georeference(&canvas, &points, method)
            }
            MapCommand::Crs { command } => self.system(command),
            MapCommand::Warp { canvas, output } => {
                let (project, destination) = (self.open_or_create()?, destination(Some(output)));
                let canvas = self.find_or_add(&project, &canvas)?;
                self.console.remark(&project.warp(
                    canvas,
                    self.system.as_deref(),
                    &destination,
                    &self.console,
                )?);
                self.tell_path(&destination)
            }
        }
    }

    fn place(&self, name: &str, limit: usize, annotation: Option<&str>) -> Result<()> {
        let mut towns = if self.path().exists() {
            self.open()?.find_places(name, limit)?
        } else {
            find_towns(name, limit)?
        };
        let unknown = || failure!(NotFound, "gazetteer.noSuchPlace", "No place is called “{name}”.", name);
        if let Some(id) = annotation {
            towns.truncate(1);
            let (project, town) = (self.open()?, towns.first().ok_or_else(unknown)?);
            project.give_place(
                project.canvas_of(id)?,
                id,
                Some(&format!("POINT({} {})", town.lon, town.lat)),
                Some(&full_name(town)),
            )?;
        } else if towns.is_empty() {
            self.console.say(format_args!("note: {}", unknown()));
        }
        self.console.result(&towns, |towns| {
            lines(towns, |town| format!("{:25} {}", degrees::written([town.lon, town.lat]), full_name(town)))
        })
    }

    fn gazetteer(&self, command: GazetteerCommand) -> Result<()> {
        let line = |one: &Gazetteer| format!("{}: {}", one.name, counted(one.places, "place"));
        match command {
            GazetteerCommand::Add { file } => {
                let (loaded, remarks) = self.open_or_create()?.load_gazetteer(&file, self.reading())?;
                self.console.remark(&remarks);
                if loaded.skipped > 0 {
                    self.console.say(format_args!(
                        "note: {} without a name or a place left out.",
                        counted(loaded.skipped, "row")
                    ));
                }
                self.console.result(&loaded, |loaded| printable(&line(loaded)))
            }
            GazetteerCommand::List => {
                self.console.result(&self.open()?.gazetteers()?, |all| lines(all, line))
            }
            GazetteerCommand::Remove { name } => self.open()?.remove_gazetteer(&name),
        }
    }

    fn georeference(&self, canvas: &str, points: &Path, method: FitMethod) -> Result<()> {
        let method = match method {
            FitMethod::Helmert => Method::Helmert,
            FitMethod::Affine => Method::Affine,
            FitMethod::Projective => Method::Projective,
            FitMethod::Quadratic => Method::Quadratic,
            FitMethod::Cubic => Method::Cubic,
            FitMethod::Spline => Method::ThinPlateSpline,
        };
        let project = self.open_or_create()?;
        let (fit, remarks) = project.georeference_from_file(
            self.find_or_add(&project, canvas)?,
            points,
            self.system.as_deref(),
            method,
        )?;
        self.console.remark(&remarks);
        self.fingerprint(&project);
        self.console.result(&fit, |fit| {
            let worst = fit.errors.iter().copied().fold(0.0, f64::max);
            format!("Placed by {}. The worst is {worst:.0} m off.", counted(fit.errors.len(), "point"))
        })
    }

    fn system(&self, command: SystemCommand) -> Result<()> {
        let (canvas, choice) = match command {
            SystemCommand::Find { words } => {
                let found = find_systems(&words, SYSTEMS_LISTED);
                return self.console.result(&found, |found| {
                    lines(found, |system| format!("{:11} {}", system.code, system.name))
                });
            }
            SystemCommand::Show { canvas } => (canvas, None),
            SystemCommand::Set { canvas, system } => (canvas, Some(system.or(self.system.clone()))),
        };
        let project = self.open()?;
        let canvas = project.find_canvas(&canvas)?;
        choice.map_or(Ok(()), |system| project.choose_sheet_system(canvas, system.as_deref()))?;
        let system = project.sheet_system(canvas)?;
        system.iter().for_each(|system| self.console.remark(&system.remarks));
        self.console.result(&system, |system| match system {
            Some(system) => printable(system.name.as_deref().unwrap_or("Not known.")),
            None => "Its file gives no coordinates.".into(),
        })
    }
}
