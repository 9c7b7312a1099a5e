//! `leader-select`, run as a user runs it.

mod arguments;
mod budget;
mod check;
mod drawing;
mod input;
mod limits;
mod run;
mod select;
#[cfg(unix)]
mod terminal;
