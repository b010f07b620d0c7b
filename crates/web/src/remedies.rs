//! The page's own remedies, in place of the commands that are advised at a terminal.

use oric_lab::shell_word;

/// The terminal's words, where `TAPE` stands for the tape's name, and the page's. Where one phrase
/// holds another, the longer comes first.
const PHRASES: [(&str, &str); 16] = [
    ("Run `oric tape convert TAPE rescued.tap`", "Press “Download the rescued TAP”"),
    ("name a second take before `rescued.tap`", "choose a second take together with this one"),
    ("`oric tape convert TAPE fresh.wav`", "press “Play it afresh”"),
    ("`oric tape convert TAPE rescued.wav`", "“Play it afresh”"),
    ("`oric tape convert --encoding f16`", "“Play it afresh” at the speed F16"),
    ("`oric tape convert --encoding`", "“Play it afresh” at the speed F16"),
    ("`oric tape convert` merges them", "choose them together, and they are merged"),
    ("`oric tape convert` can follow", "the rescue decoder can follow"),
    ("`oric tape convert` reads", "the rescue decoder reads"),
    ("`oric tape convert`", "“Play it afresh”"),
    ("`oric tape extract TAPE rescued`", "“Download what has no header”"),
    ("`oric tape extract` writes", "“Download what has no header” in a check gives"),
    ("`oric tape list --basic`", "“The program” below"),
    (", or try `--margins`", ""),
    (", which `--expect` can judge", ""),
    ("with --channel", "under “Channel” in a check"),
];

/// A warning or a piece of advice about `tape`, for someone who has only the page.
pub(crate) fn reword(text: &str, tape: &str) -> String {
    let tape = shell_word(tape);
    PHRASES.iter().fold(text.into(), |text: String, (terminal, page)| {
        text.replace(&terminal.replace("TAPE", &tape), page)
    })
}

#[cfg(test)]
mod tests {
    /// Rewording a piece of advice in the lab must not bring a command back to the page.
    #[test]
    fn no_advice_in_the_sources_keeps_a_command() {
        let sources = [
            include_str!("../../lab/src/diagnosis/finding.rs"),
            include_str!("../../lab/src/lab.rs"),
            include_str!("../../lab/src/remedy.rs"),
            include_str!("../../lab/src/text.rs"),
            include_str!("../../tape/src/tape/warnings.rs"),
        ];
        let lines = sources.iter().flat_map(|source| source.lines());
        for line in lines.filter(|line| !line.contains("//") && !line.contains("let command")) {
            let advice = line.replace("{command}", "`oric tape convert {tape} rescued.tap`");
            let advice = advice.replace("{tape}", "a.wav").replace("{}", "a.wav");
            let reworded = super::reword(&advice, "a.wav");
            assert!(!reworded.contains("`oric") && !reworded.contains("`--"), "{reworded}");
        }
    }
}
