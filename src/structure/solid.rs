//! The shaft with its finite-element flexibility, by the force method. That flexibility belongs to each throw of a row,
//! or to a whole shaft from CAD.
//!
//! The redundants are the bending moments over the bearings. They take the values that make the
//! complementary energy least.

use std::f64::consts::PI;

use nalgebra::{DMatrix, DMatrixView, DVector, Matrix4, Vector4};

use super::case::LoadCase;
use super::ports;
use super::statics::{EndMoments, Moments, Span, ThrowLoads, Vector};
use crate::engine::{Engine, Fault, Flexibility, Outboard, POISSON, Ports, Throw, second_moment};

/// Cowper's shear coefficient of a round section.
const SHEAR_COEFFICIENT: f64 = 6.0 * (1.0 + POISSON) / (7.0 + 6.0 * POISSON);
/// The row of [`Flexibility`] that belongs to the dial gauge, or to the torque.
const EXTRA: usize = 3;

pub struct Shaft<'a> {
    pub(super) engine: &'a Engine,
    pub(super) spans: &'a [Span],
    /// This is empty for a shaft from CAD.
    flexibilities: Vec<&'a Flexibility>,
}

/// An unknown moment at a bearing: the one that passes over it, or the one its spring takes.
#[derive(Clone, Copy)]
enum Redundant {
    Passing(usize),
    Spring(usize),
}

/// Internal forces, and the displacements that do work on them.
#[derive(Default)]
struct Work {
    forces: Vec<f64>,
    displacements: Vec<f64>,
}

impl Work {
    fn add(&mut self, force: Vector, displacement: Vector) {
        self.forces.extend([force.re, force.im]);
        self.displacements.extend([displacement.re, displacement.im]);
    }
}

fn flexibility(throw: &Throw) -> Result<&Flexibility, Fault> {
    let missing =
        || Fault::new("method.structure", "the throws have no finite-element results").remedy("build the FMU again");
    throw.solid.as_ref().and_then(|solid| solid.flexibility.as_ref()).ok_or_else(missing)
}

/// A throw's twist under a unit torque, from bearing centre to bearing centre.
pub fn torsional_compliance(engine: &Engine, index: usize) -> Result<f64, Fault> {
    if let Some(whole) = engine.cad_structure() {
        return Ok(whole.torsional_compliance(Ports::journal(index), Ports::journal(index + 1)));
    }
    let throw = &engine.throws[index];
    let flexibility = flexibility(throw)?;
    let rigidity = engine.material.shear_modulus() * 2.0 * throw.journal_second_moment();
    Ok(2.0 * flexibility.across_odd[EXTRA][EXTRA] + (throw.length() - 2.0 * flexibility.span) / rigidity)
}

impl<'a> Shaft<'a> {
    pub fn new(engine: &'a Engine, spans: &'a [Span]) -> Result<Self, Fault> {
        let throws = engine.throws.iter().filter(|_| engine.cad_structure().is_none());
        Ok(Self { engine, spans, flexibilities: throws.map(flexibility).collect::<Result<_, _>>()? })
    }

    /// The end moments of each case; `None` if the bearings do not hold the shaft.
    pub fn solve(&self, cases: &[LoadCase]) -> Option<Vec<Moments>> {
        let redundants = self.redundants();
        let count = 2 * redundants.len();
        let unloaded = LoadCase::at_rest(self.engine, self.spans, Vector::ZERO);
        let unit = |index: usize| {
            self.work(&unloaded, &redundants, &DVector::from_fn(count, |row, _| f64::from(row == index)))
        };
        let units: Vec<Work> = (0..count).map(unit).collect();
        let gaps = |work: &Work| {
            DVector::from_fn(count, |row, _| {
                units[row].forces.iter().zip(&work.displacements).map(|(f, d)| f * d).sum::<f64>()
            })
        };
        let columns: Vec<_> = units.iter().map(gaps).collect();
        let factor = DMatrix::from_fn(count, count, |row, column| columns[column][row]).cholesky()?;

        let solve = |case| {
            let values = -factor.solve(&gaps(&self.work(case, &redundants, &DVector::zeros(count))));
            self.moments(&self.bearing_moments(case, &redundants, &values))
        };
        Some(cases.iter().map(solve).collect())
    }

