//! `aco-simd generate`: random instances, in the manner of the DIMACS TSP Challenge's.

use std::io::{self, BufWriter, Write};

use clap::ValueEnum;
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use crate::cli::args::{Distribution, GenerateArgs};
use crate::cli::console;
use crate::cli::runs::destination::Destination;
use crate::cli::runs::failure::Failure;

const SIDE: f64 = 1e6;
const CLUSTER_CITIES: u64 = 100;

pub fn run(args: &GenerateArgs) -> Result<(), Failure> {
    match &args.output {
        Some(path) if path.extension().is_some_and(|end| end.eq_ignore_ascii_case("csv")) => {
            Destination::new(path)?.write(|out| write_table(out, args))
        }
        Some(path) if path.as_os_str() != "-" => {
            Destination::new(path)?.write(|out| write_tsplib(out, args))
        }
        _ => {
            let mut out = BufWriter::new(io::stdout().lock());
            write_tsplib(&mut out, args).and_then(|()| out.flush()).map_err(console::stdout_failure)
        }
    }
}

/// Points with whole coordinates. They are the same on every machine, as only exact operations
/// make them.
pub fn points(
    distribution: Distribution,
    cities: u64,
    seed: u64,
) -> impl Iterator<Item = [f64; 2]> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut unit = move || (random.next_u64() >> 11) as f64 / (1u64 << 53) as f64;
    let clusters = match distribution {
        Distribution::Uniform => 0,
        Distribution::Clustered => cities.div_ceil(CLUSTER_CITIES),
    };
    let centres: Vec<_> = (0..clusters).map(|_| [unit() * SIDE, unit() * SIDE]).collect();
    let spread = SIDE / (cities as f64).sqrt();
    (0..cities).map(move |_| {
        let point = if centres.is_empty() {
            [unit() * SIDE, unit() * SIDE]
        } else {
            // Twelve uniform numbers sum to nearly a normal one, with no call to a maths library.
            let centre = centres[(unit() * centres.len() as f64) as usize];
            centre.map(|middle| middle + spread * ((0..12).map(|_| unit()).sum::<f64>() - 6.0))
        };
        point.map(f64::floor)
    })
}

fn write_tsplib(out: &mut dyn Write, args: &GenerateArgs) -> io::Result<()> {
    let GenerateArgs { distribution, cities, seed, .. } = *args;
    let kind = distribution.to_possible_value().expect("no variant is hidden");
    let kind = kind.get_name();
    writeln!(out, "NAME : {kind}{cities}-{seed}")?;
    writeln!(out, "COMMENT : aco-simd generate {kind} {cities} --seed {seed}")?;
    writeln!(
        out,
        "TYPE : TSP\nDIMENSION : {cities}\nEDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION"
    )?;
    write_rows(out, args, ' ')?;
    writeln!(out, "EOF")
}

fn write_table(out: &mut dyn Write, args: &GenerateArgs) -> io::Result<()> {
    writeln!(out, "id,x,y")?;
    write_rows(out, args, ',')
}

fn write_rows(out: &mut dyn Write, args: &GenerateArgs, separator: char) -> io::Result<()> {
    let mut rows = points(args.distribution, args.cities, args.seed).zip(1u64..);
    rows.try_for_each(|([x, y], id)| {
        writeln!(out, "{id}{separator}{}{separator}{}", x as i64, y as i64)
    })
}
