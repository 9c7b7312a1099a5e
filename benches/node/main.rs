//! Measures the real `leader_selector`, in a process of its own, through DDS.
//!
//! ```sh
//! ./dev exec scripts/isolated cargo bench --features ros --bench node -- latency
//! ./dev exec scripts/isolated cargo bench --features ros --bench node -- load
//! ./dev exec scripts/isolated cargo bench --features ros --bench node -- saturation
//! ```

mod client;
mod echo;
mod latency;
mod load;
mod process;
mod swarm;

use anyhow::{Result, bail};

fn main() -> Result<()> {
    match std::env::args().nth(1).as_deref() {
        Some("latency") => latency::run(),
        Some("load") => load::steady(),
        Some("saturation") => load::saturation(),
        Some(echo::COMMAND) => echo::run(),
        None | Some("--bench") => {
            latency::run()?;
            load::steady()?;
            load::saturation()
        }
        Some(other) => bail!("`{other}` is not latency, load or saturation"),
    }
}
