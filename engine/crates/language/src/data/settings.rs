//! The formats, and the options of each, which are named by strings.

use ferberite_core::eval::{Attempt, Call, Failure, options};
use ferberite_core::expr::Expr;

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Csv,
    Tsv,
    Table,
    List,
    Lines,
    Words,
    Text,
    Json,
    RawJson,
    Expressions,
}

/// Each format with its names, and the extensions that stand for it.
const FORMATS: [(Format, &[&str], &[&str]); 10] = [
    (Format::Csv, &["CSV"], &["csv"]),
    (Format::Tsv, &["TSV"], &["tsv", "tab"]),
    (Format::Table, &["Table"], &["dat"]),
    (Format::List, &["List"], &[]),
    (Format::Lines, &["Lines"], &[]),
    (Format::Words, &["Words"], &[]),
    (
        Format::Text,
        &["Text", "String", "Plaintext"],
        &["txt", "text", "md"],
    ),
    (Format::Json, &["JSON"], &["json"]),
    (Format::RawJson, &["RawJSON"], &[]),
    (Format::Expressions, &["WL", "Package"], &["wl", "m", "wls"]),
];

impl Format {
    /// The format that `given` names, or else the one that the file's extension does. `"Data"` names none.
    pub fn choose(given: Option<&Expr>, file: Option<&str>) -> Attempt<Self> {
        let names = given.map_or(&[][..], |given| given.operands(crate::sym::List));
        let mut names = names.iter().filter(|name| name.as_str() != Some("Data"));
        let is_any =
            |known: &[&str], name: &str| known.iter().any(|it| it.eq_ignore_ascii_case(name));
        let found = match (names.next(), names.next_back()) {
            // An element of text, such as its lines, is a format here.
            (Some(first), Some(last)) if first.as_str() == Some("Text") => {
                return Self::choose(Some(last), file);
            }
            (Some(name), None) => FORMATS
                .iter()
                .find(|it| is_any(it.1, name.as_str().unwrap_or_default())),
            (None, _) => file
                .and_then(|file| file.rsplit_once('.'))
                .and_then(|(_, end)| FORMATS.iter().find(|it| is_any(it.2, end))),
            _ => None,
        };
        let asked = || {
            given
                .cloned()
                .unwrap_or_else(|| Expr::string(file.unwrap_or_default()))
        };
        found
            .map(|it| it.0)
            .ok_or_else(|| Failure::message("format", [asked()]))
    }

    fn takes(self, option: &str, is_import: bool) -> bool {
        let is_delimited = matches!(self, Self::Csv | Self::Tsv | Self::Table);
        match option {
            "CharacterEncoding" => is_import,
            "FieldSeparators" | "NumberPoint" => is_delimited,
            "HeaderLines" | "Numeric" => is_delimited && is_import,
            "Compact" => matches!(self, Self::Json | Self::RawJson) && !is_import,
            _ => false,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Encoding {
    Unicode,
    Western,
}

/// What is `None` is told from the data.
#[derive(Default)]
pub struct Settings {
    pub encoding: Option<Encoding>,
    pub separator: Option<u8>,
    pub point: Option<char>,
    pub header_lines: Option<usize>,
    pub keeps_text: bool,
    pub is_compact: bool,
}

/// The arguments before the options. At least `least` are taken.
pub fn positional<'a>(call: &Call<'_, 'a>, least: usize) -> &'a [Expr] {
    let count = call.args[least..]
        .iter()
        .take_while(|arg| !options::is_option(arg))
        .count();
    &call.args[..least + count.min(1)]
}

impl Settings {
    pub fn read(call: &mut Call, rules: &[Expr], format: Format, is_import: bool) -> Attempt<Self> {
        let mut settings = Self::default();
        for rule in options::flatten_rules(rules).into_iter().rev() {
            let (name, value) = rule
                .as_rule()
                .ok_or_else(|| Failure::message("options", [rule.clone()]))?;
            let text = name
                .as_symbol()
                .map_or_else(|| name.as_str().unwrap_or_default().into(), |it| it.name());
            if !format.takes(&text, is_import) {
                return Err(Failure::message("fmtopt", [name.clone()]));
            }
            let value = call.session.evaluate(value)?;
            settings
                .set(&text, &value)
                .ok_or_else(|| Failure::message("optvg", [name.clone(), value]))?;
        }
        Ok(settings)
    }

    fn set(&mut self, name: &str, value: &Expr) -> Option<()> {
        let text = match value.operands(crate::sym::List) {
            [only] => only.as_str(),
            _ => None,
        };
        match (name, text) {
            ("CharacterEncoding", Some("UTF-8" | "UTF8" | "UTF-16" | "Unicode" | "ASCII")) => {
                self.encoding = Some(Encoding::Unicode)
            }
            ("CharacterEncoding", Some("ISO8859-1" | "ISOLatin1" | "WindowsANSI")) => {
                self.encoding = Some(Encoding::Western)
            }
            ("FieldSeparators", Some(text)) if let [byte] = text.as_bytes() => {
                self.separator = Some(*byte)
            }
            ("NumberPoint", Some(text @ ("." | ","))) => self.point = text.chars().next(),
            ("HeaderLines", _) => self.header_lines = Some(value.as_usize()?),
            ("Numeric", _) => self.keeps_text = !value.as_bool()?,
            ("Compact", _) => self.is_compact = value.as_bool()?,
            _ => return None,
        }
        Some(())
    }
}