    /// Returns how far a throw's webs move apart at its dial gauge.
    #[cfg(feature = "cli")]
    pub fn opening(&self, index: usize, case: &LoadCase, moments: &Moments) -> f64 {
        if let Some(whole) = self.engine.cad_structure() {
            return ports::loads(whole, self.spans, case, moments)
                .iter()
                .zip(&whole.gauges[index])
                .map(|(a, b)| a * b)
                .sum();
        }
        let [even, ..] = self.half_loads(index, case, moments.throws[index]);
        2.0 * Vector4::from(self.flexibilities[index].in_plane_even[EXTRA]).dot(&even)
    }

    fn redundants(&self) -> Vec<Redundant> {
        let sprung = (0..=self.spans.len()).filter(|&k| self.engine.bearings[k].rotational_stiffness > 0.0);
        (1..self.engine.supports().count() - 1).map(Redundant::Passing).chain(sprung.map(Redundant::Spring)).collect()
    }

    /// The moment ahead of and behind each bearing, in the shaft's frame.
    fn bearing_moments(&self, case: &LoadCase, redundants: &[Redundant], values: &DVector<f64>) -> Vec<[Vector; 2]> {
        let last = self.spans.len();
        let mut moments = vec![[Vector::ZERO; 2]; last + 1];
        moments[0] = [case.nose_moment(); 2];
        moments[last] = [case.overhung_moment(); 2];
        for (index, redundant) in redundants.iter().enumerate() {
            let value = Vector::new(values[2 * index], values[2 * index + 1]);
            match *redundant {
                Redundant::Passing(k) => moments[k] = moments[k].map(|moment| moment + value),
                Redundant::Spring(k) => moments[k][usize::from(k < last)] += value,
            }
        }
        moments
    }

    fn moments(&self, at_bearings: &[[Vector; 2]]) -> Moments {
        Moments::over_journals(self.spans, |k| at_bearings[k])
    }

    fn work(&self, case: &LoadCase, redundants: &[Redundant], values: &DVector<f64>) -> Work {
        let at_bearings = self.bearing_moments(case, redundants, values);
        let mut reactions = vec![Vector::ZERO; at_bearings.len()];
        let outboard_reaction = case.outboard_reaction(at_bearings[self.spans.len()][1]);
        reactions[0] = -case.nose_force();
        reactions[self.spans.len()] = -case.tail_beyond(0.0).0 - outboard_reaction.unwrap_or_default();
        reactions.iter_mut().zip(&case.journals).for_each(|(reaction, own)| *reaction -= own);
        let mut work = Work::default();
        if let Some((outboard, reaction)) = self.engine.outboard.zip(outboard_reaction) {
            self.add_outboard(&mut work, &outboard, case, reaction);
        }
        let moments = self.moments(&at_bearings);
        for (index, (span, &ends)) in self.spans.iter().zip(&moments.throws).enumerate() {
            let [front, rear] = span.end_shears(&case.throws[index], ends);
            reactions[index] += front * span.direction;
            reactions[index + 1] -= rear * span.direction;
        }
        (0..self.flexibilities.len()).for_each(|index| self.add_throw(&mut work, index, case, moments.throws[index]));
        if let Some(whole) = self.engine.cad_structure() {
            let loads = ports::loads(whole, self.spans, case, &moments);
            work.displacements
                .extend(&(DMatrixView::from_slice(&whole.flexibility, whole.size(), whole.size()) * &loads));
            work.forces.extend(&loads);
        }
        for (k, bearing) in self.engine.bearings.iter().enumerate() {
            work.add(reactions[k], reactions[k] * bearing.compliance() - case.offsets[k]);
            if bearing.rotational_stiffness > 0.0 {
                let taken = at_bearings[k][1] - at_bearings[k][0];
                work.add(taken, taken / bearing.rotational_stiffness);
            }
        }
        work
    }

    fn add_throw(&self, work: &mut Work, index: usize, case: &LoadCase, ends: EndMoments) {
        let g = self.flexibilities[index];
        let matrices = [g.in_plane_even, g.in_plane_odd, g.across_even, g.across_odd];
        for (loads, matrix) in self.half_loads(index, case, ends).iter().zip(matrices) {
            work.forces.extend(loads);
            work.displacements.extend(&(2.0 * Matrix4::from(matrix) * loads));
        }
        let [front, rear] = self.spans[index].end_shears(&case.throws[index], ends);
        let [front_extra, rear_extra] = self.extra_lengths(index);
        self.add_journal(work, index, front_extra, ends.front + front * front_extra / 2.0, front);
        self.add_journal(work, index, rear_extra, ends.rear - rear * rear_extra / 2.0, rear);
    }

