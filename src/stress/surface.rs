//! The stress points of a shaft from CAD. Their stresses are known for [the loads on their pin or journal](BarrelLoad),
//! and those follow from the load vector.

use nalgebra::{DMatrix, Matrix6xX, RowDVector};

use super::point::StressPoint;
use crate::engine::{BARREL_LOADS, BarrelLoad, Engine, Layout, SurfacePoint};
use crate::structure::{LoadRows, Section, Sensor, Vector, carry, force, turned};

/// A number, or a force and a moment, for a unit of each row of the load vector.
type Number = RowDVector<f64>;
type Load = Matrix6xX<f64>;

const TORQUE: usize = 3;

/// Returns the matrix from the load vector to the loads on each barrel.
pub fn barrel_loads(engine: &Engine, rows: LoadRows) -> Vec<DMatrix<f64>> {
    let loads = BarrelLoads { engine, layout: engine.layout(), rows };
    (0..=2 * engine.throws.len()).map(|barrel| loads.of(barrel)).collect()
}

pub fn stress_points(engine: &Engine, rows: LoadRows) -> Vec<StressPoint> {
    let of_barrels = barrel_loads(engine, rows);
    let sites = engine.layout().sites;
    let stress_point = |point: &SurfacePoint| {
        let columns = of_barrels[point.barrel].column_iter().enumerate().filter(|(_, loads)| loads.amax() > 0.0);
        let stress = |(row, loads): (usize, nalgebra::DVectorView<f64>)| {
            (row, [0, 1].map(|part| point.stresses.iter().zip(&loads).map(|(unit, load)| unit[part] * load).sum()))
        };
        let location = sites.iter().position(|&site| site == point.site).unwrap_or(0);
        StressPoint { location, matrix: columns.map(stress).collect() }
    };
    engine.surface_points().iter().map(stress_point).collect()
}

/// Loads refer to the first journal's centre, until [`Self::of`] moves them to their barrel.
struct BarrelLoads<'a> {
    engine: &'a Engine,
    layout: Layout,
    rows: LoadRows,
}

impl BarrelLoads<'_> {
    /// Returns the matrix from the load vector to the loads on a barrel.
    fn of(&self, barrel: usize) -> DMatrix<f64> {
        let index = barrel / 2;
        let start = self.layout.journals[index];
        let (centre, [ahead, behind], on_webs) = if barrel % 2 == 1 {
            let cuts = [0, 1].map(|side| self.in_pin(index, side, index));
            (start + self.engine.throws[index].front_span, cuts, [self.on_web(index, 0), self.on_web(index, 1)])
        } else {
            let front = index.checked_sub(1).map_or_else(|| self.none(), |throw| self.on_web(throw, 1));
            let rear = if index < self.rows.throws { self.on_web(index, 0) } else { self.none() };
            (start, self.in_journal(index), [front, rear])
        };
        let to_centre = carry(-centre, 0.0).transpose();
        let mut loads = DMatrix::zeros(BARREL_LOADS, self.rows.count());
        loads.rows_mut(0, 6).copy_from(&(to_centre * &ahead));
        loads.rows_mut(BarrelLoad::ON_BARREL, 5).copy_from(&(to_centre * (behind - ahead)).rows(1, 5));
        loads.set_row(BarrelLoad::FRONT_WEB, &on_webs[0]);
        loads.set_row(BarrelLoad::REAR_WEB, &on_webs[1]);
        loads.set_row(BarrelLoad::SPEED_SQUARED, &self.speed_squared());
        loads
    }

    fn none(&self) -> Number {
        Number::zeros(self.rows.count())
    }

    fn row(&self, row: usize) -> Number {
        Number::from_fn(self.rows.count(), |_, column| f64::from(column == row))
    }

    fn speed_squared(&self) -> Number {
        if self.rows.has_surface { self.row(self.rows.speed_squared()) } else { self.none() }
    }

    /// Returns the matrix that moves a load from a web's centre and frame to the first journal's.
    fn leaving_web(&self, throw: usize, side: usize) -> nalgebra::Matrix6<f64> {
        let own = &self.engine.throws[throw];
        let x = self.layout.journals[throw] + own.front_span + [-1.0, 1.0][side] * own.web_distance();
        carry(x, 0.0).transpose() * turned(self.layout.pins[throw].angles()[side])
    }

    /// Returns the [loads across a web](LoadRows::across_web). A host's section loads give them by statics, if the throw's
    /// inertia is neglected.
    fn across(&self, throw: usize, side: usize) -> [Number; 3] {
        if self.rows.has_surface {
            return [0, 1, 2].map(|part| self.row(self.rows.across_web(throw, side) + part));
        }
        let torque = self.row(throw + side);
        let shear = (&torque - self.row(self.rows.pin_torques(throw)[side])) / self.engine.drive.crank_radius();
        let lever = [-1.0, 1.0][side] * self.engine.throws[throw].web_distance();
        let moment = &shear * lever - self.row(self.rows.section(throw, Section::PinTangential));
        [shear, moment, torque]
    }

    /// Returns the load at a cut between a web and its pin. The axial force is that of `journal`.
    fn in_pin(&self, throw: usize, side: usize, journal: usize) -> Load {
        let sections = [[Section::FrontForce, Section::FrontMoment], [Section::RearForce, Section::RearMoment]][side];
        let [radial, moment] = sections.map(|section| self.row(self.rows.section(throw, section)));
        let [shear, moment_across, torque] = self.across(throw, side);
        let axial = -self.row(self.rows.sensor(Sensor::AxialForce(journal)));
        // The web's moment refers to half the crank radius.
        let about_axis = moment + &axial * (self.engine.drive.crank_radius() / 2.0);
        self.leaving_web(throw, side)
            * Load::from_rows(&[axial, -shear, radial * [1.0, -1.0][side], torque, about_axis, moment_across])
    }

    /// Returns the torque that turns a web.
    fn on_web(&self, throw: usize, side: usize) -> Number {
        let [.., in_pin] = self.across(throw, side);
        (in_pin - self.row(throw + side)) * [1.0, -1.0][side]
    }

    /// Returns the loads at the cuts in front of a journal and behind it.
    fn in_journal(&self, journal: usize) -> [Load; 2] {
        let past_web = |throw: usize, side: usize| {
            let centrifugal = self.leaving_web(throw, side) * force(self.engine.throws[throw].web_unbalance(side));
            let mut load = self.in_pin(throw, side, journal) + centrifugal * [-1.0, 1.0][side] * self.speed_squared();
            load.set_row(TORQUE, &self.row(journal));
            load
        };
        match journal {
            0 => [self.past_bearing(past_web(0, 0), 0, 1.0), past_web(0, 0)],
            last if last == self.rows.throws => {
                [past_web(last - 1, 1), self.past_bearing(past_web(last - 1, 1), last, -1.0)]
            }
            _ => [past_web(journal - 1, 1), past_web(journal, 0)],
        }
    }

    /// Returns the load on the outer side of an end journal. Without its force, the bearing is taken to carry all the shear.
    fn past_bearing(&self, inner: Load, journal: usize, sign: f64) -> Load {
        let on_bearing = if self.rows.has_surface {
            let [along, across] = [0, 1].map(|part| self.row(self.rows.bearing(journal) + part));
            (force(Vector::ONE) * along + force(Vector::I) * across) * sign
        } else {
            Load::from_fn(self.rows.count(), |part, row| if part == 1 || part == 2 { -inner[(part, row)] } else { 0.0 })
        };
        inner + carry(self.layout.journals[journal], 0.0).tr_mul(&on_bearing)
    }
}
