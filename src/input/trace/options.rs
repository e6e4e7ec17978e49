//! The options for reading a pressure trace.

use crate::choices;
use crate::input::table::Hints;

choices! {
    /// The meaning of several pressure columns side by side.
    EachColumn { Cylinder = "cylinder", Cycle = "cycle" }
}

/// Each option has a flag, and a key in the engine file.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub unit: Option<String>,
    pub column: Option<String>,
    pub each_column: Option<EachColumn>,
    pub angle_column: Option<String>,
    pub angle_unit: Option<String>,
    /// The file's angle at firing top dead centre.
    pub tdc: Option<f64>,
    /// The pressure wherever the file has none.
    pub fill: Option<f64>,
    /// The engine's speed, for a trace over time.
    pub speed: Option<f64>,
    /// The sensor's gain, for a trace in volts.
    pub gain: Option<String>,
    /// Whether the engine does not fire, so that a low peak and negative work are plausible.
    pub motored: bool,
    pub strokes: Option<usize>,
    pub hints: Hints,
}
