//! Every quantity of one instant.

use crate::engine::Engine;
use crate::film::Reading;
use crate::linear::LinearModel;
use crate::loads::RodForce;
use crate::structure::{Influence, LoadRows, Section, Sensor, Vector};

#[derive(Clone, Debug)]
pub struct Signals {
    pub crank_angle: f64,
    /// e^{iθ}, for that angle θ.
    pub(super) turn: Vector,
    pub speed: f64,
    pub pressures: Vec<f64>,
    pub rods: Vec<RodForce>,
    /// The inputs of the linear model, which follow from the above.
    pub linear_inputs: Vec<f64>,
    /// The load vector, with its entries at `rows`.
    pub loads: Vec<f64>,
    pub rows: LoadRows,
    /// The state of each oil film.
    pub films: Vec<Reading>,
    /// [σ, τ] at the first stress point of each location.
    pub stresses: Vec<[f64; 2]>,
    /// The stress in each bearing's studs.
    pub studs: Vec<f64>,
}

/// The address of one number in [`Signals`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Signal {
    CrankAngle,
    Speed,
    Pressure(usize),
    Radial(usize),
    Tangential(usize),
    /// A cylinder, and one of the host's axes. It is only ever an input.
    Joint(usize, usize),
    Torque(usize),
    Section(usize, Section),
    BearingY(usize),
    BearingZ(usize),
    Bearing(usize),
    Sigma(usize),
    Tau(usize),
    Stud(usize),
    Film(usize, FilmSignal),
    Sensor(Sensor),
    /// The flywheel's tilt about y and about z, and its size.
    TiltY,
    TiltZ,
    Tilt,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FilmSignal {
    Thickness,
    Pressure,
    OffsetY,
    OffsetZ,
}

impl Signals {
    pub(super) fn new(engine: &Engine, shaft: &LinearModel, studs: usize) -> Self {
        Self {
            crank_angle: 0.0,
            turn: Vector::ONE,
            speed: 0.0,
            pressures: vec![0.0; engine.drive.cylinders.len()],
            rods: vec![RodForce::default(); engine.drive.cylinders.len()],
            linear_inputs: Vec::new(),
            loads: Influence::padded_zeros(shaft.rows.count()),
            rows: shaft.rows,
            films: Vec::new(),
            stresses: vec![[0.0; 2]; shaft.locations.len()],
            studs: vec![0.0; studs],
        }
    }

    #[inline(always)]
    pub fn turn_to(&mut self, crank_angle: f64) {
        self.crank_angle = crank_angle;
        self.turn = Vector::cis(crank_angle);
    }

    /// Returns the torque in each journal.
    #[inline(always)]
    pub fn torques(&self) -> &[f64] {
        &self.loads[..self.rows.journals()]
    }

    /// Returns the force of the shaft on a bearing, in the engine's frame.
    #[inline(always)]
    pub fn bearing_force(&self, bearing: usize) -> Vector {
        self.in_engine_frame(self.rows.bearing(bearing))
    }

    #[inline(always)]
    fn in_engine_frame(&self, row: usize) -> Vector {
        Vector::new(self.loads[row], self.loads[row + 1]) * self.turn
    }

    #[inline]
    pub fn get(&self, signal: Signal) -> f64 {
        let tilt = || self.in_engine_frame(self.rows.sensor(Sensor::FlywheelTilt));
        match signal {
            Signal::CrankAngle => self.crank_angle,
            Signal::Speed => self.speed,
            Signal::Pressure(j) => self.pressures[j],
            Signal::Radial(j) => self.rods[j].radial,
            Signal::Tangential(j) => self.rods[j].tangential,
            Signal::Joint(..) => unreachable!("a joint's force is kept only as its rod's"),
            Signal::Torque(k) => self.loads[k],
            Signal::Section(i, section) => self.loads[self.rows.section(i, section)],
            Signal::BearingY(k) => -self.bearing_force(k).im,
            Signal::BearingZ(k) => self.bearing_force(k).re,
            Signal::Bearing(k) => self.bearing_force(k).norm_sqr().sqrt(),
            Signal::Sigma(location) => self.stresses[location][0],
            Signal::Tau(location) => self.stresses[location][1],
            Signal::Stud(k) => self.studs[k],
            Signal::Film(film, FilmSignal::Thickness) => self.films[film].thickness,
            Signal::Film(film, FilmSignal::Pressure) => self.films[film].pressure,
            Signal::Film(film, FilmSignal::OffsetY) => -self.films[film].offset.im,
            Signal::Film(film, FilmSignal::OffsetZ) => self.films[film].offset.re,
            Signal::Sensor(sensor) => self.loads[self.rows.sensor(sensor)],
            Signal::TiltY => -tilt().im,
            Signal::TiltZ => tilt().re,
            Signal::Tilt => tilt().norm(),
        }
    }
}
