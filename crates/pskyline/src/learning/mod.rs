//! From marks to a short list: a [`Request`] goes through [`Request::learn`] and comes back as a
//! [`Finding`].

mod account;
mod answers;
mod approach;
mod finding;
mod json;
mod marks;
mod parts;
mod person;
mod request;
mod robust;
mod strict;
mod together;

pub use account::Account;
pub(crate) use account::listed;
pub use answers::{AnswerFile, Answers, SavedAnswers, answer_named, name_of_answer};
pub use approach::Approach;
pub use finding::Finding;
pub use marks::{marks_as_json, marks_in_column, renumbered, row_with_id};
pub use parts::PartSummary;
pub use person::Person;
pub use request::Request;
pub use robust::{Advice, Attributes, Dialogue, Memory, Proposal, WeightedSum};
pub use strict::ShortList;
pub use together::Together;
