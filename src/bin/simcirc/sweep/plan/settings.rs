//! What a user asks of a sweep, by flags or in an experiment file.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{anyhow, bail, ensure};
use serde::de::Error as _;
use serde::{Deserialize, Deserializer};
use simcirc::families::Family;
use toml::Value;

use super::sizes::Sizes;
use super::solvers::{self, Definition};
use crate::sweep::store::question::DontCare;
use crate::system::units::{parse_seconds, parse_size};
use simcirc::support::text::{printable, suggestion};

/// The version of experiment files.
const FORMAT_VERSION: u32 = 1;

/// The flags, the top of an experiment file, or one of its `[[series]]`.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    pub family: Option<String>,
    #[serde(deserialize_with = "sizes")]
    pub n: Option<Sizes>,
    #[serde(deserialize_with = "count")]
    pub seeds: Option<NonZeroUsize>,
    #[serde(deserialize_with = "params")]
    pub params: BTreeMap<String, Vec<String>>,
    #[serde(deserialize_with = "paths")]
    pub files: Option<Vec<PathBuf>>,
    pub reduce: Option<bool>,
    pub decide: Option<bool>,
    pub linear: Option<bool>,
    #[serde(alias = "dont-care", deserialize_with = "dont_care")]
    pub dont_care: Option<DontCare>,
    #[serde(deserialize_with = "engines")]
    pub engines: Option<Vec<String>>,

    // The rest concerns a whole plan.
    #[serde(deserialize_with = "count")]
    pub format_version: Option<NonZeroUsize>,
    pub title: Option<String>,
    pub description: Option<String>,
    #[serde(deserialize_with = "seconds")]
    pub timeout: Option<Duration>,
    #[serde(deserialize_with = "size")]
    pub memory: Option<u64>,
    #[serde(deserialize_with = "count")]
    pub jobs: Option<NonZeroUsize>,
    pub skip: Option<bool>,
    pub out: Option<PathBuf>,
    pub solvers: BTreeMap<String, Definition>,
    pub series: Vec<Settings>,
}

impl Settings {
    pub fn parse(text: &str) -> anyhow::Result<Self> {
        // The version goes first, since a later one may have keys that this one does not know.
        let table: toml::Table = toml::from_str(text).map_err(|error| explain(&error, text))?;
        let number =
            |value: &Value| value.as_integer().or_else(|| value.as_str()?.trim().parse().ok());
        if let Some(version) = table.get("format_version").and_then(number) {
            ensure!(
                version == i64::from(FORMAT_VERSION),
                "format_version is {version}, and this release of simcirc reads {FORMAT_VERSION}"
            );
        }
        let settings: Self = toml::from_str(text).map_err(|error| explain(&error, text))?;
        if let Some(key) = settings.series.iter().find_map(Self::plan_key) {
            bail!("`{key}` concerns the whole plan: move it above the first [[series]]");
        }
        settings.solvers.keys().try_for_each(|name| solvers::check_name(name))?;
        Ok(settings)
    }

    fn plan_key(&self) -> Option<&'static str> {
        let keys = [
            ("format_version", self.format_version.is_some()),
            ("title", self.title.is_some()),
            ("description", self.description.is_some()),
            ("timeout", self.timeout.is_some()),
            ("memory", self.memory.is_some()),
            ("jobs", self.jobs.is_some()),
            ("skip", self.skip.is_some()),
            ("out", self.out.is_some()),
            ("solvers", !self.solvers.is_empty()),
            ("series", !self.series.is_empty()),
        ];
        keys.into_iter().find_map(|(key, is_set)| is_set.then_some(key))
    }
}

