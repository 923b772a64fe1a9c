//! Words for messages.

use std::fmt::Display;

/// Lists choices for a message: `1, 2 or 4`.
pub fn either<T: Display>(choices: impl IntoIterator<Item = T>) -> String {
    let words: Vec<String> = choices
        .into_iter()
        .map(|choice| choice.to_string())
        .collect();
    match words.split_last() {
        Some((last, [])) => last.clone(),
        Some((last, others)) => format!("{} or {last}", others.join(", ")),
        None => String::new(),
    }
}

/// The known word that `given` is most likely a misspelling of, if any is close. Case and punctuation do not count.
pub fn suggest<'a>(given: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let plain = |word: &str| {
        word.to_lowercase()
            .chars()
            .filter(|c| c.is_alphanumeric())
            .take(100)
            .collect::<String>()
    };
    let given = plain(given);
    let likeness = |word: &str| {
        let word = plain(word);
        let part =
            given.len() >= 3 && word.len() >= 3 && (word.contains(&given) || given.contains(&word));
        let score = strsim::normalized_damerau_levenshtein(&given, &word);
        if part {
            0.6 + 0.4 * score
        } else {
            score
        }
    };
    let scored = known.into_iter().map(|word| (likeness(word), word));
    scored
        .filter(|(score, _)| *score >= 0.6)
        .reduce(|best, next| if next.0 > best.0 { next } else { best })
        .map(|(_, word)| word)
}

/// Quotes a piece of a user's file for a message: shortened, with control characters escaped.
pub fn excerpt(text: &str) -> String {
    const LONGEST: usize = 60;
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}
