#![doc = include_str!("../README.md")]

mod api;
mod assets;
mod guard;
mod server;

#[doc(hidden)]
pub use server::{Server, Settings};