fn explain(error: &toml::de::Error, text: &str) -> anyhow::Error {
    let before = &text.as_bytes()[..error.span().map_or(0, |span| span.start.min(text.len()))];
    let line = 1 + memchr::memchr_iter(b'\n', before).count();
    let message = error.message();
    let statement = text.lines().nth(line - 1).unwrap_or_default().replace([' ', '\t'], "");
    let is_bare_range =
        statement.starts_with("n=") && statement.contains("..") && !statement.contains(['"', '\'']);
    let cause = match suggest_key(message) {
        Some(cause) => cause,
        None if statement.starts_with("```") => "remove the ``` around the file".to_owned(),
        None if statement.split(['"', '\'']).next().is_some_and(|it| it.contains('\u{a0}')) => {
            "replace the no-break space by a plain one".to_owned()
        }
        None if is_bare_range => "put a range in quotes, as in n = \"8..16\"".to_owned(),
        None if statement == "[series]" => "write [[series]], with double brackets".to_owned(),
        None if statement.starts_with("[[solvers") => {
            "write [solvers.NAME], with single brackets".to_owned()
        }
        None => message.to_owned(),
    };
    anyhow!("line {line}: {}", printable(&cause))
}

/// Rewrites serde's message for an unknown field, which quotes that field and then the known ones.
fn suggest_key(message: &str) -> Option<String> {
    let mut quoted = message.strip_prefix("unknown field `")?.split('`').step_by(2);
    let (typed, known): (&str, Vec<&str>) = (quoted.next()?, quoted.collect());
    if Family::all().iter().flat_map(|it| it.parameters()).any(|it| it.name == typed) {
        return Some(format!(
            "`{typed}` is a family's parameter: write params = {{ {typed} = … }}"
        ));
    }
    let meant = match typed.to_lowercase().as_str() {
        "size" | "sizes" => "n",
        "name" => "title",
        _ => typed,
    };
    Some(format!("unknown key `{typed}`; {}", suggestion(meant, known)))
}

/// A value or a list of them, each as it would be typed after a flag.
fn words(value: Value) -> Result<Vec<String>, String> {
    let word = |value| match value {
        Value::String(text) => Ok(text),
        Value::Integer(number) => Ok(number.to_string()),
        Value::Float(number) => Ok(number.to_string()),
        other => Err(format!("expected a number or a text, and found a {}", other.type_str())),
    };
    match value {
        Value::Array(items) => items.into_iter().map(word).collect(),
        single => Ok(vec![word(single)?]),
    }
}

/// Hands the value to the parser of the flag of the same name.
fn as_flag<'de, D: Deserializer<'de>, T>(
    deserializer: D,
    parse: impl Fn(&str) -> Result<T, String>,
) -> Result<Option<T>, D::Error> {
    let words = words(Value::deserialize(deserializer)?);
    words.and_then(|words| parse(&words.join(","))).map(Some).map_err(D::Error::custom)
}

/// Reads a list like `a,b`, which must not be empty.
pub fn parse_list(text: &str) -> Result<Vec<String>, String> {
    let items: Vec<String> = text.split(',').map(|item| item.trim().to_owned()).collect();
    if items.iter().any(String::is_empty) { Err("a value is missing".into()) } else { Ok(items) }
}

pub fn parse_count(text: &str) -> Result<NonZeroUsize, String> {
    text.trim().parse().map_err(|_| "expected a count: one whole number of at least 1".to_owned())
}

fn parse_dont_care(text: &str) -> Result<DontCare, String> {
    DontCare::named(text.trim()).ok_or_else(|| "expected zero, one or best".to_owned())
}

fn dont_care<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<DontCare>, D::Error> {
    as_flag(deserializer, parse_dont_care)
}

fn count<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<NonZeroUsize>, D::Error> {
    match Value::deserialize(deserializer)? {
        // `[3]` would pass for the seed 3, and run the seeds 0 to 2.
        Value::Array(_) => Err(D::Error::custom("expected a count, not a list")),
        value => as_flag(value, parse_count).map_err(|error| D::Error::custom(error.message())),
    }
}

fn sizes<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Sizes>, D::Error> {
    as_flag(deserializer, str::parse)
}

fn engines<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Vec<String>>, D::Error> {
    as_flag(deserializer, parse_list)
}

