#![doc = include_str!("../README.md")]
#![expect(
    missing_docs,
    reason = "its items are hidden, and have comments only where they need them"
)]

mod api;
mod assets;
mod explore;
mod guard;
mod server;

#[doc(hidden)]
pub use self::{
    api::Settings,
    explore::{Explorer, Refusal, View},
    server::Server,
};
