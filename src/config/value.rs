//! The kinds of value that a setting can have, each read from text.

use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;
use std::time::Duration;

use subtle::ConstantTimeEq;
use tracing::level_filters::LevelFilter;

/// A setting's type. An error says what was expected and never repeats the text, which may be a key.
pub(super) trait Value: Sized {
    /// What the help calls the value.
    const NAME: &'static str;

    fn read(text: &str) -> Result<Self, String>;
}

/// A number of bytes or letters, written like `512`, `64M` or `1.5GiB`. Units are binary.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Size(pub(crate) u64);

impl FromStr for Size {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let text = text.trim().to_ascii_uppercase();
        let (number, unit) = text.split_at(text.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(text.len()));
        let shift = match unit.trim_start() {
            "" | "B" => Some(0),
            "K" | "KB" | "KIB" => Some(10),
            "M" | "MB" | "MIB" => Some(20),
            "G" | "GB" | "GIB" => Some(30),
            "T" | "TB" | "TIB" => Some(40),
            _ => None,
        };
        match number.parse::<f64>().ok().zip(shift).map(|(number, shift)| number * (1u64 << shift) as f64) {
            Some(size) if size >= 1.0 => Ok(Size(size as u64)),
            _ => Err("expected a size above 0, such as 4096, 64M or 1.5G".into()),
        }
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        indicatif::BinaryBytes(self.0).fmt(f)
    }
}

/// An access key. It cannot be printed.
#[derive(Clone)]
pub(crate) struct Key(String);

impl Key {
    /// Takes the same time wherever the two differ.
    pub(crate) fn matches(&self, offered: &[u8]) -> bool {
        self.0.as_bytes().ct_eq(offered).into()
    }

    pub(super) fn same_as(&self, other: &Key) -> bool {
        self.matches(other.0.as_bytes())
    }
}

impl fmt::Debug for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Key(..)")
    }
}

/// How log lines are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LogFormat {
    Text,
    Json,
}

macro_rules! values {
    ($($kind:ty, $name:literal, $text:ident => $read:expr;)*) => {$(
        impl Value for $kind {
            const NAME: &'static str = $name;

            fn read($text: &str) -> Result<Self, String> {
                $read
            }
        }
    )*};
}

values! {
    Size, "SIZE", text => text.parse();
    usize, "N", text => text.parse().ok().filter(|n| (1..=1_000_000_000).contains(n))
        .ok_or_else(|| "expected a whole number from 1 to 1000000000".into());
    Duration, "SECONDS", text => text.parse().ok().filter(|seconds| (0.001..=1e9).contains(seconds))
        .map(Duration::from_secs_f64).ok_or_else(|| "expected a number of seconds from 0.001 to 1e9".into());
    bool, "BOOL", text => match text.to_ascii_lowercase().as_str() {
        "true" | "yes" | "on" | "1" => Ok(true),
        "false" | "no" | "off" | "0" => Ok(false),
        _ => Err("expected true or false".into()),
    };
    String, "ADDR", text => if text.is_empty() { Err("it is empty".into()) } else { Ok(text.into()) };
    PathBuf, "DIR", text => String::read(text).map(PathBuf::from);
    Vec<String>, "LIST", text =>
        Ok(text.split(',').map(str::trim).filter(|item| !item.is_empty()).map(str::to_ascii_lowercase).collect());
    Key, "KEY", text => if text.bytes().all(|byte| byte.is_ascii_graphic()) {
        Ok(Key(text.into()))
    } else {
        Err("expected ASCII letters, digits and punctuation, with no space".into())
    };
    LevelFilter, "LEVEL", text =>
        String::read(text)?.parse().map_err(|_| "expected off, error, warn, info or debug".into());
    LogFormat, "FORMAT", text => match text {
        "text" => Ok(LogFormat::Text),
        "json" => Ok(LogFormat::Json),
        _ => Err("expected text or json".into()),
    };
}

/// Empty text leaves the setting unset.
impl<T: Value> Value for Option<T> {
    const NAME: &'static str = T::NAME;

    fn read(text: &str) -> Result<Self, String> {
        if text.is_empty() { Ok(None) } else { T::read(text).map(Some) }
    }
}
