//! Where settings come from: flags, then `ODDMER_*` variables, then a TOML file, then the defaults.

use std::path::{Path, PathBuf};

use clap::{Arg, ArgMatches, Command};
use toml::de::{DeTable, DeValue};

use super::{Config, SETTINGS};
use crate::error::{Code, Error, Result, refuse};
use crate::sequence::read_text;

/// The flag `--config` and a flag for each setting.
#[derive(Debug, Default)]
pub(crate) struct Overrides {
    file: Option<PathBuf>,
    flags: Vec<(&'static str, String)>,
}

fn flag(name: &str) -> String {
    name.replace('_', "-")
}

fn invalid(place: impl std::fmt::Display, cause: impl Into<String>) -> Error {
    Error::new(Code::InvalidConfig, cause).within(place)
}

impl clap::Args for Overrides {
    fn augment_args(command: Command) -> Command {
        let file = Arg::new("config").long("config").env("ODDMER_CONFIG").hide_env(true).value_name("FILE");
        let file = file.value_parser(clap::value_parser!(PathBuf)).help("A TOML file of settings");
        let settings = SETTINGS.iter().map(|setting| {
            let default =
                if setting.default.is_empty() { String::new() } else { format!(" [default: {}]", setting.default) };
            // Clap wants names that live for ever.
            let argument = Arg::new(setting.name).long(&*flag(setting.name).leak()).value_name(setting.value_name);
            let argument = argument.help(format!("{}{default}", setting.help.trim()));
            let argument = argument.help_heading("Settings (also as ODDMER_NAME, or as name = value in the file)");
            match setting.value_name {
                "BOOL" => argument.num_args(0..=1).require_equals(true).default_missing_value("true"),
                _ => argument,
            }
        });
        command.arg(file).args(settings)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for Overrides {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given = |name| Some((name, matches.get_one::<String>(name)?.clone()));
        let flags = SETTINGS.iter().filter_map(|setting| given(setting.name)).collect();
        Ok(Self { file: matches.get_one("config").cloned(), flags })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|overrides| *self = overrides)
    }
}

impl Overrides {
    /// The settings that result.
    pub(crate) fn load(&self) -> Result<Config> {
        let mut config = Config::default();
        if let Some(path) = &self.file {
            config.read_file(path)?;
        }
        for setting in SETTINGS {
            let variable = variable(setting.name);
            if let Some(text) = std::env::var_os(&variable) {
                let text = text.to_str().ok_or_else(|| invalid(&variable, "it is not UTF-8"))?;
                config.set(setting.name, text).map_err(|cause| invalid(&variable, cause))?;
            }
        }
        for (name, text) in &self.flags {
            config.set(name, text).map_err(|cause| invalid(format_args!("--{}", flag(name)), cause))?;
        }
        config.check()?;
        Ok(config)
    }

    /// The `ODDMER_*` variables that name no setting. They are no error, as Kubernetes adds some for each service.
    pub(crate) fn stray_variables() -> impl Iterator<Item = String> {
        let known =
            |name: &str| name == "ODDMER_CONFIG" || SETTINGS.iter().any(|setting| variable(setting.name) == name);
        let names = std::env::vars_os().map(|(name, _)| name.to_string_lossy().into_owned());
        names.filter(move |name| name.starts_with("ODDMER_") && !known(name))
    }
}

fn variable(name: &str) -> String {
    format!("ODDMER_{}", name.to_ascii_uppercase())
}

/// A value of the file, as it would be typed after its flag.
fn as_text(value: &DeValue) -> Result<String, String> {
    match value {
        DeValue::String(text) => Ok(text.to_string()),
        DeValue::Integer(number) => Ok(number.to_string()),
        DeValue::Float(number) => Ok(number.to_string()),
        DeValue::Boolean(truth) => Ok(truth.to_string()),
        DeValue::Array(items) => {
            Ok(items.iter().map(|item| as_text(item.get_ref())).collect::<Result<Vec<_>, _>>()?.join(","))
        }
        DeValue::Datetime(_) => Err("put the value in quotes".into()),
        DeValue::Table(_) => Err("the file has no sections; write each setting as name = value".into()),
    }
}

impl Config {
    /// No error quotes a value from the file, which may hold keys.
    fn read_file(&mut self, path: &Path) -> Result<()> {
        let text = read_text(path).map_err(|error| Error::new(Code::InvalidConfig, error.detail()))?;
        let line = |at: usize| 1 + text.bytes().take(at).filter(|&byte| byte == b'\n').count();
        let place = |at: usize| format!("{}: line {}", path.display(), line(at));
        let table = DeTable::parse(&text).map_err(|error| {
            let at = error.span().map_or(0, |span| span.start);
            let odd = text.lines().nth(line(at) - 1).and_then(|line| line.chars().find(|c| !c.is_ascii()));
            let hint = odd.map_or_else(String::new, |odd| format!(" (the line has U+{:04X})", u32::from(odd)));
            invalid(
                place(at),
                format!("{}{hint}; write name = \"value\", with plain quotes and spaces", error.message()),
            )
        })?;
        for (name, value) in table.get_ref() {
            let set = as_text(value.get_ref()).and_then(|text| self.set(name.get_ref(), &text));
            set.map_err(|cause| invalid(format_args!("{}: {}", place(name.span().start), name.get_ref()), cause))?;
        }
        Ok(())
    }

    fn check(&self) -> Result<()> {
        if let (Some(full), Some(read)) = (&self.api_key, &self.read_key)
            && full.same_as(read)
        {
            refuse!(InvalidConfig, "api_key and read_key are the same, so the read key could write; change one");
        }
        for origin in self.cors_origins.iter().filter(|origin| *origin != "*") {
            let host = origin.strip_prefix("http://").or_else(|| origin.strip_prefix("https://")).unwrap_or("");
            if host.is_empty() || !host.bytes().all(|byte| byte.is_ascii_graphic() && byte != b'/') {
                refuse!(InvalidConfig, "cors_origins: {origin:?} is not like https://lab.example:8443, with no path");
            }
        }
        if let Some(host) = self.allowed_hosts.iter().find(|host| !host.starts_with('[') && host.contains([':', '/'])) {
            refuse!(InvalidConfig, "allowed_hosts: {host:?} is not a bare host name; leave out the scheme and port");
        }
        Ok(())
    }

    pub(crate) fn has_key(&self) -> bool {
        self.api_key.is_some() || self.read_key.is_some()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sample_file_shows_every_setting_with_its_default() {
        let sample = include_str!("../../config/oddmer.toml");
        for setting in SETTINGS {
            let start = format!("#{} = ", setting.name);
            let line = sample.lines().find(|line| line.starts_with(&start)).expect(setting.name);
            let table = DeTable::parse(&line[1..]).unwrap();
            let shown = as_text(table.get_ref().values().next().unwrap().get_ref()).unwrap();
            Config::default().set(setting.name, &shown).unwrap();
            assert!(setting.default.is_empty() || shown == setting.default, "{line}");
        }
    }
}
