//! The wording and the JSON shapes that the command, the page and Python share. They are hidden
//! because they change with those three. Rows count from 1 in all of them.

mod columns;
mod duel;
mod learned;
mod plot;
mod safe;
mod svg;
pub(crate) mod tree;
mod words;

pub use self::columns::Description;
pub(crate) use self::columns::distinct_texts;
pub use self::duel::Explanation;
pub(crate) use self::duel::capital;
pub use self::learned::{
    advice_as_json, conflict_as_json, conflict_in_words, dropped_in_words, short_list_as_json,
    short_list_in_words,
};
pub use self::plot::{Plot, Standing};
pub use self::safe::{escaped_json, in_shell, keeping_lines, not_a_formula, on_one_line};
pub use self::words::{RowNames, chance, column_list, count, header_of, list, percent, renumbered};
