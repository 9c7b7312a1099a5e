//! Measures the real `leader_selector`, in a process of its own, through DDS.
//!
//! ```sh
//! ./dev exec scripts/isolated cargo bench --features ros --bench node -- latency
//! ```
//!
//! The other parts are `budget`, `idle`, `load` and `saturation`. With no name, all run.

mod budget;
mod client;
mod echo;
mod idle;
mod latency;
mod load;
mod process;
mod swarm;

use anyhow::{Result, bail};

fn main() -> Result<()> {
    match std::env::args().nth(1).as_deref() {
        Some("latency") => latency::run(),
        Some("budget") => budget::run(),
        Some("idle") => idle::run(),
        Some("load") => load::steady(),
        Some("saturation") => load::saturation(),
        Some(echo::ECHO) => echo::echo(),
        Some(echo::SINK) => echo::sink(),
        None | Some("--bench") => {
            let parts = [
                latency::run,
                budget::run,
                idle::run,
                load::steady,
                load::saturation,
            ];
            parts.iter().try_for_each(|part| part())
        }
        Some(other) => bail!("`{other}` is not latency, budget, idle, load or saturation"),
    }
}
