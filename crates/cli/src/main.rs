//! The binary `padic-cf`.

use std::process::ExitCode;

fn main() -> ExitCode {
    padic_cf::main(std::env::args_os().collect(), None).into()
}
