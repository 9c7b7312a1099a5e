//! Eigendecompositions by faer, nalgebra and SciPy, beside the whole test of `nominal`.

use std::hint::black_box;
use std::process::Command;
use std::time::Instant;

use faer::{MatRef, Par, Side};
use leader_selection::analysis::{Guarantee, holds};
use leader_selection::selection::{Reduce, select};
use nalgebra::DMatrix;

use crate::support::formations::{Drones, system_matrix};
use crate::{nominal, print_header};

/// nalgebra's Schur form takes minutes above this.
const MAX_SCHUR_STATES: usize = 600;

pub fn run(python: &str) {
    print_header(
        "matrix | states | nalgebra | faer, 1 thread | faer, 2 | SciPy, 1 | SciPy, 2 | `holds` | over SciPy's best",
    );
    for (name, noise) in [("symmetric", 0.0), ("general", 0.02)] {
        for drones in [60, 200, 500] {
            let network = Drones::new(drones, 0).bearings(noise);
            let leaders = select(&network, &nominal().with_reduce(Reduce::None));
            let leaders = leaders.unwrap().robots();
            let (matrix, is_symmetric) = (system_matrix(&network), noise == 0.0);

            let nalgebra = match is_symmetric {
                true => show(best_time(|| matrix.clone().symmetric_eigen())),
                false if matrix.nrows() > MAX_SCHUR_STATES => "not run".to_owned(),
                false => show(best_time(|| {
                    matrix.clone().try_schur(1e-14, 100_000).unwrap()
                })),
            };
            let faer = [Par::Seq, Par::rayon(2)].map(|par| time_faer(&matrix, is_symmetric, par));
            let scipy = [1, 2].map(|threads| time_scipy(python, &matrix, threads));
            let test =
                best_time(|| assert!(holds(&network, Guarantee::Nominal, &leaders).unwrap()));
            println!(
                "| {name} | {} | {nalgebra} | {} | {:.1} |",
                matrix.nrows(),
                [faer[0], faer[1], scipy[0], scipy[1], test]
                    .map(show)
                    .join(" | "),
                test / scipy[0].min(scipy[1])
            );
        }
    }
}

/// The least seconds of as many runs as begin within two seconds.
fn best_time<T>(mut work: impl FnMut() -> T) -> f64 {
    let (began, mut best) = (Instant::now(), f64::INFINITY);
    while began.elapsed().as_secs() < 2 {
        let start = Instant::now();
        black_box(work());
        best = best.min(start.elapsed().as_secs_f64());
    }
    best
}

fn show(seconds: f64) -> String {
    format!("{:.*} ms", usize::from(seconds < 0.1), seconds * 1e3)
}

fn time_faer(matrix: &DMatrix<f64>, is_symmetric: bool, par: Par) -> f64 {
    faer::set_global_parallelism(par);
    let matrix = MatRef::from_column_major_slice(matrix.as_slice(), matrix.nrows(), matrix.ncols());
    match is_symmetric {
        true => best_time(|| matrix.self_adjoint_eigen(Side::Lower).unwrap()),
        false => best_time(|| faer::linalg::solvers::Eigen::new_from_real(matrix).unwrap()),
    }
}

fn time_scipy(python: &str, matrix: &DMatrix<f64>, threads: usize) -> f64 {
    let file = tempfile::NamedTempFile::new().unwrap();
    let bytes: Vec<u8> = matrix
        .iter()
        .flat_map(|entry| entry.to_ne_bytes())
        .collect();
    std::fs::write(&file, bytes).unwrap();
    let output = Command::new(python)
        .arg(concat!(
            env!("CARGO_MANIFEST_DIR"),
            "/benches/nominal/time_scipy.py"
        ))
        .arg(file.path())
        .env("OPENBLAS_NUM_THREADS", threads.to_string())
        .output()
        .unwrap_or_else(|cause| panic!("cannot run {python}: {cause}"));
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8_lossy(&output.stdout)
        .trim()
        .parse()
        .unwrap()
}
