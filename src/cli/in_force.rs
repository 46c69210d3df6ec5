//! The settings that a run goes by, as JSON and as flags.

use std::path::Path;

use aco_simd::{Research, Solver};
use serde_json::{Map, Value};

pub const VERSION: &str = env!("CARGO_PKG_VERSION");

/// The settings outside the research catalogue that are real numbers, even when their value is whole.
const REAL: [&str; 4] = ["alpha", "beta", "rho", "max-gap"];

/// Each setting under the name of its flag, with `_` for `-`.
#[derive(Clone)]
pub struct InForce(Map<String, Value>);

impl InForce {
    pub fn new(solver: &Solver) -> Self {
        let research = Research::catalogue().into_iter();
        let research = research.filter(|setting| setting.values.is_empty() && !setting.is_count);
        let real: Vec<_> = research.map(|setting| setting.name).chain(REAL).collect();
        let entry = |(name, text): (&str, String)| {
            let value = match text.parse::<f64>() {
                Ok(number) if real.contains(&name) => number.into(),
                // What is neither a whole number nor true or false is a word.
                _ => serde_json::from_str(&text).unwrap_or(Value::String(text)),
            };
            (name.replace('-', "_"), value)
        };
        Self(solver.settings_in_force().into_iter().map(entry).collect())
    }

    /// Adds a setting that the solver does not list, if it has a value.
    pub fn with(mut self, key: &str, value: Option<impl Into<Value>>) -> Self {
        self.0.extend(value.map(|value| (key.into(), value.into())));
        self
    }

    pub fn with_file(self, key: &str, path: Option<&Path>) -> Self {
        self.with(key, path.map(Path::to_string_lossy))
    }

    pub fn preset(&self) -> Option<&str> {
        self.0.get("preset")?.as_str()
    }

    pub fn to_json(&self) -> Value {
        Value::Object(self.0.clone())
    }

    /// The flags that repeat the run, each with its value.
    pub fn flags(&self) -> Vec<String> {
        let catalogue = Research::catalogue();
        let flag = |(key, value): (&String, &Value)| {
            let name = key.replace('_', "-");
            match value {
                // A research flag takes the word true or false. Any other is there or not.
                Value::Bool(is_on) if catalogue.iter().all(|setting| setting.name != name) => {
                    is_on.then(|| format!("--{name}"))
                }
                Value::String(text) => Some(format!("--{name} {text}")),
                _ => Some(format!("--{name} {value}")),
            }
        };
        self.0.iter().filter_map(flag).collect()
    }
}
