//! The error type of meshing and solving.

/// A cause and a remedy.
pub type Failure = (String, String);
