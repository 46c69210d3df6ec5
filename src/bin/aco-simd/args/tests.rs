//! Released flags keep working, so `flags.txt` only ever gains lines and values.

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
