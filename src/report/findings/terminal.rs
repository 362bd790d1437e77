//! Findings as the terminal shows them.

use super::finding::{Finding, Heading};

/// The page has the findings that a longer group leaves out.
const MOST_IN_A_GROUP: usize = 6;

/// The groups of `findings`, with the answers last, where the eye of a reader at a terminal is.
pub(crate) fn text(findings: &[Finding], columns: Option<usize>) -> String {
    let mut text = String::new();
    for heading in Heading::DETAILED.into_iter().chain([Heading::Answers]) {
        let group = Vec::from_iter(findings.iter().filter(|one| one.heading == heading));
        if group.is_empty() {
            continue;
        }
        text += &format!("{}\n", heading.title());
        for finding in group.iter().take(MOST_IN_A_GROUP) {
            text += &item(finding, columns);
        }
        if group.len() > MOST_IN_A_GROUP {
            text += &format!("  The page has {} more.\n", group.len() - MOST_IN_A_GROUP);
        }
        text.push('\n');
    }
    text
}

/// Each sentence starts a line. Without `columns` it is not broken, so that a program can find it.
pub(crate) fn item(finding: &Finding, columns: Option<usize>) -> String {
    let mut text = lines("  - ", &finding.claim, columns);
    for remark in &finding.remarks {
        text += &lines(INDENT, remark, columns);
    }
    text
}

const INDENT: &str = "    ";

fn lines(opening: &str, sentence: &str, columns: Option<usize>) -> String {
    let room = columns.unwrap_or(usize::MAX) - INDENT.len();
    let mut text = String::from(opening);
    let mut taken = 0;
    // A user's label may hold control characters, which a terminal would obey.
    for word in sentence.replace(char::is_control, " ").split_whitespace() {
        let length = word.chars().count();
        if taken > 0 && taken + 1 + length > room {
            text += &format!("\n{INDENT}");
            taken = 0;
        } else if taken > 0 {
            text.push(' ');
            taken += 1;
        }
        text += word;
        taken += length;
    }
    text + "\n"
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sentences_are_broken_only_for_a_screen() {
        let finding = Finding::new(Heading::Runs, "one two δδδ\u{1b}four").remark("Five.");
        assert_eq!(item(&finding, None), "  - one two δδδ four\n    Five.\n");
        assert_eq!(
            item(&finding, Some(15)),
            "  - one two δδδ\n    four\n    Five.\n"
        );
    }
}