    /// Returns the lengths of journal in front of and behind the finite-element model.
    fn extra_lengths(&self, index: usize) -> [f64; 2] {
        let throw = &self.engine.throws[index];
        [throw.front_span, throw.rear_span].map(|span| span - self.flexibilities[index].span)
    }

    /// Adds a length of plain journal, given the moment at its middle.
    fn add_journal(&self, work: &mut Work, index: usize, length: f64, moment: Vector, shear: Vector) {
        let throw = &self.engine.throws[index];
        self.add_bar(work, [throw.journal_second_moment(), throw.journal_area()], length, moment, shear);
    }

    /// Adds a Timoshenko beam of a section with this second moment and area.
    fn add_bar(&self, work: &mut Work, [second_moment, area]: [f64; 2], length: f64, moment: Vector, shear: Vector) {
        let bending = length / (self.engine.material.youngs_modulus * second_moment);
        let shearing = length / (SHEAR_COEFFICIENT * self.engine.material.shear_modulus() * area);
        work.add(moment, moment * bending);
        work.add(shear, shear * (bending * length * length / 12.0 + shearing));
    }

    /// Adds the shaft to the outboard bearing, from load to load, and that bearing.
    fn add_outboard(&self, work: &mut Work, outboard: &Outboard, case: &LoadCase, reaction: Vector) {
        let section = [second_moment(outboard.shaft_diameter, 0.0), PI / 4.0 * outboard.shaft_diameter.powi(2)];
        let stops = case.tail.iter().map(|load| load.x).filter(|&x| x < outboard.distance).chain([outboard.distance]);
        let mut from = 0.0;
        for to in stops {
            let middle = (from + to) / 2.0;
            let (force, moment) = case.tail_beyond(middle);
            self.add_bar(work, section, to - from, moment + reaction * (outboard.distance - middle), force + reaction);
            from = to;
        }
        work.add(reaction, reaction * outboard.bearing.compliance() - case.offsets[self.spans.len() + 1]);
    }

    /// A throw's loads, split into the four parts of [`Flexibility`].
    fn half_loads(&self, index: usize, case: &LoadCase, ends: EndMoments) -> [Vector4<f64>; 4] {
        let ThrowLoads { front_web, pin, rods, rear_web } = &case.throws[index];
        // Across the crank plane a web has no load of its own, so its force moves to the rod, scaled by their levers.
        let throw = &self.engine.throws[index];
        let span = self.flexibilities[index].span;
        let lever = (span - throw.web_distance()) / (span - self.spans[index].pin.rod_spacing() / 2.0);
        let webs_across = lever * (front_web.force.im + rear_web.force.im) / 2.0;
        let front_web = front_web.force.re;
        let rear_web = rear_web.force.re;
        let [front_shear, rear_shear] = self.spans[index].end_shears(&case.throws[index], ends);
        let [front_extra, rear_extra] = self.extra_lengths(index);
        let front = ends.front + front_shear * front_extra;
        let rear = ends.rear - rear_shear * rear_extra;

        let (even, odd) = ((front + rear) / 2.0, (front - rear) / 2.0);
        let even_rod = (pin.force + rods.iter().map(|rod| rod.force).sum::<Vector>()) / 2.0;
        // A rod at the pin's centre has no odd part.
        let side = |x: f64| f64::from(x < pin.x) - f64::from(x > pin.x);
        let odd_rod = rods.iter().map(|rod| rod.force * side(rod.x)).sum::<Vector>() / 2.0;
        let torque = (case.torques[index] + case.torques[index + 1]) / 2.0;
        [
            Vector4::new(even.re, even_rod.re, (front_web + rear_web) / 2.0, 0.0),
            Vector4::new(odd.re, odd_rod.re, (front_web - rear_web) / 2.0, 0.0),
            Vector4::new(even.im, even_rod.im + webs_across, 0.0, 0.0),
            Vector4::new(odd.im, odd_rod.im, 0.0, torque),
        ]
    }
}
