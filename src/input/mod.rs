//! Reads instances, stop lists and routes from the files that people have.
