//! The chess formats, against their specs, their own code's output, and each other.

mod archives;
mod binary;
mod cases;
mod compression;
mod corpus;
mod dedup;
mod docs;
mod filters;
mod hostile;
mod labels;
mod packing;
mod pgn;
mod played;
mod repair;
mod round_trips;
mod rules;
mod saved_text;
mod scores;
mod skipping;
mod tools;
