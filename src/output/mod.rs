//! Writes routes for people and for other programs.
