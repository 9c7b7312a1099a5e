//! The graphs of one run.

use std::fs;
use std::path::Path;

use leader_selection::files::{ReadOptions, read_network};
use leader_selection::selection::Selection;
use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;

use crate::Result;
use crate::support::random::relabel;
use crate::support::sketch::Sketch;

pub struct Case {
    pub name: String,
    pub sketch: Sketch,
    /// The minimum, where someone else has computed it.
    pub known: Option<usize>,
}

impl Case {
    /// Fails if the selection contradicts a `minimum` from elsewhere.
    pub fn check(&self, selection: &Selection, minimum: Option<usize>) -> Result<()> {
        let bounds = selection.lower_bound..=selection.leaders.len();
        match minimum.filter(|minimum| !bounds.contains(minimum)) {
            Some(minimum) => Err(format!("{}: {minimum} is not in {bounds:?}", self.name).into()),
            None => Ok(()),
        }
    }
}

/// The undirected graphs that the columns `file` and `minimum` of `folder`/minimum.tsv describe.
pub fn read(folder: &Path) -> Result<Vec<Case>> {
    let path = folder.join("minimum.tsv");
    let fault = |what: &str| format!("{}: {what}", path.display());
    let table = fs::read_to_string(&path).map_err(|error| fault(&error.to_string()))?;
    let mut rows = table.lines().map(|line| Vec::from_iter(line.split('\t')));
    let header = rows.next().unwrap_or_default();
    let column = |name| {
        let place = header.iter().position(|&title| title == name);
        place.ok_or_else(|| fault(&format!("no column `{name}`")))
    };
    let (file, minimum) = (column("file")?, column("minimum")?);

    let mut options = ReadOptions::default();
    options.undirected = true;
    rows.map(|row| {
        let file = row.get(file).ok_or_else(|| fault("a row has no file"))?;
        let network = read_network(&folder.join(file), &options)?;
        let links = network.links().map(|link| (link.from.get(), link.to.get()));
        Ok(Case {
            name: file.trim_end_matches(".csv").to_owned(),
            sketch: Sketch::directed(network.robot_count(), links),
            known: row.get(minimum).and_then(|cell| cell.parse().ok()),
        })
    })
    .collect()
}

/// Applies `--only` and `--relabel`.
pub fn choose(mut cases: Vec<Case>, only: &[String], seed: Option<u64>) -> Result<Vec<Case>> {
    cases.retain(|case| only.is_empty() || only.iter().any(|part| case.name.contains(part)));
    if cases.is_empty() {
        return Err("no graph is left to run".into());
    }
    if let Some(seed) = seed {
        for case in &mut cases {
            relabel(&mut case.sketch, &mut Pcg64Mcg::seed_from_u64(seed));
        }
    }
    Ok(cases)
}
