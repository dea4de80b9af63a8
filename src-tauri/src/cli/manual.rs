//! The manual page and shell completions, both made from the arguments' own help.

use super::arguments::Arguments;
use clap::CommandFactory;
use clap_mangen::Man;
use postil_project::{Destination, model::Result};
use std::io;

fn print(text: io::Result<Vec<u8>>) -> Result<()> {
    let output = Destination::StandardOutput;
    output.write(|out| text.and_then(|text| out.write_all(&text)).map_err(|error| output.failure(&error)))
}

pub fn completions(shell: clap_complete::Shell) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "postil", &mut script);
    print(Ok(script))
}

/// One page, with each command's options in it.
fn roff() -> io::Result<Vec<u8>> {
    let (command, mut page) = (Arguments::command(), Vec::new());
    let main = Man::new(command.clone());
    for render in [
        Man::render_title,
        Man::render_name_section,
        Man::render_synopsis_section,
        Man::render_description_section,
        Man::render_options_section,
    ] {
        render(&main, &mut page)?;
    }
    page.extend(b".SH COMMANDS\n");
    for command in command.get_subcommands().filter(|command| !command.is_hide_set()) {
        let help = command
            .clone()
            .bin_name(format!("postil {}", command.get_name()))
            .disable_help_flag(true)
            .render_help();
        let lines: Vec<String> =
            help.to_string().lines().map(|line| format!("\\&{}\n", line.replace('\\', "\\e"))).collect();
        page.extend(format!(".SS {}\n.nf\n{}.fi\n", command.get_name(), lines.concat()).bytes());
    }
    Ok(page)
}

pub fn page() -> Result<()> {
    print(roff())
}
