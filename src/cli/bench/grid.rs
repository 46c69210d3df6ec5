//! The back ends and thread counts to time, and the tables that they make.

use aco_simd::{Simd, available_cores};

use super::results::Varies;
use super::workload::Purpose;
use crate::cli::args::BenchArgs;
use crate::cli::runs::failure::Failure;

/// The back ends from the slowest to the fastest, which is how `auto` ranks them.
const RANKING: [Simd; 5] = [Simd::Scalar, Simd::Portable, Simd::Neon, Simd::Avx2, Simd::Avx512];

/// A table to be measured: what it compares, and the back end and threads of each row.
pub type Layout = (Varies, Vec<(Simd, usize)>);

pub struct Grid {
    /// Those that are compared, with `scalar` first. This CPU may lack some.
    back_ends: Vec<Simd>,
    /// Those that run on every thread count.
    swept: Vec<Simd>,
    /// Ascending, and never empty.
    threads: Vec<usize>,
}

impl Grid {
    pub fn new(args: &BenchArgs) -> Result<Self, Failure> {
        let fastest = RANKING.into_iter().rfind(|simd| simd.is_available()).unwrap_or(Simd::Scalar);
        let is_listed = |simd: &Simd| {
            args.simd.is_empty()
                || args.simd.contains(simd)
                || (*simd == fastest && args.simd.contains(&Simd::Auto))
        };
        let all = Simd::ALL.iter().copied().filter(|&simd| simd != Simd::Auto);
        let back_ends: Vec<_> = all.filter(is_listed).collect();
        let swept: Vec<_> = match args.simd[..] {
            [] => vec![fastest],
            _ => back_ends.iter().copied().filter(|simd| simd.is_available()).collect(),
        };
        if swept.is_empty() {
            let names: Vec<_> = back_ends.iter().map(|simd| simd.name()).collect();
            let cause = format!("this CPU lacks {}; use auto", names.join(" and "));
            return Err(Failure::setting("simd", cause));
        }
        let mut threads: Vec<_> = args.threads.iter().map(|count| count.get().into()).collect();
        match threads[..] {
            [] => threads = doubling_to(available_cores()),
            [most] if args.solver.0.is_none() => threads = doubling_to(most),
            _ => threads.sort_unstable(),
        }
        threads.dedup();
        Ok(Self { back_ends, swept, threads })
    }

    pub fn most_threads(&self) -> usize {
        self.threads[self.threads.len() - 1]
    }

    pub fn tables(&self, purpose: Purpose) -> Vec<Layout> {
        let back_ends = |threads| {
            (Varies::BackEnd, self.back_ends.iter().map(|&simd| (simd, threads)).collect())
        };
        let sweeps = self.swept.iter().map(|&simd| {
            (Varies::Threads, self.threads.iter().map(|&threads| (simd, threads)).collect())
        });
        match purpose {
            Purpose::Kernels => vec![back_ends(1)],
            Purpose::Scaling => sweeps.collect(),
            Purpose::Given if self.threads.len() == 1 => vec![back_ends(self.threads[0])],
            Purpose::Given => [back_ends(self.threads[0])].into_iter().chain(sweeps).collect(),
        }
    }
}

/// The powers of two below `most`, and `most`.
fn doubling_to(most: usize) -> Vec<usize> {
    let next = |&threads: &usize| (threads < most).then(|| most.min(2 * threads));
    std::iter::successors(Some(1), next).collect()
}

#[cfg(test)]
mod tests {
    use super::doubling_to;

    #[test]
    fn thread_counts_double_and_end_at_the_most() {
        assert_eq!(doubling_to(1), [1]);
        assert_eq!(doubling_to(4), [1, 2, 4]);
        assert_eq!(doubling_to(40), [1, 2, 4, 8, 16, 32, 40]);
    }
}
