//! The flags of the classic algorithms: one for each setting in the library's catalogue.

use aco_simd::{Error, Preset, Research, ResearchSetting};
use clap::builder::PossibleValuesParser;
use clap::error::ErrorKind;
use clap::{Arg, ArgMatches, Args, Command, FromArgMatches};

pub const STOPPING: &str = "Research: stop rules and tries";
const PARTS: &str = "Research: parts of the classic algorithms";
const RULES: &str = "Research: each algorithm's own";
const STORES: &str = "Research: each store's own";

pub struct ResearchArgs(Research);

impl ResearchArgs {
    pub fn settings(&self) -> Research {
        self.0.clone()
    }
}

/// Makes a paper's algorithm the default of `--algorithm` under its preset.
pub fn algorithms_of_presets() -> impl Iterator<Item = (&'static str, &'static str, &'static str)> {
    Preset::ALL
        .iter()
        .filter_map(|preset| Some(("preset", preset.name(), preset.algorithm()?.name())))
}

fn flag(setting: ResearchSetting) -> Arg {
    let ResearchSetting { name, help, values, is_count, default, algorithms, stores, .. } = setting;
    let (heading, owners): (_, Vec<_>) = match (&algorithms[..], &stores[..]) {
        ([], []) => (if name == "tours" { STOPPING } else { PARTS }, Vec::new()),
        ([], _) => (STORES, stores.iter().map(|store| store.name()).collect()),
        _ => (RULES, algorithms.iter().map(|algorithm| algorithm.name()).collect()),
    };
    let owners = if owners.is_empty() { String::new() } else { owners.join(", ") + ": " };
    let default = default.map_or(String::new(), |default| format!(" [default: {default}]"));
    let flag = Arg::new(name).long(name).help_heading(heading);
    let flag = flag.help(format!("{owners}{help}{default}")).allow_negative_numbers(true);
    if !values.is_empty() {
        return flag.value_name("KIND").value_parser(PossibleValuesParser::new(values));
    }
    flag.value_name(if is_count { "N" } else { "X" }).value_parser(move |text: &str| {
        match Research::default().set(name, text) {
            Ok(()) => Ok(text.to_owned()),
            Err(Error::Setting { cause, .. }) => Err(cause),
            Err(error) => Err(error.to_string()),
        }
    })
}

impl Args for ResearchArgs {
    fn augment_args(command: Command) -> Command {
        command.args(Research::catalogue().into_iter().map(flag))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for ResearchArgs {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut args = Self(Research::default());
        args.update_from_arg_matches(matches).map(|()| args)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        for ResearchSetting { name, .. } in Research::catalogue() {
            if let Some(value) = matches.get_one::<String>(name) {
                let invalid = |error| clap::Error::raw(ErrorKind::InvalidValue, error);
                self.0.set(name, value).map_err(invalid)?;
            }
        }
        Ok(())
    }
}
