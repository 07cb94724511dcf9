//! Results in words, for the command and the page.

mod columns;
mod conversation;
mod counts;
mod duel;
mod joint;
mod learned;
mod lines;
mod names;
mod noise;
mod offers;
mod safe;

pub use columns::{Description, cause_of, distinct_texts};
pub use conversation::Said;
pub use counts::{chance, column_list, count, header_of, list, noun, percent, place};
pub use duel::Explanation;
pub(crate) use duel::rounded;
pub use learned::{
    AS_ARRANGED, conflict_as_json, conflict_in_words, dropped_in_words, stand_outs_in_words,
};
pub use lines::Line;
pub use names::{Labels, RowNames, naming_columns};
pub use noise::SURE;
pub use offers::{Offer, offers};
pub use safe::{
    escaped_json, in_powershell, in_shell, is_address, keeping_lines, not_a_formula, on_one_line,
};
