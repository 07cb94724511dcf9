//! From marks to a short list: a [`Request`] goes through [`Request::learn`] and comes back as a
//! [`Finding`].

mod account;
mod agreement;
pub(crate) mod answers;
mod approach;
pub(crate) mod finding;
mod json;
pub(crate) mod marks;
pub(crate) mod parts;
mod person;
mod places;
mod request;
pub(crate) mod robust;
mod strict;
pub(crate) mod together;

pub use account::Account;
pub(crate) use account::listed;
pub use answers::{AnswerFile, Answers};
pub use approach::Approach;
pub use finding::Finding;
pub use marks::marks_in_column;
pub use person::Person;
pub use request::Request;
pub use robust::{Attributes, Memory, Proposal, WeightedSum};
pub use together::Together;
