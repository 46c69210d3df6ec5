use crate::*;

#[test]
fn eval_measures_checks_and_converts() {
    let folder = Folder::with("in.csv", "x,y\n0,0\n3,0\n3,4\n");
    folder.write("a.tour", "1 2 3");
    assert_eq!(folder.run("eval in.csv a.tour -q"), "12");
    assert_eq!(folder.run("eval in.csv a.tour -q --open -o a.csv"), "7");
    assert!(folder.read("a.csv").ends_with("3,4,3,0,7\n"));
    assert_eq!(
        folder.json("eval in.csv a.tour --metric manhattan --optimum 10")["gap_percent"],
        40.0
    );
    folder.write("short.tour", "1\n3\n");
    folder.assert_fails("eval in.csv short.tour", 3, "short.tour: line 2: ");
    folder.assert_fails("eval in.csv a.tour -o a.tour", 2, "never overwritten");
}

#[test]
fn generate_follows_its_seed() {
    let folder = Folder::new();
    let first = folder.run("generate uniform 40 --seed 7");
    folder.run("generate uniform 40 --seed 7 -o a.tsp");
    assert_eq!(folder.read("a.tsp").trim(), first);
    assert_ne!(folder.run("generate uniform 40 --seed 8").lines().nth(6), first.lines().nth(6));
    folder.run("generate uniform 40 --seed 7 -o a.csv");
    let length = |file| folder.run(&format!("{file} {QUICK} --metric euclidean -q"));
    assert_eq!(length("a.csv"), length("a.tsp"));
    for count in ["0", "30000001"] {
        folder.assert_fails(&format!("generate uniform {count}"), 2, "1..=30000000");
    }
}

#[test]
fn clusters_make_a_shorter_tour_than_the_law_for_uniform_cities() {
    let folder = Folder::new();
    let ratio = |kind| {
        folder.run(&format!("generate {kind} 2000 -o in.tsp"));
        let length = folder.json(&format!("in.tsp {QUICK} --ants 2"))["length"].as_f64().unwrap();
        length / (2000f64.sqrt() * 1e6)
    };
    assert!((0.70..0.80).contains(&ratio("uniform")));
    assert!((0.25..0.55).contains(&ratio("clustered")));
}

#[test]
fn bench_times_each_back_end_or_says_that_it_is_skipped() {
    let folder = Folder::with_cities(12);
    let report = folder.json("bench in.tsp");
    let back_ends = report["back_ends"].as_array().unwrap();
    assert_eq!(back_ends.len(), aco_simd::Simd::ALL.len() - 1);
    for (entry, simd) in back_ends.iter().zip(&aco_simd::Simd::ALL[1..]) {
        assert_eq!(
            (entry["simd"].as_str(), entry["skipped"].as_bool()),
            (Some(simd.name()), Some(!simd.is_available()))
        );
        assert_eq!(
            entry["step_seconds"].is_f64() && entry["iteration_speedup"].is_f64(),
            simd.is_available()
        );
    }
    assert_eq!(back_ends[0]["step_speedup"], 1.0);
    folder.write("three.csv", "0,0\n1,1\n2,0\n");
    folder.assert_fails("bench three.csv", 3, "no search to time");
}

#[test]
fn bench_sweeps_both_engines_from_one_thread_to_all() {
    let folder = Folder::with_cities(30);
    let report = folder.json("bench in.tsp");
    let sweeps = report["sweeps"].as_array().unwrap();
    let algorithms: Vec<_> = sweeps.iter().map(|sweep| &sweep["algorithm"]).collect();
    assert_eq!(algorithms, ["focused", "mmas"]);
    let cores = aco_simd::available_cores();
    let powers = (0..).map(|exponent| 1 << exponent).take_while(|&threads| threads < cores);
    let expected: Vec<_> = powers.chain([cores]).map(|threads| threads as f64).collect();
    for sweep in sweeps {
        assert_eq!(sweep["cities"], 30);
        assert!(sweep["iterations"].as_u64().unwrap() > 0);
        let column = |key: &str| -> Vec<_> {
            sweep["runs"].as_array().unwrap().iter().map(|run| run[key].as_f64().unwrap()).collect()
        };
        let [threads, seconds, setup, speedup, efficiency] =
            ["threads", "seconds", "setup_seconds", "speedup", "efficiency"].map(column);
        assert_eq!(threads, expected);
        let projected = sweep["projected"].as_array().unwrap();
        assert!(projected.iter().map(|entry| &entry["threads"]).eq(&[2, 8, 40, 128]));
        for entry in projected {
            let [threads, speedup] = ["threads", "speedup"].map(|key| entry[key].as_f64().unwrap());
            assert!(1.0 < speedup && speedup < threads, "{entry}");
        }
        for at in 0..threads.len() {
            assert!(setup[at] <= seconds[at]);
            assert!((speedup[at] - seconds[0] / seconds[at]).abs() < 1e-9);
            assert!((efficiency[at] - speedup[at] / threads[at]).abs() < 1e-9);
        }
    }
    let text = folder.run("bench in.tsp");
    assert_eq!(text.matches("speed-up  efficiency").count(), 2, "{text}");
    assert!(text.ends_with("All thread counts gave the same tour."), "{text}");
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "needs bash 4.3 or later")]
fn completions_offer_flags_and_their_values() {
    let folder = Folder::new();
    for shell in ["zsh", "fish", "elvish", "powershell"] {
        assert!(folder.run(&format!("completions {shell}")).contains("time-limit"), "{shell}");
    }
    folder.write("script", &folder.run("completions bash"));
    for (words, offers) in [
        ("--time-l", "--time-limit"),
        ("--algorithm p", "p-aco partial-aco"),
        ("generate --s", "--seed"),
    ] {
        let script = format!(
            "source ./script; COMP_WORDS=(aco-simd {words}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1)); \
             $(complete -p aco-simd | grep -o '_aco[a-z_]*') aco-simd ${{COMP_WORDS[-1]}} ${{COMP_WORDS[-2]}}; \
             echo ${{COMPREPLY[@]}}"
        );
        let output = folder.program("bash").args(["-c", &script]).output().unwrap();
        assert_eq!(succeeded(output).trim(), offers);
    }
}

#[test]
fn the_manual_has_every_flag_and_subcommand() {
    let folder = Folder::new();
    let page = folder.run("man").replace("\\-", "-");
    assert!(page.contains(".TH aco-simd 1") && page.contains("Exit codes"), "{page}");
    for command in ["", "eval", "generate", "bench"] {
        let help = folder.run(&format!("{command} --help"));
        let flags = help.split_whitespace().filter(|word| word.starts_with("--"));
        flags.for_each(|flag| assert!(page.contains(flag), "{flag}"));
        assert!(page.contains(&format!("SUBCOMMAND {}", command.to_uppercase())));
    }
}
