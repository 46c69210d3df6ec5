//! One run on several processes, over MPI.

mod migration;
#[cfg(feature = "mpi")]
mod mpi;
#[cfg(any(feature = "mpi", test))]
mod pieces;

pub(crate) use migration::Migration;

use crate::error::Error;
use crate::workers::{Ranks, Transport, available_cores};

/// This process's place in an MPI job. [`Solver::across`](crate::Solver::across) shares a run among
/// the job's processes, its *ranks*.
///
/// Dropping it waits for all ranks, and ends MPI.
pub struct Cluster {
    pub(crate) transport: Box<dyn Transport>,
    /// This rank's share of the cores that it may use.
    pub(crate) threads: usize,
    #[cfg(feature = "mpi")]
    _session: mpi::Session,
}

/// A rank's host, and the CPUs that it may use there.
type RankPlacement = (String, Vec<usize>);

impl Cluster {
    /// Starts MPI, which a process can do once. Fails without the cargo feature `mpi`, and if Slurm
    /// has started several tasks that MPI did not join into one job.
    pub fn join() -> Result<Self, Error> {
        let mut cluster = Self::connect()?;
        check_joined(cluster.ranks(), std::env::var("SLURM_STEP_NUM_TASKS").ok().as_deref())?;
        let cpus = core_affinity::get_core_ids().unwrap_or_default();
        let place: RankPlacement =
            (cluster.transport.host(), cpus.iter().map(|cpu| cpu.id).collect());
        let places =
            Ranks::new(Some(&*cluster.transport)).gather(place.clone()).unwrap_or_default();
        cluster.threads = share_of_cores(available_cores(), &place, &places);
        Ok(cluster)
    }

    #[cfg(feature = "mpi")]
    fn connect() -> Result<Self, Error> {
        let (_session, world) = mpi::start().map_err(|cause| Error::setting("mpi", cause))?;
        let transport = pieces::InPieces { transport: world, most_bytes: mpi::MOST_BYTES };
        Ok(Self { transport: Box::new(transport), threads: 1, _session })
    }

    #[cfg(not(feature = "mpi"))]
    fn connect() -> Result<Self, Error> {
        Err(Error::setting("mpi", "this build has no MPI; install it with --features mpi"))
    }

    /// This process's number, from 0.
    pub fn rank(&self) -> usize {
        self.transport.rank()
    }

    /// The number of processes.
    pub fn ranks(&self) -> usize {
        self.transport.ranks()
    }

    /// Every rank's message, in rank order. All ranks must call it, for instance to learn whether
    /// each could read its input.
    pub fn gather(&mut self, message: &[u8]) -> Vec<Vec<u8>> {
        self.transport.exchange(Some(message)).unwrap_or_default()
    }
}

/// Refuses a task that is alone in its MPI job although Slurm started others. Each of them would
/// be rank 0, and all would write the same files.
fn check_joined(ranks: usize, slurm_tasks: Option<&str>) -> Result<(), Error> {
    match slurm_tasks.and_then(|tasks| tasks.trim().parse::<u64>().ok()) {
        Some(tasks @ 2..) if ranks == 1 => Err(Error::setting(
            "mpi",
            format!(
                "Slurm started {tasks} tasks, but this one is alone in its MPI job; start them \
                 with srun --mpi=pmix"
            ),
        )),
        _ => Ok(()),
    }
}

/// Divides `cores` among the ranks on this host whose CPUs overlap ours.
fn share_of_cores(cores: usize, ours: &RankPlacement, places: &[RankPlacement]) -> usize {
    let (host, cpus) = ours;
    let overlaps =
        |other: &&RankPlacement| other.0 == *host && other.1.iter().any(|cpu| cpus.contains(cpu));
    (cores / places.iter().filter(overlaps).count().max(1)).max(1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slurm_tasks_must_share_one_job() {
        let message = check_joined(1, Some("8")).unwrap_err().to_string();
        assert!(message.contains("8 tasks") && message.contains("srun --mpi=pmix"), "{message}");
        for (ranks, tasks) in [(8, Some("8")), (1, Some("1")), (1, None), (4, None)] {
            assert!(check_joined(ranks, tasks).is_ok(), "{ranks} ranks, {tasks:?} tasks");
        }
    }

    #[test]
    fn ranks_divide_the_cores_that_they_have_in_common() {
        let place = |host: &str, cpus: std::ops::Range<usize>| (host.to_string(), cpus.collect());
        let places = [place("a", 0..8), place("a", 0..8), place("a", 8..16), place("b", 0..8)];
        assert_eq!(places.each_ref().map(|ours| share_of_cores(8, ours, &places)), [4, 4, 8, 8]);
        assert_eq!(share_of_cores(1, &places[0], &places), 1);
    }
}
