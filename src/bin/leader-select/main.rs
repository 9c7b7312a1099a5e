//! Selects and checks the leaders of a network file.

mod arguments;
mod budget;
mod check;
mod curve;
mod direction;
mod failure;
mod findings;
mod input;
mod interrupt;
mod json;
mod output;
mod progress;
mod select;
mod text;
mod tradeoff;

use std::process::ExitCode;

use arguments::{Arguments, Command};
use clap::Parser;

fn main() -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Select(arguments) => select::run(&arguments),
        Command::Check(arguments) => check::run(&arguments),
        Command::Tradeoff(arguments) => tradeoff::run(&arguments),
        Command::Completions { shell } => output::completions(shell).map(|()| true),
    };
    match outcome {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::from(1),
        Err(failure) => {
            output::error(&failure);
            ExitCode::from(2)
        }
    }
}
