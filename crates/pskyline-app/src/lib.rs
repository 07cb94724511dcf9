#![doc = include_str!("../README.md")]
#![expect(
    missing_docs,
    reason = "its items are hidden, and have comments only where they need them"
)]

mod data;
mod export;
mod job;
mod listing;
mod member;
mod plot;
mod saved;
mod spec;
mod words;

#[doc(hidden)]
pub use self::{
    data::{Data, Origin},
    export::{Export, as_keyword},
    job::{
        Basis, Demand, Extent, Heard, Joint, List, NearMiss, Outcome, Why, best, learn, together,
        why,
    },
    listing::{Listing, Summaries, write_csv},
    member::{Member, members},
    plot::{COLOURS, Drawing, Layout, Plot, Standing},
    saved::{Resumed, Saved, is_same_file, people},
    spec::{Arrangement, Change, Flags, ReadFlags, Setting, Spec, Stated, Wish, spelled, tiers_of},
    words::*,
};
