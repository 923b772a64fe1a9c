//! Parses a profile's text. Slips that can mean only one thing are forgiven with a warning; for the others, the error
//! names the line and the likely fix.

use anyhow::{anyhow, ensure, Result};

use super::schema::Profile;
use crate::text::{excerpt, suggest};

/// The newest format that this release reads.
const FORMAT: i64 = 1;

/// Whether `text` is a profile, whatever its file is called.
pub fn is_in(text: &str) -> bool {
    let is_key = |line: &str| {
        let (key, value) = line.split_once('=').unwrap_or_default();
        matches!(
            key.trim(),
            "format" | "name" | "bpc" | "mode" | "h_active" | "edid_file"
        ) || key.trim() == "edid" && value.trim().starts_with(['"', '\''])
    };
    text.lines().any(is_key)
}

/// The profile's keys, and warnings.
pub fn parse(text: &str) -> Result<(Profile, Vec<String>)> {
    let (text, warnings) = match text.parse::<toml::Table>() {
        Ok(_) => (text.to_string(), Vec::new()),
        Err(_) => mend(text),
    };
    let table: toml::Table = text.parse().map_err(|error| explain(&error, &text))?;
    // This comes before the keys are read, because a later format may have keys that are unknown here.
    let format = table
        .get("format")
        .and_then(toml::Value::as_integer)
        .unwrap_or(FORMAT);
    ensure!(
        format == FORMAT,
        "the profile is in format {format}, and this release reads format {FORMAT} only"
    );
    Ok((
        toml::from_str(&text).map_err(|error| explain(&error, &text))?,
        warnings,
    ))
}

/// Makes TOML of title lines, semicolons and decimal commas, and keeps the line numbers.
fn mend(text: &str) -> (String, Vec<String>) {
    let (mut mended, mut slips) = (String::new(), Vec::new());
    let (mut in_title, mut in_long_string) = (true, false);
    for (line, number) in text.lines().zip(1..) {
        let code = line.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        let is_remark = code.is_empty() || code.starts_with('#');
        in_title &= is_remark || !(code.contains('=') || code.starts_with('['));
        let (new, slip) = match () {
            () if in_long_string => (line.to_string(), ""),
            () if is_remark => (code.to_string(), ""),
            () if code.starts_with("```") => (String::new(), "it is Markdown"),
            () if in_title => (
                String::new(),
                "it is taken as a title; a comment starts with #",
            ),
            () => (
                mend_line(code),
                "TOML has plain spaces, decimal points, commas in lists and # comments",
            ),
        };
        if !slip.is_empty() && new != code {
            let reading = if new.is_empty() {
                "skipped".into()
            } else {
                format!("read as {}", excerpt(&new))
            };
            slips.push(format!("profile line {number} is {reading}: {slip}"));
        }
        in_long_string ^= (new.matches("\"\"\"").count() + new.matches("'''").count()) % 2 == 1;
        mended += &new;
        mended.push('\n');
    }
    (mended, slips)
}

fn mend_line(line: &str) -> String {
    let chars: Vec<char> = line.chars().collect();
    let (mut mended, mut quote, mut brackets) = (String::new(), None, 0_usize);
    let in_list = line.split_once('[').is_some_and(|(_, list)| {
        list.split(']')
            .next()
            .is_some_and(|list| list.contains(';'))
    });
    let assigns = line.contains('=');
    for (at, &c) in chars.iter().enumerate() {
        let between_digits = at > 0
            && chars[at - 1].is_ascii_digit()
            && chars.get(at + 1).is_some_and(char::is_ascii_digit);
        mended.push(match c {
            '"' | '\'' if quote.is_none_or(|open| open == c) => {
                quote = quote.xor(Some(c));
                c
            }
            _ if quote.is_some() => c,
            '#' => return mended + &chars[at..].iter().collect::<String>(),
            '[' | ']' => {
                brackets = if c == '[' {
                    brackets + 1
                } else {
                    brackets.saturating_sub(1)
                };
                c
            }
            '\u{a0}' => ' ',
            ';' if brackets > 0 => ',',
            ';' => return mended.trim_end().to_string(),
            ',' if between_digits && assigns && (brackets == 0 || in_list) => '.',
            _ => c,
        });
    }
    mended
}

fn explain(error: &toml::de::Error, text: &str) -> anyhow::Error {
    let message = error
        .message()
        .trim()
        .replace('\n', ": ")
        .replace(char::is_control, " ");
    let message = match message.split('`').skip(1).step_by(2).collect::<Vec<_>>()[..] {
        [given, ref known @ ..] if message.starts_with("unknown ") => {
            let what = if message.starts_with("unknown field") {
                "key"
            } else {
                "value"
            };
            let advice = match suggest(given, known.iter().copied()) {
                Some(near) => format!("did you mean `{near}`?"),
                None => format!("the {what}s here are {}", known.join(", ")),
            };
            format!("unknown {what} {}; {advice}", excerpt(given))
        }
        _ => in_plain_words(&message),
    };
    let Some(before) = error.span().and_then(|span| text.get(..span.start)) else {
        return anyhow!(message);
    };
    let number = before.matches('\n').count();
    let line = text.lines().nth(number).unwrap_or_default().trim();
    let advice = if line.contains(char::REPLACEMENT_CHARACTER) {
        "; save the profile as UTF-8"
    } else {
        ""
    };
    anyhow!("line {}, {}: {message}{advice}", number + 1, excerpt(line))
}

fn in_plain_words(message: &str) -> String {
    let words = [
        ("missing field", "missing key"),
        (
            "expected u32",
            "expected a whole number from 0 to 4294967295, with no grouping or unit",
        ),
        ("expected usize", "expected a whole number"),
        ("expected u8", "expected a whole number from 0 to 255"),
        (
            "invalid escape sequence",
            "a backslash, as in a Windows path, needs 'single quotes'",
        ),
        (
            "invalid unicode 8-digit hex code",
            "a backslash, as in a Windows path, needs 'single quotes'",
        ),
        ("expected f64", "expected a number"),
        (
            "map, expected a sequence",
            "one table, expected a list; write [[mode]] with two brackets",
        ),
        ("wanted string or table", "expected a word in quotes"),
    ];
    words
        .iter()
        .fold(message.to_string(), |message, (jargon, plain)| {
            message.replace(jargon, plain)
        })
}
