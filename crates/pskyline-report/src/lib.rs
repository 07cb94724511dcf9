#![doc = include_str!("../README.md")]
#![expect(
    missing_docs,
    reason = "its items are hidden, and have comments only where they need them"
)]

mod columns;
mod duel;
mod learned;
mod names;
mod noise;
mod plot;
mod safe;
mod svg;
mod words;

#[doc(hidden)]
pub use self::{
    columns::{Description, distinct_texts},
    duel::Explanation,
    learned::{conflict_as_json, conflict_in_words, dropped_in_words, stand_outs_in_words},
    names::{RowNames, naming_columns},
    noise::SURE,
    plot::{Plot, Standing},
    safe::{escaped_json, in_shell, is_address, keeping_lines, not_a_formula, on_one_line},
    words::{chance, column_list, count, header_of, list, percent, place},
};
