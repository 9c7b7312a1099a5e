//! How many leaders a selection takes, and how long. docs/benchmarks.md has the figures.
//!
//!     cargo bench --bench selection -- lookahead|scaling|algorithms|families|guarantees
//!     cargo bench --bench selection -- leaders FOLDER

#[path = "../../tests/support/mod.rs"]
mod support;

mod algorithms;
mod families;
mod guarantees;
mod leaders;
mod lookahead;
mod measure;
mod scaling;

use std::process::ExitCode;

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args()
        .skip(1)
        .filter(|word| word != "--bench")
        .collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["lookahead"] => lookahead::run(),
        ["scaling"] => scaling::run(),
        ["algorithms"] => algorithms::run(),
        ["families"] => families::run(),
        ["guarantees"] => guarantees::run(),
        ["leaders", folder] => leaders::run(folder.as_ref()),
        _ => {
            eprintln!(
                "name one of lookahead, scaling, algorithms, families, guarantees, or leaders FOLDER"
            );
            return ExitCode::from(2);
        }
    }
    ExitCode::SUCCESS
}
