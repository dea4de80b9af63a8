//! Results go to standard output; progress, warnings and errors to standard error.

use indicatif::{ProgressBar, ProgressStyle};
use postil_project::{
    Destination,
    model::{Failure, Problem, Progress, Result},
};
use serde::Serialize;
use std::{fmt::Display, io::Write};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Status {
    Done = 0,
    Failed = 1,
    WrongUsage = 2,
    InPart = 3,
}

pub struct Console {
    json: bool,
    bar: ProgressBar,
}

/// People's text must not move the cursor or recolour the terminal.
pub fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

pub fn lines<T>(items: &[T], line: impl Fn(&T) -> String) -> String {
    items.iter().map(|item| printable(&line(item)) + "\n").collect()
}

pub fn counted(count: impl Display, thing: &str) -> String {
    let plural = if thing.ends_with('s') { "es" } else { "s" };
    format!("{count} {thing}{}", if count.to_string() == "1" { "" } else { plural })
}

impl Console {
    pub fn new(json: bool) -> Self {
        let style = ProgressStyle::with_template("{wide_bar} {percent}% {eta}")
            .unwrap_or(ProgressStyle::default_bar());
        Self { json, bar: ProgressBar::no_length().with_style(style) }
    }

    pub fn prints_json(&self) -> bool {
        self.json
    }

    /// Prints `value` as JSON, or else what `text` makes of it.
    pub fn result<T: Serialize>(&self, value: &T, text: impl FnOnce(&T) -> String) -> Result<()> {
        self.bar.finish_and_clear();
        let as_json = || {
            serde_json::to_string_pretty(value)
                .map_err(|error| Failure::invalid(error.to_string()).caused_by(&error))
        };
        let printed = if self.json { as_json()? } else { text(value) };
        let output = Destination::StandardOutput;
        output.write(|out| {
            printed
                .lines()
                .try_for_each(|line| writeln!(out, "{line}"))
                .map_err(|error| output.failure(&error))
        })
    }

    /// For work that has nothing to say but to a script.
    pub fn quiet_result<T: Serialize>(&self, value: &T) -> Result<()> {
        self.result(value, |_| String::new())
    }

    pub fn say(&self, message: impl Display) {
        // A failure to write to standard error cannot be reported, so it is ignored.
        let _ = self.bar.suspend(|| writeln!(std::io::stderr(), "{}", printable(&message.to_string())));
    }

    /// One line of standard input, which a terminal does not show as it is typed.
    pub fn read_secret(&self) -> Option<String> {
        let is_typed = std::io::IsTerminal::is_terminal(&std::io::stdin());
        let line = if is_typed {
            console::Term::stderr().read_secure_line().ok()
        } else {
            std::io::stdin().lines().next()?.ok()
        };
        Some(line?.trim().to_owned()).filter(|secret| !secret.is_empty())
    }

    pub fn remark(&self, remarks: &[Problem]) {
        remarks.iter().for_each(|Problem { place, cause }| self.say(format_args!("note: {place}: {cause}")));
    }

    /// Tells of the problems, and gives the status of work that did or did not do something else.
    pub fn conclude(&self, problems: &[Problem], did_something: bool) -> Status {
        let label = if did_something { "skipped" } else { "error" };
        problems
            .iter()
            .for_each(|Problem { place, cause }| self.say(format_args!("{label}: {place}: {cause}")));
        match (problems.is_empty(), did_something) {
            (true, _) => Status::Done,
            (false, true) => Status::InPart,
            (false, false) => Status::Failed,
        }
    }
}

impl Progress for Console {
    fn report(&self, done: u64, total: Option<u64>) {
        if let Some(total) = total {
            self.bar.set_length(total);
            self.bar.set_position(done);
        }
    }
}

impl Drop for Console {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
