//! Solves a ring of cities given in a shuffled order, or the instance named on the command line.
//!
//!     cargo run --release --example solve [INSTANCE]

use std::f64::consts::TAU;
use std::time::Duration;

use aco_simd::{Error, Instance, Metric, Settings, Solver};

fn main() -> Result<(), Error> {
    let instance = match std::env::args_os().nth(1) {
        Some(path) => Instance::read(path)?,
        None => {
            let angles = (0..100).map(|city| f64::from(city * 37 % 100) * TAU / 100.0);
            let points: Vec<_> = angles.map(|angle| [angle.cos(), angle.sin()]).collect();
            Instance::from_points_unrounded(&points, Metric::Euclidean)?
        }
    };

    let mut settings = Settings::default();
    settings.time_limit = Some(Duration::from_secs(1));

    let mut best = i64::MAX;
    let solution = Solver::new(&instance, &settings)?.solve_with(|progress| {
        if progress.length() < best {
            best = progress.length();
            println!("iteration {}: {}", progress.iteration(), instance.to_user_units(best));
        }
    })?;

    let ids: Vec<_> = solution.tour.iter().take(10).map(|&city| instance.id(city)).collect();
    println!("length {}, starting {ids:?}", instance.measure(&solution.tour, false)?);
    Ok(())
}
