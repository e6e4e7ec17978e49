//! The load vector of the shaft under a static case.

use nalgebra::{Cholesky, DVector, Dyn};

use super::assembly::{Assembly, unsolved};
use super::mounted_throw::Cuts;
use super::rigid::{ACROSS, AXIAL, Six, TILT, TWIST, about, turned};
use crate::engine::{Engine, Fault, Rod, Throw};
use crate::modal::Case;
use crate::structure::{LoadRows, PinSection, Response, Sections, Sensor, Vector, Web};

/// The shaft held against turning at its flywheel, as the quasi-static structure is.
pub struct Statics<'a> {
    engine: &'a Engine,
    shaft: &'a Assembly,
    rows: LoadRows,
    seats: &'a [(usize, Rod)],
    factor: Cholesky<f64, Dyn>,
    hold: f64,
}

impl<'a> Statics<'a> {
    /// Each viscous link is held too. In a sum of cases that is in equilibrium, no hold carries anything.
    pub fn new(
        engine: &'a Engine,
        shaft: &'a Assembly,
        rows: LoadRows,
        seats: &'a [(usize, Rod)],
    ) -> Result<Self, Fault> {
        let mut stiffness = shaft.stiffness.clone();
        let hold = shaft.stiffness[(TWIST, TWIST)];
        for twist in shaft.attachments.viscous_links.iter().chain([&shaft.ends[1].part(TWIST)]) {
            twist.add_square(hold, &mut stiffness);
        }
        Ok(Self { engine, shaft, rows, seats, factor: stiffness.cholesky().ok_or_else(unsolved)?, hold })
    }

    /// Returns a unit rotation of the whole shaft.
    pub fn rotation(&self) -> DVector<f64> {
        self.factor.solve(&(self.shaft.ends[1].part(TWIST).dense(self.shaft.size()) * self.hold))
    }

    /// Returns the load vector of a case, including the sensors.
    pub fn column(&self, case: &Case) -> DVector<f64> {
        let shaft = self.shaft;
        let motion = self.factor.solve(&case.total_forces(&shaft.mass));
        let cuts: Vec<Cuts> = shaft.throws.iter().map(|throw| throw.cuts(&motion, &case.acceleration)).collect();
        let journals: Vec<Six> = cuts.iter().map(|cuts| cuts.faces[0]).chain([cuts[cuts.len() - 1].faces[1]]).collect();
        let [nose, flywheel] = shaft.ends.each_ref().map(|end| end.read(&motion));
        let tilt = across(&flywheel, TILT);
        let mut column = self.response(&cuts, &journals, &motion).column(self.rows);
        let row = |sensor| self.rows.sensor(sensor);
        column[row(Sensor::NoseTwist)] = nose[TWIST] - flywheel[TWIST];
        column[row(Sensor::NoseAxial)] = nose[AXIAL];
        column[row(Sensor::FlywheelTilt)] = tilt.re;
        column[row(Sensor::FlywheelTilt) + 1] = tilt.im;
        column[row(Sensor::Thrust)] = shaft.thrust.read(&motion);
        journals.iter().enumerate().for_each(|(journal, load)| column[row(Sensor::AxialForce(journal))] = -load[AXIAL]);
        column
    }

    fn response(&self, cuts: &[Cuts], journals: &[Six], motion: &DVector<f64>) -> Response {
        let radius = self.engine.drive.crank_radius();
        let pins = self.engine.layout().pins;
        let in_pin = |throw: usize, position: f64, angle: f64| {
            let load = about(&turned(angle - pins[throw].angles()[0]).tr_mul(&cuts[throw].pin), position, radius);
            PinSection { radial: load[TILT[0]], tangential: -load[TILT[1]], torque: load[TWIST] }
        };
        let sections = |(index, throw): (usize, &Throw)| {
            let web = |side: usize, inward: f64| {
                let cut = &cuts[index].webs[side];
                let load = about(cut, -inward * throw.web_distance(), radius / 2.0);
                Web {
                    moment: load[TILT[0]],
                    force: inward * load[ACROSS[1]],
                    across: [-load[ACROSS[0]], load[TILT[1]], cut[TWIST]],
                }
            };
            let [pin, rear_part] = pins[index].angles().map(|angle| in_pin(index, 0.0, angle));
            Sections { front: web(0, 1.0), rear: web(1, -1.0), pin, torque_step: rear_part.torque - pin.torque }
        };
        let supports = self.shaft.supports.iter();
        Response {
            torques: journals.iter().map(|load| load[TWIST]).collect(),
            sections: self.engine.throws.iter().enumerate().map(sections).collect(),
            bearings: supports.map(|(place, stiffness)| across(&place.read(motion), ACROSS) * stiffness).collect(),
            seats: self.seats.iter().map(|&(throw, rod)| in_pin(throw, rod.position, rod.angle)).collect(),
            speed_squared: 0.0,
        }
    }
}

/// Two parts of a motion as z − i y.
fn across(motion: &Six, [y, z]: [usize; 2]) -> Vector {
    Vector::new(motion[z], -motion[y])
}
