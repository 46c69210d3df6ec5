//! The flags and their help. Released flags keep working, so `flags.txt` only ever gains lines and values.

use clap::CommandFactory;

use super::Cli;

/// A line for each argument: its command, its spellings, and the values that it takes.
fn describe(command: &clap::Command) -> Vec<String> {
    let lines = command.get_arguments().map(|argument| {
        let mut words = vec![command.get_name().to_owned()];
        words.extend(argument.get_long().map(|long| format!("--{long}")));
        words.extend(argument.get_short().map(|short| format!("-{short}")));
        if argument.get_action().takes_values() {
            let values = argument.get_possible_values();
            let names: Vec<_> = values.iter().map(|value| value.get_name()).collect();
            words.push(if names.is_empty() { "VALUE".into() } else { names.join("|") });
        }
        let default = argument.get_default_values().iter();
        words.extend(default.map(|value| format!("(default {})", value.display())));
        words.join(" ")
    });
    let own = [command.get_name().to_owned()].into_iter().chain(lines);
    own.chain(command.get_subcommands().flat_map(describe)).collect()
}

#[test]
fn the_flags_are_those_on_record() {
    let (actual, pinned) = (describe(&Cli::command()), include_str!("flags.txt"));
    assert!(actual.iter().eq(pinned.lines()), "the flags are now:\n{}", actual.join("\n"));
}

/// What a command line that asks for help prints.
fn help(line: &str) -> String {
    let words: Vec<_> = line.split_whitespace().map(Into::into).collect();
    let error = super::parse(&words).err().expect("help ends the parsing");
    assert_eq!(error.exit_code(), if words.len() == 1 { 2 } else { 0 }, "{error}");
    error.to_string()
}

/// Each command, with the words that call it.
fn commands() -> Vec<(String, clap::Command)> {
    let main = Cli::command();
    let others = main.get_subcommands().map(|it| (format!("aco-simd {it}"), it.clone()));
    others.chain([("aco-simd".into(), main.clone())]).collect()
}

#[test]
fn the_short_help_fits_one_screen_and_points_to_the_long_one() {
    for (words, command) in commands() {
        let text = help(&format!("{words} -h"));
        assert!(text.lines().count() <= 24, "{text}");
        assert!(text.lines().all(|line| line.chars().count() <= 80), "{text}");
        assert!(text.contains(&format!("`{words} --help`")), "{text}");
        for (id, description) in super::brief::lines(command.get_name()) {
            assert!(text.contains(description), "{id} is no argument of {words}");
        }
    }
    for line in ["aco-simd", "aco-simd in.tsp --rho 0.1 -qh"] {
        assert_eq!(help(line), help("aco-simd -h"));
    }
}

#[test]
fn the_long_help_has_every_flag() {
    for (words, command) in commands() {
        let text = help(&format!("{words} --help"));
        for flag in command.get_arguments().filter_map(clap::Arg::get_long) {
            assert!(text.contains(&format!(" --{flag} ")), "{text}\nlacks {flag}");
        }
        assert_eq!(help(&words.replacen("aco-simd", "aco-simd help", 1)), text);
    }
}
