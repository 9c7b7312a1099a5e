//! How many leaders a selection takes, and how long. docs/benchmarks.md has the figures.
//!
//!     cargo bench --bench selection -- lookahead|scaling|algorithms|families|guarantees
//!     cargo bench --bench selection -- leaders FOLDER
//!     cargo bench --bench selection -- large ROBOTS...
//!     cargo bench --bench selection -- against COMMAND ROBOTS...

#[path = "../../tests/support/mod.rs"]
mod support;

mod algorithms;
mod families;
mod guarantees;
mod large;
mod leaders;
mod lookahead;
mod measure;
mod scaling;

use std::process::ExitCode;

fn sizes(words: &[&str]) -> Vec<usize> {
    let parse = |word: &&str| word.parse().expect("a number of robots");
    words.iter().map(parse).collect()
}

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
        ["large", ref robots @ ..] => large::run(&sizes(robots)),
        ["against", command, ref robots @ ..] => {
            large::compare_with(command.as_ref(), &sizes(robots))
        }
        ["leaders", folder] => leaders::run(folder.as_ref()),
        _ => {
            eprintln!(
                "name one of lookahead, scaling, algorithms, families, guarantees, leaders FOLDER, \
                 large ROBOTS... or against COMMAND ROBOTS..."
            );
            return ExitCode::from(2);
        }
    }
    ExitCode::SUCCESS
}
