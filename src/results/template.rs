//! A text taken apart into its numbers and the words around them.
//!
//! The `details` of one series differ from row to row, but nearly always in their numbers alone. So
//! the words can be shared.

/// Stands for a number in the words. It is a digit, so it occurs there in no other sense.
const GAP: char = '0';
const SEPARATOR: char = ' ';

pub(super) struct Parts {
    pub(super) words: String,
    pub(super) numbers: String,
}

pub(super) fn split(text: &str) -> Parts {
    let mut words = String::with_capacity(text.len());
    let mut numbers = String::with_capacity(text.len());
    let mut rest = text;
    while let Some(start) = rest.find(|character: char| character.is_ascii_digit()) {
        words.push_str(&rest[..start]);
        words.push(GAP);
        let after = rest[start..].trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
        if !numbers.is_empty() {
            numbers.push(SEPARATOR);
        }
        numbers.push_str(&rest[start..rest.len() - after.len()]);
        rest = after;
    }
    words.push_str(rest);
    Parts { words, numbers }
}

/// The text that was [`split`] into these.
pub(super) fn join(words: &str, numbers: &str) -> String {
    let mut numbers = numbers.split(SEPARATOR);
    let mut text = String::with_capacity(2 * words.len());
    for word in words.split(GAP) {
        text.push_str(word);
        text.push_str(numbers.next().unwrap_or_default());
    }
    text
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(400))]

        #[test]
        fn any_text_comes_back(text in "[01. =aé]{0,12}") {
            let Parts { words, numbers } = split(&text);
            prop_assert!(!words.contains('1'));
            prop_assert_eq!(join(&words, &numbers), text);
        }
    }
}
