//! The readers, on files as people save them.

mod documents;
mod drawing;
mod edge_lists;
mod encodings;
mod exports;
mod graphml;
mod limits;
mod literals;
mod lookalikes;
mod matrices;
mod positions;
mod quoting;
mod reading;
mod samples;
mod writing;
