use std::io::Write;

use clap::CommandFactory;

use crate::failure::Result;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  padic-cf completions bash > ~/.local/share/bash-completion/completions/padic-cf")]
pub struct Args {
    /// The shell
    shell: clap_complete::Shell,
}

pub fn run(args: &Args, output: &mut dyn Write) -> Result {
    // The generator panics if its writer fails, so it gets one that cannot.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut crate::Cli::command(), "padic-cf", &mut script);
    Ok(output.write_all(&script)?)
}
