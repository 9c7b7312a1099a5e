//! The readers, on files as people save them.

mod documents;
mod drawing;
mod edge_lists;
mod encodings;
mod graphml;
mod limits;
mod matrices;
mod reading;
mod writing;
