//! Reads a sheet's remarks on its sign, its numbering and the meaning of its headings.
//!
//! A remark is clear only if all its words are known, because one word such as "not" or "opposite" can reverse it.

use super::question::{Statement, in_clauses};
use crate::choices;
use crate::input::text::plain;

choices! {
    /// The movement of the webs that makes the readings rise.
    Positive { Opening = "opening", Closing = "closing" }
}

/// The part whose position the headings give. The gauge is opposite the pin.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tracked {
    Pin,
    Gauge,
}

// Each list is separated by spaces. A word that ends in `*` is a stem.
const OPENING: &str = "open* spread*";
const CLOSING: &str = "clos*";
const PLUS: &str = "positiv* plus";
const MINUS: &str = "negativ* minus";
const READINGS: &str = "web* read* gauge* dial value* deflection* sign signs convention*";
const OTHER_SIGN_WORDS: &str = "crank cranks crankweb* crankshaft throw* mean* indicat* note* show* a the is are when if as \
                                of on for to with and together apart out";
/// The words of a sheet's other remarks, such as "Cocks open" and "Trim +".
const SHIP: &str = "draft* draught* trim tank* heel list cock* door*";
const REAR: &str = "flywheel aft rear driving drive coupling kupplungsseite schwungradseite";
const FRONT: &str = "free fore forward fwd front damper pulley kupplungsgegenseite";
const CYLINDER: &str = "cyl cyls cylinder* zyl zylinder throw* crank cranks unit units";
const NUMBER: &str = "no nos nr number numbers";
const NUMBERING: &str = "numbered numbering counted counting gezählt nummer*";
const OTHER_PLACE_WORDS: &str = "is are at the end side nearest closest next to on of from located engine note an der";
const GAUGE: &str = "gauge* gage dial indicator";

/// The words and numbers of a text, in lower case. `1/100` and `9.1` are single words.
struct Words(Vec<String>);

fn is_in(list: &str, word: &str) -> bool {
    list.split(' ').any(|known| known.strip_suffix('*').map_or(word == known, |stem| word.starts_with(stem)))
}

impl Words {
    fn of(text: &str) -> Self {
        let characters: Vec<char> = plain(text).to_lowercase().chars().collect();
        let is_digit = |at: usize| characters.get(at).is_some_and(char::is_ascii_digit);
        let mut spaced = String::new();
        for (at, &character) in characters.iter().enumerate() {
            let is_within_number = "./,".contains(character) && at > 0 && is_digit(at - 1) && is_digit(at + 1);
            if is_digit(at) && spaced.ends_with(char::is_alphabetic) {
                spaced.push(' ');
            }
            spaced.push(if character.is_alphanumeric() || is_within_number { character } else { ' ' });
        }
        Self(spaced.split_whitespace().map(str::to_owned).collect())
    }

    fn has(&self, list: &str) -> bool {
        self.0.iter().any(|word| is_in(list, word))
    }

    fn position(&self, list: &str) -> Option<usize> {
        self.0.iter().position(|word| is_in(list, word))
    }

    /// Whether every word but the numbers is in one of the lists.
    fn are_within(&self, lists: &[&str]) -> bool {
        self.0.iter().all(|word| !word.contains(char::is_alphabetic) || lists.iter().any(|list| is_in(list, word)))
    }

    /// Gives true for each word of the first list and false for each of the second, in the text's order.
    fn either(&self, first: &str, second: &str) -> Vec<bool> {
        self.0.iter().filter(|word| is_in(first, word) || is_in(second, word)).map(|word| is_in(first, word)).collect()
    }

    fn after(&self, index: usize) -> Self {
        Self(self.0[index + 1..].to_vec())
    }
}

/// The sign conventions that a row's cells state, as in "opening is +" or "+ = opening  - = closing".
pub fn signs(cells: &[&str]) -> Vec<Statement<Positive>> {
    in_clauses(cells, |text| {
        let words = with_signs_as_words(text);
        let opens = words.either(OPENING, CLOSING);
        let is_plus = words.either(PLUS, MINUS);
        let answers: Vec<bool> = opens.iter().zip(&is_plus).map(|(opens, is_plus)| opens == is_plus).collect();
        let is_known = words.are_within(&[OPENING, CLOSING, PLUS, MINUS, READINGS, OTHER_SIGN_WORDS]);
        match answers[..] {
            [first, ..] if is_known && opens.len() == is_plus.len() && !answers.contains(&!first) => {
                Some(Statement::Clear(if first { Positive::Opening } else { Positive::Closing }))
            }
            _ => {
                // A number may have a sign too, so a sign alone is not enough.
                let has_movement =
                    !opens.is_empty() || words.has("expan* contract* compress* tension inward* outward*");
                let is_spelled = Words::of(text).has("positiv* negativ* reversed inverted");
                let is_about_signs = has_movement && !is_plus.is_empty() || is_spelled && words.has(READINGS);
                (is_about_signs && !words.has(SHIP)).then_some(Statement::Unclear)
            }
        }
    })
}

