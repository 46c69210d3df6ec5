//! Real jobs of Open MPI, all on this machine.

use std::process::{Child, Command, Stdio};
use std::time::Duration;

use serde_json::Value;

use crate::*;

/// Tests run side by side, so waiting ranks must give up their cores.
const MPIRUN: &str = "mpirun --allow-run-as-root --oversubscribe --bind-to none \
    --mca mpi_yield_when_idle 1 --mca pml ob1 --mca btl self,vader";

impl Folder {
    /// A job whose ranks leave their process ids in `pid0`, `pid1` and so on. In `line`, `$RANK` is
    /// the rank. A job that hangs is killed, which fails its test.
    fn job(&self, ranks: usize, line: &str) -> Command {
        let script = format!(
            "RANK=$OMPI_COMM_WORLD_RANK; echo $$ > pid$RANK; exec \"$0\" --mpi --no-pin {line}"
        );
        let mut command = self.program("timeout");
        command.args(["--kill-after=5", "200"]).args(MPIRUN.split_whitespace());
        command.args(["-n", &ranks.to_string(), "sh", "-c", &script, BINARY]);
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    /// Parsing fails if more than one rank prints.
    #[track_caller]
    fn job_json(&self, ranks: usize, line: &str) -> Value {
        let output = self.job(ranks, &format!("{line} --json")).output().unwrap();
        serde_json::from_str(&succeeded(output)).unwrap()
    }

    /// Starts a job with no end, and sends a signal to rank 1 once a checkpoint exists.
    fn signalled_job(&self, line: &str, signal: &str) -> Output {
        let line = format!("{line} --iterations 999999999 -o best.tour --checkpoint run --json");
        let mut job: Child = self.job(2, &line).spawn().unwrap();
        while !self.path("run").exists() {
            assert!(job.try_wait().unwrap().is_none(), "the job ended by itself");
            std::thread::sleep(Duration::from_millis(20));
        }
        let kill = format!("kill -{signal} $(cat pid1)");
        succeeded(self.program("sh").args(["-c", &kill]).output().unwrap());
        job.wait_with_output().unwrap()
    }
}

#[test]
fn focused_ranks_share_the_work_and_find_the_tour_of_one_process() {
    let folder = Folder::with_cities(400);
    let alone = folder.json("in.tsp --iterations 12 -o alone.tour");
    for ranks in [2, 4] {
        let shared = folder.job_json(ranks, "in.tsp --iterations 12 -o shared$RANK.tour");
        assert_eq!(shared["ranks"], ranks);
        assert!(
            shared["exchanges"].as_u64() > Some(8)
                && shared["received_bytes"].as_u64() > Some(4000)
        );
        assert_eq!(shared["total_ants"], alone["total_ants"]);
        assert_eq!(folder.tour("shared0.tour"), folder.tour("alone.tour"));
        assert!(!folder.path("shared1.tour").exists());
    }
}

/// Enough cities for several patches of the ascent, and for several regions in a wave.
#[test]
fn focused_ranks_share_the_ascent_and_the_regions() {
    let folder = Folder::with_cities(9000);
    let run = "in.tsp --local-search 3-opt --iterations 8";
    folder.run(&format!("{run} -o alone.tour"));
    let shared = folder.job_json(2, &format!("{run} -o shared.tour"));
    // There is an exchange in each of the first ascent's 25 rounds, and one or more in each iteration.
    assert!(shared["exchanges"].as_u64() >= Some(25 + 8));
    assert_eq!(folder.tour("shared.tour"), folder.tour("alone.tour"));
}

#[test]
fn independent_colonies_are_tries_and_the_other_schemes_are_not() {
    let folder = Folder::with_cities(150);
    let run = "in.tsp --algorithm mmas --preset book --local-search none --rho 0.2 --iterations 80 --ants 5";
    let length = |flags: &str| folder.job_json(4, &format!("{run} {flags}"))["length"].clone();
    let tries = folder.json(&format!("{run} --tries 4"))["length"].clone();
    let [independent, ring, global] = ["independent", "ring", "global"]
        .map(|scheme| length(&format!("--exchange {scheme} --exchange-interval 5")));
    assert_eq!(independent, tries);
    assert!(ring != independent && global != independent && ring != global);
    let trails = length("--exchange trails --exchange-interval 5");
    assert!(trails != independent && trails != ring);
    assert_eq!(length("--exchange-interval 5"), ring);
    assert_eq!(length("--exchange-interval 81"), independent);
}

#[test]
fn a_time_limit_ends_all_ranks() {
    let folder = Folder::with_cities(2000);
    for (ranks, flags) in
        [(4, "--time-limit 2"), (2, "--time-limit 0"), (2, "--time-limit 1 --algorithm acs")]
    {
        let report = folder.job_json(ranks, &format!("in.tsp {flags} -o best.tour"));
        assert_eq!(report["stop"], "time-limit");
        assert_eq!(folder.json("eval in.tsp best.tour")["length"], report["length"]);
    }
}

#[test]
fn a_fault_on_any_rank_ends_all_with_one_message() {
    let folder = Folder::with_cities(30);
    folder.run("generate uniform 30 -o a0.tsp");
    folder.run("generate uniform 30 -o b0.tsp");
    folder.run("generate uniform 30 --seed 2 -o b1.tsp");
    let cases = [
        ("absent.tsp", 3, "error: cannot read absent.tsp"),
        ("a$RANK.tsp", 3, "rank 1: cannot read a1.tsp"),
        ("b$RANK.tsp", 2, "rank 1 has a different instance"),
        ("in.tsp --seed $RANK", 2, "rank 1 has a different set of flags"),
        ("in.tsp -o absent/best.tour", 4, "cannot write"),
        ("in.tsp --exchange ring", 2, "is for the classic algorithms"),
        ("in.tsp --algorithm p-aco --exchange trails", 2, "needs the restricted store"),
        ("in.tsp --no-such-flag", 2, "unexpected argument"),
        ("-", 2, "must be a file"),
    ];
    for (line, code, cause) in cases {
        let output = folder.job(2, line).output().unwrap();
        assert_failed(&output, code, cause);
        assert_eq!(String::from_utf8_lossy(&output.stderr).matches("error: ").count(), 1);
    }
}

#[test]
fn a_signal_to_one_rank_ends_all_with_the_tour_written() {
    for algorithm in ["focused", "mmas"] {
        let folder = Folder::with_cities(300);
        let output = folder.signalled_job(&format!("in.tsp --algorithm {algorithm}"), "INT");
        assert_eq!(output.status.code(), Some(130));
        let report: Value = serde_json::from_slice(&output.stdout).unwrap();
        assert_eq!(report["stop"], "cancelled");
        assert_eq!(folder.json("eval in.tsp best.tour")["length"], report["length"]);
    }
}

#[test]
fn a_job_resumes_after_a_rank_is_killed() {
    for algorithm in ["focused", "mmas"] {
        let (folder, run) = (Folder::with_cities(300), format!("in.tsp --algorithm {algorithm}"));
        assert_eq!(folder.signalled_job(&run, "KILL").status.code(), Some(137));
        assert_eq!(folder.tour("best.tour").len(), 300);
        let saved = folder.json(&format!("{run} --resume run --iterations 0"));
        let more = saved["iterations"].as_u64().unwrap() + 2;
        let resumed = folder.job_json(4, &format!("{run} --resume run --iterations {more}"));
        assert_eq!(resumed["iterations"], more);
        assert!(resumed["length"].as_i64() <= saved["length"].as_i64());
    }
}
