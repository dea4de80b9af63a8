//! A row for each file or folder, in CSV or a workbook. AtoM's CSV is such a sheet, with its own names for the columns.

use super::Described;
use crate::{
    table::plain_name,
    workbook::{self, Worksheet},
};
use postil_model::{Result, description::StandardField, failure, message};
use std::collections::HashMap;

const ROWS_ABOVE_THE_HEADER: usize = 30;
const ROWS_TRIED: usize = 200;
/// Columns that name a file.
const FILES: [&str; 18] = [
    "path",
    "filepath",
    "filename",
    "filenames",
    "file",
    "files",
    "digitalobjectpath",
    "digitalobjecturi",
    "image",
    "imagename",
    "photo",
    "scan",
    "datei",
    "dateiname",
    "fichier",
    "nomdufichier",
    "nombredearchivo",
    "name",
];
/// Columns that name what a file or a folder lies in, from the top down.
const CONTAINERS: [&str; 6] = ["box", "karton", "carton", "folder", "mappe", "dossier"];
/// AtoM's columns that are about its own records, or that only qualify another column.
const OF_ATOM: [&str; 9] = [
    "legacyid",
    "parentid",
    "qubitparentslug",
    "culture",
    "publicationstatus",
    "eventtypes",
    "eventstartdates",
    "eventenddates",
    "physicalobjecttype",
];

type Row = [Box<str>];

fn cell(row: &Row, column: usize) -> &str {
    let text = row.get(column).map_or("", |cell| cell.trim());
    // An apostrophe keeps a spreadsheet from running what follows.
    text.strip_prefix('\'').filter(|rest| rest.starts_with(['=', '+', '-', '@'])).unwrap_or(text)
}

fn is_known(name: &str) -> bool {
    let plain = plain_name(name);
    FILES.contains(&plain.as_str())
        || CONTAINERS.contains(&plain.as_str())
        || StandardField::known_as(name).is_some()
}

/// The first row with a name that is known, or else with two cells. A title above it has only one.
fn header_in(rows: &[Vec<Box<str>>]) -> Option<usize> {
    let candidates = || {
        rows.iter()
            .take(ROWS_ABOVE_THE_HEADER)
            .enumerate()
            .filter(|(_, row)| row.iter().filter(|cell| !cell.trim().is_empty()).count() > 1)
    };
    let known = |row: &Row| row.iter().filter(|name| is_known(name)).count();
    let with = |least: usize| candidates().find(|(_, row)| known(row) >= least);
    with(2).or_else(|| with(1)).or_else(|| with(0)).map(|(index, _)| index)
}

/// AtoM separates values by bars, and writes NULL for none. Its events are lists that run side by side.
fn add_atoms(described: &mut Described, name: &str, value: &str, event_types: &str) {
    let is_event = ["eventdates", "eventactors"].contains(&plain_name(name).as_str());
    let mut types = event_types.split('|').map(str::trim);
    for (value, kind) in
        value.split('|').map(|value| (value, types.next())).filter(|(value, _)| *value != "NULL")
    {
        match kind
            .filter(|kind| is_event && !["", "creation", "null"].contains(&kind.to_lowercase().as_str()))
        {
            Some(kind) => described.add(kind, value),
            None => described.add(name, value),
        }
    }
}

