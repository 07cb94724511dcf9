//! What earlier releases offered beside the present way. Each item forwards to that way or to the
//! code under it, and nothing else depends on this folder.

#![allow(deprecated, missing_docs)]

mod helpers;
mod robust;
mod saved;
mod strict;

// A re-export cannot be deprecated, and an alias would not let `use Outcome::Found` compile.
#[doc(hidden)]
pub use pskyline_elicit::{Method, Options, Outcome};

pub use self::helpers::*;
pub use self::robust::{Advice, Dialogue};
pub use self::saved::SavedAnswers;
pub use self::strict::ShortList;
