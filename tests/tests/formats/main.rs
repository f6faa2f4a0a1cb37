//! The chess formats, against their specs, their own code's output, and each other.

mod binary;
mod cases;
mod corpus;
mod docs;
mod filters;
mod hostile;
mod ordinary;
mod pgn;
mod played;
mod repair;
mod round_trips;
mod rules;
mod shape;
mod tools;