fn read_sheet(
    sheet: &Worksheet,
    is_one_of_many: bool,
    names_something: &dyn Fn(&str) -> bool,
    all: &mut Vec<Described>,
) {
    let Some(top) = header_in(&sheet.rows) else { return };
    let (header, rows) = (&sheet.rows[top], &sheet.rows[top + 1..]);
    let plain: Vec<String> = header.iter().map(|name| plain_name(name)).collect();
    let column = |name: &str| plain.iter().position(|own| own == name);
    let hits = |column: &usize| {
        rows.iter().take(ROWS_TRIED).filter(|row| names_something(cell(row, *column))).count()
    };
    let containers: Vec<usize> = CONTAINERS.iter().filter_map(|name| column(name)).collect();
    // A "name" may as well be a person's.
    let mut files: Vec<usize> =
        FILES.iter().filter_map(|name| column(name).filter(|at| *name != "name" || hits(at) > 0)).collect();
    let is_atom = column("legacyid").or(column("levelofdescription")).or(column("eventdates")).is_some();
    if files.is_empty() && !is_atom {
        let unknown = (0..header.len()).filter(|at| !is_known(&header[*at]));
        files.extend(unknown.rev().max_by_key(hits).filter(|best| hits(best) > 0));
    }
    let mut by_id = HashMap::new();
    for (number, row) in (top + 2..).zip(rows).filter(|(_, row)| *row != header) {
        let named = |name: &str| column(name).map_or("", |at| cell(row, at));
        let place = message!("descriptions.row", "Row {number}", number);
        let place = sheet
            .name
            .as_ref()
            .filter(|_| is_one_of_many)
            .map_or(place.clone(), |name| format!("{name}, {place}"));
        let mut described =
            Described { place, parent: by_id.get(named("parentid")).copied(), ..Described::default() };
        for at in (0..row.len()).filter(|at| !files.contains(at)) {
            let name = Some(cell(header, at).to_owned()).filter(|name| !name.is_empty());
            let name =
                name.unwrap_or_else(|| message!("descriptions.column", "Column {number}", number = at + 1));
            match is_atom {
                true if OF_ATOM.contains(&plain_name(&name).as_str()) => {}
                true => add_atoms(&mut described, &name, cell(row, at), named("eventtypes")),
                false => described.add(&name, cell(row, at)),
            }
        }
        if described.field("date").is_none() {
            let ends = ["eventstartdates", "eventenddates"]
                .map(|name| named(name).split('|').next().unwrap_or_default());
            described.add(
                "date",
                &Vec::from_iter(ends.into_iter().filter(|end| !["", "NULL"].contains(end))).join("/"),
            );
        }
        // A box is often given by its number alone.
        let container = |at: &usize| match cell(row, *at) {
            number if number.starts_with(|mark: char| mark.is_ascii_digit()) && !names_something(number) => {
                format!("{} {number}", cell(header, *at))
            }
            name => name.to_owned(),
        };
        let folders: Vec<String> = containers.iter().map(container).filter(|name| !name.is_empty()).collect();
        let within = |name: &str| [&folders[..], &[name.to_owned()]].concat().join("/");
        let paths: Vec<&str> =
            files.iter().map(|at| cell(row, *at)).filter(|path| !path.is_empty()).collect();
        match paths[..] {
            [] => described.names.extend(Some(folders.join("/")).filter(|path| !path.is_empty())),
            [several] if several.contains([';', '|']) && !names_something(several) => {
                described.files = several.split([';', '|']).map(|path| vec![within(path.trim())]).collect();
            }
            _ => described.files = vec![paths.iter().map(|path| within(path)).collect()],
        }
        // A row that names a file must not land on another by its title.
        if described.files.is_empty() || is_atom {
            described.name_by_fields();
        }
        if !described.fields.is_empty() {
            by_id.extend(Some((named("legacyid"), all.len())).filter(|(id, _)| !id.is_empty()));
            all.push(described);
        }
    }
}

pub fn read(bytes: &[u8], names_something: &dyn Fn(&str) -> bool) -> Result<Vec<Described>> {
    let is_workbook = bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xD0\xCF\x11\xE0");
    let sheets = if is_workbook { workbook::read_workbook(bytes)? } else { workbook::read_csv(bytes)? };
    let mut all = Vec::new();
    sheets.iter().for_each(|sheet| read_sheet(sheet, sheets.len() > 1, names_something, &mut all));
    if all.is_empty() {
        return Err(failure!(
            Invalid,
            "descriptions.noRows",
            "It holds no descriptions. It needs a row of headings, such as “File” and “Title”, and a row for each file or folder."
        ));
    }
    Ok(all)
}