fn with_signs_as_words(text: &str) -> Words {
    let text = plain(text).to_lowercase().replace("+ve", " plus ").replace("-ve", " minus ").replace('+', " plus ");
    // A dash may also be punctuation, unless a legend needs a second sign.
    let marks = ["(-)", "\"-\"", "= -", "=-", "- =", "-=", "is -"];
    let words = Words::of(&marks.iter().fold(text.clone(), |text, mark| text.replace(mark, " minus ")));
    let lacks_minus = words.has(OPENING) && words.has(CLOSING) && !words.has(MINUS);
    if lacks_minus { Words::of(&text.replace('-', " minus ")) } else { words }
}

/// Whether a row's cells say that throw 1 is at the flywheel, as in "No. 1 is aft" or "1 (free end)".
pub fn begins_at_flywheel(cells: &[&str], throws: usize) -> Vec<Statement<bool>> {
    in_clauses(cells, |text| {
        let text = plain(text).to_lowercase().replace("non-driv", "nondriv").replace("non driv", "nondriv");
        let words = Words::of(&text.replace("nondriving", "free").replace("nondrive", "free").replace("first", "1"));
        let is_about_ship = words.has(SHIP) || words.has("engine") && !words.has("end") && !words.has(CYLINDER);
        if is_about_ship && !words.has(NUMBERING) || !is_about_numbering(&words, throws) {
            return None;
        }
        Some(first_end(&words, throws).map_or(Statement::Unclear, Statement::Clear))
    })
}

fn is_about_numbering(words: &Words, throws: usize) -> bool {
    let names_an_end = words.has(REAR) || words.has(FRONT);
    let is_outer_throw = |&at: &usize| {
        let is_label = at == 0 || is_in(CYLINDER, &words.0[at - 1]) || is_in(NUMBER, &words.0[at - 1]);
        is_label && words.0[at].parse().is_ok_and(|number: usize| number == 1 || number == throws)
    };
    let locates_a_throw = (0..words.0.len()).find(is_outer_throw).is_some_and(|at| {
        let has_place = words.has(CYLINDER) && words.after(at).has("side the der");
        names_an_end || has_place || words.has("end nearest closest adjacent")
    });
    let gives_an_order = names_an_end && words.has("from") && !words.has("view* seen look*");
    let is_an_end =
        names_an_end && words.has("end") && words.are_within(&[REAR, FRONT, CYLINDER, NUMBER, OTHER_PLACE_WORDS]);
    words.has(NUMBERING) || locates_a_throw || gives_an_order || is_an_end
}

/// Whether throw 1 is at the rear, if the words say so clearly.
fn first_end(words: &Words, throws: usize) -> Option<bool> {
    if !words.are_within(&[REAR, FRONT, CYLINDER, NUMBER, NUMBERING, OTHER_PLACE_WORDS]) {
        return None;
    }
    let numbers: Vec<usize> = words.0.iter().filter_map(|word| word.parse().ok()).collect();
    match (words.position("from"), &numbers[..], &words.either(REAR, FRONT)[..]) {
        (Some(from), [] | [1, ..], _) if words.has(NUMBERING) || words.has(CYLINDER) => {
            words.after(from).either(REAR, FRONT).first().copied()
        }
        (None, &[number], &[is_rear, ref others @ ..]) if !others.contains(&!is_rear) => {
            (number == 1 || number == throws).then_some(is_rear == (number == 1))
        }
        _ => None,
    }
}

/// The part whose position a row's cells say that the headings give, as in "Columns give the position of the gauge".
pub fn tracked_part(cells: &[&str]) -> Vec<Statement<Tracked>> {
    const PIN: &str = "pin pins crankpin* crank";
    in_clauses(cells, |text| {
        let words = Words::of(text);
        let Some(at) = words.position("position* location*") else {
            let is_heading =
                words.has(GAUGE) && words.has("at on") && words.are_within(&[GAUGE, "at on the top bottom"]);
            return is_heading.then_some(Statement::Unclear);
        };
        let before = words.0[..at].last().filter(|word| is_in(GAUGE, word) || is_in(PIN, word));
        let owner = before.or_else(|| words.0[at + 1..].iter().find(|word| !is_in("of the", word)))?;
        let is_denied = words.has("not opposite");
        if is_in(PIN, owner) {
            return Some(if is_denied { Statement::Unclear } else { Statement::Clear(Tracked::Pin) });
        }
        // Other remarks say where the gauge sits on the web.
        let is_about_headings = is_in(GAUGE, owner) && !words.has("mm punch* mark* web* distance");
        let is_clear = words.has("column* heading* row rows") && !is_denied;
        is_about_headings.then_some(if is_clear { Statement::Clear(Tracked::Gauge) } else { Statement::Unclear })
    })
}
