use std::fmt;
use std::ops::Range;

/// How many characters of the text an error shows before and after its place.
const CONTEXT: usize = 60;

/// A mistake in the text of an expression. It prints the cause, then the text with the place
/// underlined.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError {
    text: String,
    span: Range<usize>,
    message: String,
}

impl ParseError {
    pub(crate) fn new(text: &str, span: Range<usize>, message: impl ToString) -> Self {
        Self { text: text.to_owned(), span, message: message.to_string() }
    }

    /// The bytes of the text that are at fault; empty if the text ends too early.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The cause, without the text.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let start = self.text[..self.span.start].chars().count();
        let skipped = start.saturating_sub(CONTEXT);
        let printable = self.text.chars().map(|c| if c.is_control() { ' ' } else { c });
        let excerpt: String = printable.skip(skipped).take(start - skipped + CONTEXT).collect();
        let indent = " ".repeat(start - skipped);
        let underline = "^".repeat(self.text[self.span()].chars().count().clamp(1, CONTEXT));
        write!(f, "{}\n  {excerpt}\n  {indent}{underline}", self.message)
    }
}

impl std::error::Error for ParseError {}
