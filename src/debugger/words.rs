//! Reading the words of a command.

use anyhow::{Result, anyhow, bail};

/// The first word, and what follows it.
pub fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim();
    let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    (word, rest.trim_start())
}

/// Splits at the first of these words that stands outside quotes.
pub fn split_at_word<'t>(text: &'t str, words: &[&str]) -> (&'t str, Option<&'t str>) {
    let mut quote = None;
    let mut characters = text.char_indices();
    while let Some((at, character)) = characters.next() {
        match (quote, character) {
            (Some(_), '\\') | (None, '$') => drop(characters.next()),
            (Some(open), _) if character == open => quote = None,
            (None, '\'' | '"') => quote = Some(character),
            (None, ' ') if words.contains(&first_word(&text[at..]).0) => {
                return (text[..at].trim(), Some(first_word(&text[at..]).1));
            }
            _ => {}
        }
    }
    (text.trim(), None)
}

/// A whole number, which may be written as the screen writes it: `1,000,000`.
pub fn number<N: TryFrom<u64>>(text: &str, what: &str) -> Result<N> {
    let digits = text.trim().replace([',', '_'], "");
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        match text.trim() {
            "" => bail!("expected {what}"),
            found => bail!("expected {what}, found `{found}`"),
        }
    }
    let number = digits.parse().ok().and_then(|it: u64| it.try_into().ok());
    number.ok_or_else(|| anyhow!("{text} is too large for {what}"))
}

/// A file's name, as it is or in double quotes with JSON's escapes.
pub fn file_name(text: &str) -> Result<String> {
    match text.trim() {
        "" => bail!("expected the name of a file"),
        quoted if quoted.starts_with('"') => {
            serde_json::from_str(quoted).map_err(|_| anyhow!("the quotes of {quoted} do not pair"))
        }
        plain => Ok(plain.to_owned()),
    }
}

/// The spelling that `file_name` reads.
pub fn quoted_file_name(name: &str) -> String {
    match name
        .chars()
        .all(|it| it.is_alphanumeric() || "._-/".contains(it))
    {
        true => name.to_owned(),
        false => serde_json::Value::from(name).to_string(),
    }
}
