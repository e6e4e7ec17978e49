//! The one error type of the command and the Rust API.

use std::fmt::{self, Display};
use std::io;
use std::ops::Range;
use std::path::Path;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

pub(crate) type Result<T = ()> = std::result::Result<T, Error>;

/// A failed operation. Its text gives the place, the cause and the remedy.
pub struct Error(String);

impl Error {
    pub(crate) fn new(place: impl Display, cause: impl Display, remedy: impl Display) -> Self {
        Self(format!("error: {}\n --> {place}\n  = help: {remedy}", sanitise(&cause.to_string())))
    }

    /// An error that shows the line of `text` and marks `span` in it.
    pub(crate) fn marking(path: &Path, text: &str, span: Range<usize>, cause: &str, remedy: &str) -> Self {
        let span = text.floor_char_boundary(span.start)..text.floor_char_boundary(span.end.max(span.start));
        let snippet =
            Snippet::source(text).path(path.display().to_string()).annotation(AnnotationKind::Primary.span(span));
        let report = Level::ERROR.primary_title(sanitise(cause)).element(snippet).element(Level::HELP.message(remedy));
        Self(Renderer::plain().render(&[report]))
    }

    /// Returns the first line of the text, without the place and the remedy.
    pub(crate) fn cause(&self) -> &str {
        self.0.lines().next().unwrap_or_default().trim_start_matches("error: ")
    }

    pub(crate) fn reading(path: &Path) -> impl Fn(io::Error) -> Self {
        move |error| {
            let remedy = "check the path, and that it is a file you may read";
            Self::new(path.display(), format!("cannot read the file: {error}"), remedy)
        }
    }

    pub(crate) fn writing(path: &Path) -> impl Fn(io::Error) -> Self {
        move |error| {
            let remedy = "check that the folder can be written to and that the disk has room";
            Self::new(path.display(), format!("cannot write: {error}"), remedy)
        }
    }
}

/// Limits the length of quoted input and removes its control characters, to protect the terminal.
fn sanitise(text: &str) -> String {
    text.chars().take(600).map(|c| if c.is_control() { ' ' } else { c }).collect()
}

/// The candidate of which `typed` is most likely a misspelling.
pub(crate) fn nearest<'a>(typed: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let typed: String = typed.to_lowercase().chars().take(100).collect();
    let similarity = |candidate: &str| {
        let candidate = candidate.to_lowercase();
        (strsim::jaro_winkler(&typed, &candidate) + strsim::normalized_damerau_levenshtein(&typed, &candidate)) / 2.0
    };
    let scored = candidates.into_iter().map(|candidate| (similarity(candidate), candidate));
    scored.filter(|(score, _)| *score > 0.62).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, candidate)| candidate)
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
