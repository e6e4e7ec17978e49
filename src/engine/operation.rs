//! How the engine runs: its speed, and the pressure in its cylinders.

use std::f64::consts::PI;

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Operation {
    pub speed: Option<f64>,
    /// The lowest and highest speed in service. `None` only if the file names no speed at all.
    pub speed_range: Option<[f64; 2]>,
    /// The speed at full power, which the rules for barred ranges refer to.
    pub rated_speed: Option<f64>,
    /// The load points, in order of speed. A single point applies at every speed.
    pub load_points: Vec<LoadPoint>,
    pub misfiring_cylinder: Option<usize>,
    /// The whole number of working cycles at the start of a run that do not count.
    pub settle_cycles: f64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct LoadPoint {
    pub speed: f64,
    /// One curve for all cylinders, or one each.
    pub curves: Vec<PressureCurve>,
}

impl Operation {
    #[cfg(feature = "cli")]
    pub fn is_astern(&self) -> bool {
        self.speed.is_some_and(|speed| speed < 0.0)
    }

    /// Scales the pressure above the compression line to a share of full load. A `load` of 0 is motoring.
    #[cfg(feature = "cli")]
    pub fn at_load(&self, load: f64) -> Self {
        let mut scaled = self.clone();
        for curve in scaled.load_points.iter_mut().flat_map(|point| &mut point.curves) {
            let pressure = |&angle: &f64| load * curve.at(angle) + (1.0 - load) * curve.unfired(angle);
            curve.pressures = curve.angles.iter().map(pressure).collect();
        }
        scaled
    }

    /// Interpolates a value linearly between the load points. Beyond the ends it is constant.
    pub fn blend(&self, speed: f64, at_point: impl Fn(usize) -> f64) -> f64 {
        let points = &self.load_points;
        let speed = speed.abs();
        let above = points.partition_point(|point| point.speed < speed);
        if above == 0 || above == points.len() {
            return at_point(above.saturating_sub(1));
        }
        let (low, high) = (points[above - 1].speed, points[above].speed);
        let share = (speed - low) / (high - low);
        at_point(above - 1) * (1.0 - share) + at_point(above) * share
    }

    /// Returns the absolute pressure at a crank `angle` from the cylinder's own firing top dead centre.
    ///
    /// An engine that runs astern is under power, so it burns its fuel at angles below that dead centre.
    pub fn pressure(&self, cylinder: usize, angle: f64, speed: f64) -> f64 {
        let angle = if speed < 0.0 { -angle } else { angle };
        self.blend(speed, |point| {
            let curves = &self.load_points[point].curves;
            let curve = &curves[cylinder.min(curves.len() - 1)];
            if self.misfiring_cylinder == Some(cylinder) { curve.unfired(angle) } else { curve.at(angle) }
        })
    }
}

/// Absolute pressure over one working cycle, linear between its points and periodic.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PressureCurve {
    pub cycle: f64,
    /// The angles from firing top dead centre, rising within 0..cycle.
    pub angles: Vec<f64>,
    pub pressures: Vec<f64>,
}

impl PressureCurve {
    /// Builds a curve from (angle after firing top dead centre, pressure) pairs, in any window and order.
    #[cfg(feature = "cli")]
    pub fn new(cycle: f64, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        let within = |angle: f64| Some(angle.rem_euclid(cycle)).filter(|a| cycle - a > 1e-9).unwrap_or(0.0);
        let mut points: Vec<_> = points.into_iter().map(|(angle, p)| (within(angle), p)).collect();
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        points.dedup_by(|a, b| a.0 - b.0 < 1e-9);
        let (angles, pressures) = points.into_iter().unzip();
        Self { cycle, angles, pressures }
    }

    pub fn at(&self, angle: f64) -> f64 {
        let angle = angle - self.cycle * (angle / self.cycle).floor();
        let count = self.angles.len();
        let above = self.first_above(angle);
        let (low, high, from, to) = match above {
            0 => (count - 1, 0, self.angles[count - 1] - self.cycle, self.angles[0]),
            _ if above == count => (count - 1, 0, self.angles[count - 1], self.angles[0] + self.cycle),
            _ => (above - 1, above, self.angles[above - 1], self.angles[above]),
        };
        self.pressures[low] + (self.pressures[high] - self.pressures[low]) * (angle - from) / (to - from)
    }

    /// Most traces are evenly spaced, so try that index before searching.
    fn first_above(&self, angle: f64) -> usize {
        let guess = ((angle - self.angles[0]) / self.cycle * self.angles.len() as f64) as usize;
        match self.angles.get(guess..guess.saturating_add(2)) {
            Some(&[from, to]) if from <= angle && angle < to => guess + 1,
            _ => self.angles.partition_point(|&a| a <= angle),
        }
    }

    /// The pressure without combustion: expansion retraces the compression line.
    pub fn unfired(&self, angle: f64) -> f64 {
        let angle = angle.rem_euclid(self.cycle);
        if angle < PI { self.at(angle).min(self.at(-angle)) } else { self.at(angle) }
    }

    /// The highest pressure, and its angle within half a cycle of firing top dead centre.
    #[cfg(feature = "cli")]
    pub fn peak(&self) -> (f64, f64) {
        let points = self.pressures.iter().copied().zip(self.angles.iter().copied());
        let (pressure, angle) = points.fold((f64::MIN, 0.0), |best, p| if p.0 > best.0 { p } else { best });
        (pressure, if angle > self.cycle / 2.0 { angle - self.cycle } else { angle })
    }
}

/// One revolution per minute, in rad/s.
pub const RPM: f64 = PI / 30.0;

/// Writes a range of speed, rounded outward to whole rpm, or to tenths on a slow engine.
pub fn in_rpm([from, to]: [f64; 2]) -> String {
    let decimals = usize::from(to < 300.0 * RPM);
    let scale = 10_f64.powi(decimals as i32);
    let from = (from / RPM * scale + 1e-6).floor() / scale;
    let to = (to / RPM * scale - 1e-6).ceil() / scale + 0.0;
    if from >= to { format!("{from:.decimals$} rpm") } else { format!("{from:.decimals$} to {to:.decimals$} rpm") }
}