fn seconds<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Duration>, D::Error> {
    as_flag(deserializer, parse_seconds)
}

fn size<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<u64>, D::Error> {
    as_flag(deserializer, parse_size)
}

fn paths<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Vec<PathBuf>>, D::Error> {
    let words = words(Value::deserialize(deserializer)?).map_err(D::Error::custom)?;
    Ok(Some(words.into_iter().map(PathBuf::from).collect()))
}

fn params<'de, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<BTreeMap<String, Vec<String>>, D::Error> {
    let param = |(key, value)| match words(value).and_then(|words| parse_list(&words.join(","))) {
        Ok(values) => Ok((key, values)),
        Err(cause) => Err(D::Error::custom(format!("parameter `{key}`: {cause}"))),
    };
    toml::Table::deserialize(deserializer)?.into_iter().map(param).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn refusal(text: &str) -> String {
        Settings::parse(text).unwrap_err().to_string()
    }

    #[test]
    fn values_may_be_numbers_texts_or_lists() {
        let text = "format_version = '1'\nn = [4, '8..16:8']\ntimeout = 0.5\nmemory = '1G'\nengines = 'sat, bdd'\n\
                    params = { k = 3, ratio = [3.0, 4.26] }";
        let settings = Settings::parse(text).unwrap();
        assert_eq!(settings.n, Some(Sizes(vec![4, 8, 16])));
        assert_eq!(settings.timeout, Some(Duration::from_millis(500)));
        assert_eq!(settings.memory, Some(1 << 30));
        assert_eq!(settings.engines.unwrap(), ["sat", "bdd"]);
        assert_eq!(settings.params["k"], ["3"]);
        assert_eq!(settings.params["ratio"], ["3", "4.26"]);
    }

    #[test]
    fn a_mistyped_key_suggests_the_right_one() {
        assert_eq!(
            refusal("\ntimout = 3"),
            "line 2: unknown key `timout`; did you mean `timeout`?"
        );
        assert!(refusal("[[series]]\nengine = 'sat'").ends_with("did you mean `engines`?"));
        assert!(refusal("sizes = 3").ends_with("did you mean `n`?"));
        assert!(refusal("zzz = 3").contains("the choices are family, n, seeds"));
    }

    #[test]
    fn other_mistakes_name_their_cause() {
        assert!(refusal("seeds = 1\nn = '9..3'").starts_with("line 2: the range 9..3"));
        assert!(refusal("n = 8..16").contains("in quotes"));
        assert!(refusal("[series]\nn = 3").contains("double brackets"));
        assert!(refusal("seeds = [3]").contains("not a list"));
        assert!(refusal("\njobs = 0").starts_with("line 2: expected a count"));
        assert!(refusal("ratio = 3").contains("params = { ratio"));
        assert!(refusal("params = { k = [] }").contains("parameter `k`"));
        assert!(refusal("[[series]]\ntimeout = 3").contains("above the first [[series]]"));
        assert!(refusal("```toml\nn = 4").contains("remove the ```"));
        assert!(refusal("n =\u{a0}4").contains("no-break space"));
        assert!(refusal("format_version = '2'").contains("format_version is 2"));
        assert!(refusal("dont_care = 'two'").contains("zero, one or best"));
        assert!(refusal("[solvers.x]\ncommand = 'x {}'").contains("list the program"));
        assert!(refusal("[solvers.x]\ncommand = []").contains("list the program"));
        assert!(refusal("[solvers.x]\ncommand = ['x']").contains("`reads`"));
        assert!(refusal("[solvers.x]\ncomand = ['x']").contains("did you mean `command`?"));
        let named = |name| format!("[solvers.{name}]\ncommand = ['x']\nreads = 'DIMACS'");
        assert!(refusal(&named("sat")).contains("another name"));
        assert!(refusal(&named("'a,b'")).contains("cannot name a solver"));
        assert!(refusal("format_version = 2\nnew_key = 1").contains("format_version is 2"));
    }
}
