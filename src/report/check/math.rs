//! Sets a formula as text for the terminal, or as MathML for a page.
//!
//! A formula is written as plain text, with `_` for a subscript, `^` for a power, `/` for a fraction and `√` for a
//! root. Each applies to its neighbours only. Braces group terms: they are parentheses in the terminal and are not
//! shown on a page. A `|` marks where a narrow page may break the line.

use std::iter::Peekable;
use std::str::Chars;

use maud::{Markup, html};

type Letters<'a> = Peekable<Chars<'a>>;

pub fn text(formula: &str) -> String {
    formula.replace('{', "(").replace('}', ")").replace("| ", "")
}

pub fn mathml(formula: &str) -> Markup {
    html! { @for part in formula.split('|') { math { (row(&mut part.chars().peekable())) } " " } }
}

/// Reads terms up to the end of a group.
fn row(letters: &mut Letters) -> Markup {
    let mut terms = Vec::new();
    loop {
        let is_spaced = letters.next_if_eq(&' ').is_some();
        if letters.next_if(|letter| matches!(letter, '}' | ')')).is_some() || letters.peek().is_none() {
            return html! { mrow { @for term in terms { (term) } } };
        }
        let is_between_factors = terms.last().is_some_and(|last: &Markup| !last.0.starts_with("<mo>"))
            && letters.peek().is_some_and(|&next| !is_operator(next));
        terms.extend((is_spaced && is_between_factors).then(|| html! { mspace width="0.2em" {} }));
        let term = power(letters);
        terms.push(match letters.next_if_eq(&'/') {
            Some(_) => html! { mfrac { (term) (power(letters)) } },
            None => term,
        });
    }
}

fn is_operator(letter: char) -> bool {
    matches!(letter, '=' | '+' | '−' | '≥' | ',')
}

fn power(letters: &mut Letters) -> Markup {
    let mut base = atom(letters);
    if letters.next_if_eq(&'_').is_some() {
        base = html! { msub { (base) mtext { (take_while(letters, char::is_alphanumeric)) } } };
    }
    match letters.next_if_eq(&'^') {
        Some(_) => html! { msup { (base) (atom(letters)) } },
        None => base,
    }
}

fn atom(letters: &mut Letters) -> Markup {
    match letters.peek() {
        Some(letter) if letter.is_ascii_digit() => {
            html! { mn { (take_while(letters, |letter| letter.is_ascii_digit() || letter == '.')) } }
        }
        Some(letter) if letter.is_alphabetic() => html! { mi { (take_while(letters, char::is_alphabetic)) } },
        _ => match letters.next() {
            Some('{') => row(letters),
            Some('(') => html! { mrow { mo { "(" } (row(letters)) mo { ")" } } },
            Some('√') => html! { msqrt { (power(letters)) } },
            operator => html! { mo { (String::from_iter(operator)) } },
        },
    }
}

fn take_while(letters: &mut Letters, is_wanted: fn(char) -> bool) -> String {
    std::iter::from_fn(|| letters.next_if(|&letter| is_wanted(letter))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn braces_are_parentheses_in_text_and_a_fraction_in_mathml() {
        assert_eq!(text("M_B/{2 + √X}"), "M_B/(2 + √X)");
        assert_eq!(
            mathml("M_B/{2 + √X}").0.trim(),
            "<math><mrow><mfrac><msub><mi>M</mi><mtext>B</mtext></msub>\
             <mrow><mn>2</mn><mo>+</mo><msqrt><mi>X</mi></msqrt></mrow></mfrac></mrow></math>"
        );
    }
}
