//! The options of an alignment.

/// The inputs other than the sheet. Bearings are counted from 0.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The pin's angle from the bottom when the gauge is beside the rod.
    pub beside_rod: f64,
    /// The distance from the pin's axis to the gauge. `None` means level with the journal's far side.
    pub gauge_distance: Option<f64>,
    /// The measured gaps under some journals. `seated` says that the other journals have no gap.
    pub gaps: Vec<(usize, f64)>,
    pub seated: bool,
    pub held: Option<[usize; 2]>,
    /// The deflection limits: none, one for all throws, or one for each throw.
    pub vertical_limits: Vec<f64>,
    pub horizontal_limits: Vec<f64>,
}
