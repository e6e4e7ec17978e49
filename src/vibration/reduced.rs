//! The shaft in its lowest modes: all that is worked out once, and never changes.

use std::f64::consts::FRAC_1_SQRT_2;

use nalgebra::{Complex, DMatrix, DVector};

use super::assembly::{Assembly, unsolved};
use super::eigen;
use super::inputs::{self, Case, Slots};
use super::ports::{self, Port};
use super::readings::{MOTIONS, Statics};
use crate::engine::{Engine, Fault, Rod};
use crate::structure::{Influence, Response};
use crate::torsion::{BladeOrder, STANDSTILL_SPEED};

/// A rigid mode's speed fades at this share of the lowest frequency, so that it has a steady state.
const LEAK: f64 = 1e-6;
/// The discs are taken to spin at no more than this share of the speed at which the shaft whirls.
const NEAR_WHIRLING: f64 = 0.8;
/// At a speed below the lowest frequency over this, no order excites anything.
const CRAWLING_ORDER: f64 = 100.0;

/// One mode. With z = η' − λ̄ η, it obeys z' = λ z + g. Of a rigid mode only the speed η' is kept.
#[derive(Clone, Copy, Debug)]
pub struct Oscillator {
    /// ω, in rad/s.
    pub frequency: f64,
    /// λ
    pub(super) rate: Complex<f64>,
    /// η over the imaginary part of z.
    pub(super) reach: f64,
}

impl Oscillator {
    fn elastic(frequency: f64, damping_ratio: f64) -> Self {
        let rate = Complex::new(-damping_ratio, (1.0 - damping_ratio * damping_ratio).sqrt()) * frequency;
        Self { frequency, rate, reach: 1.0 / rate.im }
    }

    /// η and η'
    #[inline(always)]
    pub(super) fn resolve(&self, z: Complex<f64>) -> [f64; 2] {
        let displacement = z.im * self.reach;
        [displacement, z.re + self.rate.re * displacement]
    }

    pub(super) fn compose(&self, [displacement, velocity]: [f64; 2]) -> Complex<f64> {
        Complex::from(velocity) - self.rate.conj() * displacement * f64::from(self.frequency > 0.0)
    }
}

#[derive(Clone, Debug)]
pub struct ModalModel {
    /// The rigid ones first.
    pub oscillators: Vec<Oscillator>,
    pub rigid: usize,
    /// The lowest speed at which the shaft whirls in step with its turning. Above that it is unstable.
    pub whirling_speed: f64,
    pub(super) slots: Slots,
    pub(super) ports: Vec<Port>,
    pub(super) blades: Vec<BladeOrder>,
    /// F and B, with a row for each mode.
    pub(super) modal: [DMatrix<f64>; 2],
    /// F, B and Bᵀ once more, laid out for speed.
    pub(super) forcing: Influence,
    pub(super) from_ports: Influence,
    pub(super) to_ports: Influence,
    /// From the load and all factors after it to a column of readings.
    pub(super) readings: Influence,
    /// The same to the force on each bearing whose journal moves, as it is and for speed.
    pub(super) on_films: (DMatrix<f64>, Option<Influence>),
    /// From the factors before the load to the motions.
    pub(super) still: Influence,
    /// How many of a column's readings are loads that stress the shaft.
    pub(super) loads: usize,
    /// Of all that turns.
    pub(super) inertia: f64,
    pub damping_ratio: f64,
    pub(super) cycle: f64,
    pub(super) crank_radius: f64,
    /// On oil films, the model that stands in for this one until the shaft begins to vibrate.
    pub(super) stand_in: Option<Box<ModalModel>>,
}

fn influence(matrix: &DMatrix<f64>) -> Influence {
    Influence::new(&matrix.column_iter().map(|column| column.iter().copied().collect()).collect::<Vec<_>>())
}

impl ModalModel {
    /// `seats` are the rods, with their throws, under which the pin's loads are wanted. `moving` are
    /// the supports whose journals move in them.
    pub fn new(engine: &Engine, seats: &[(usize, Rod)], moving: &[usize]) -> Result<Self, Fault> {
        let (modal, shaft) = (engine.modal()?, Assembly::mounted(engine)?);
        let (rigid, statics) = (shaft.rigid_modes(), Statics::new(engine, &shaft, seats)?);
        let modes = shaft.modes(rigid + modal.modes.unwrap_or(shaft.usual_modes()))?;
        let oscillators = oscillators(&modes, rigid, modal.damping_ratio)?;
        let shapes = || modes.shapes.column_iter().map(|shape| shape.into_owned());

        let (ports, port_forces): (Vec<Port>, Vec<DVector<f64>>) = ports::all(&shaft, &modes).into_iter().unzip();
        let blades: Vec<BladeOrder> = shaft.driveline.blades.iter().map(|&(_, blade)| blade).collect();
        let slots =
            Slots::new([moving.len(), engine.drive.cylinders.len(), blades.len(), ports.len(), oscillators.len()]);
        let rotation = statics.rotation();
        let mut cases = inputs::unit_cases(engine, &shaft, moving, rotation.clone());
        cases.extend(port_forces.into_iter().map(Case::of_forces).chain(shapes().map(Case::of_acceleration)));

        let [forcing, from_ports] = [slots.inputs(), slots.ports.clone()].map(|part| {
            let forces: Vec<_> = cases[part].iter().map(|case| statics.forces(case)).collect();
            modes.shapes.tr_mul(&DMatrix::from_columns(&forces))
        });
        let columns: Vec<DVector<f64>> = cases.iter().map(|case| statics.column(case).into()).collect();
        let (still, readings) =
            (DMatrix::from_columns(&columns[..slots.load]), DMatrix::from_columns(&columns[slots.load..]));
        let bearing_rows: Vec<usize> =
            moving.iter().flat_map(|&k| Response::bearing_rows(engine.throws.len(), k)).collect();
        let on_films = readings.select_rows(&bearing_rows);
        let mut reduced = Self {
            stand_in: None,
            whirling_speed: whirling_speed(&oscillators, &ports, &from_ports),
            forcing: influence(&forcing),
            from_ports: influence(&from_ports),
            to_ports: influence(&from_ports.transpose()),
            modal: [forcing, from_ports],
            on_films: (on_films.clone(), (!moving.is_empty()).then(|| influence(&on_films))),
            still: influence(&still.rows(still.nrows() - MOTIONS, MOTIONS).into_owned()),
            loads: readings.nrows() - MOTIONS - 1 - shaft.journals.len(),
            readings: influence(&readings),
            inertia: rotation.dot(&(&shaft.mass * &rotation)),
            damping_ratio: modal.damping_ratio,
            cycle: engine.drive.cycle(),
            crank_radius: engine.drive.crank_radius(),

            oscillators,
            rigid,
            slots,
            ports,
            blades,
        };
        let springs: Vec<f64> = moving.iter().flat_map(|&k| [shaft.supports[k].1; 2]).collect();
        reduced.stand_in = (!moving.is_empty()).then(|| Box::new(reduced.as_if_on_films(&springs)));
        Ok(reduced)
    }

    /// Each mode is damped by the share of its energy that lies in these `springs`, one for each part of
    /// the offsets. That is rough, but on bare springs a start at a critical speed would ring far too hard.
    fn as_if_on_films(&self, springs: &[f64]) -> Self {
        let mut damped = self.clone();
        for (index, mode) in damped.oscillators.iter_mut().enumerate().skip(self.rigid) {
            let energies =
                springs.iter().enumerate().map(|(part, spring)| self.modal[0][(index, part)].powi(2) / spring);
            let share = energies.sum::<f64>() / mode.frequency.powi(2);
            *mode = Oscillator::elastic(mode.frequency, (self.damping_ratio + share).min(FRAC_1_SQRT_2));
        }
        damped
    }

    pub fn elastic(&self) -> &[Oscillator] {
        &self.oscillators[self.rigid..]
    }

    /// Whether a speed is too near to whirling for the discs' forces to be taken in full.
    #[inline(always)]
    pub fn is_too_fast(&self, speed: f64) -> bool {
        speed.abs() > NEAR_WHIRLING * self.whirling_speed
    }

    /// The speed that the ports' forces are for.
    #[inline(always)]
    pub(super) fn spin(&self, speed: f64) -> f64 {
        speed.abs().min(NEAR_WHIRLING * self.whirling_speed).copysign(speed)
    }

    /// Up to this speed the shaft crawls.
    #[inline(always)]
    pub(super) fn crawl(&self) -> f64 {
        STANDSTILL_SPEED.max(self.elastic()[0].frequency / CRAWLING_ORDER)
    }

    /// The share of the torque's swings that the load takes. At speed the shaft is free, and its
    /// inertia takes them. At a crawl they would stall it, so whatever turns it must hold them.
    #[inline(always)]
    pub(super) fn held_share(&self, speed: f64) -> f64 {
        (2.0 - speed.abs() / self.crawl()).clamp(0.0, 1.0)
    }

    /// A of x' = A x + …, in the lowest `count` modes. x has ω η of each, and then η' of each.
    pub(super) fn state_matrix(&self, speed: f64, count: usize) -> DMatrix<f64> {
        let (modes, shapes) = (&self.oscillators[..count], self.modal[1].rows(0, count));
        let mut matrix = DMatrix::zeros(2 * count, 2 * count);
        for (i, mode) in modes.iter().enumerate() {
            (matrix[(i, count + i)], matrix[(count + i, i)]) = (mode.frequency, -mode.frequency);
            let fading = if i < self.rigid { [-1.0, mode.rate.re] } else { [0.0, 2.0 * mode.rate.re] };
            [matrix[(i, i)], matrix[(count + i, count + i)]] = fading;
        }
        for (index, port) in self.ports.iter().enumerate() {
            let [own, crossed, still] = port.law(self.spin(speed));
            let by_state = |j: usize| match j.checked_sub(count) {
                Some(j) => own * shapes[(j, index)] + crossed * shapes[(j, port.partner)],
                None if j < self.rigid => 0.0,
                None => still * shapes[(j, index)] / modes[j].frequency,
            };
            matrix.rows_mut(count, count).ger(
                1.0,
                &shapes.column(index),
                &DVector::from_fn(2 * count, |j, _| by_state(j)),
                1.0,
            );
        }
        matrix
    }
}

fn oscillators(modes: &eigen::Modes, rigid: usize, damping_ratio: f64) -> Result<Vec<Oscillator>, Fault> {
    let noise = modes.squares[..rigid].iter().fold(0.0, |noise, square| square.abs().max(noise));
    let lowest = modes.squares.get(rigid).filter(|&&square| square > 1e3 * noise).ok_or_else(unsolved)?.sqrt();
    let free = Oscillator { frequency: 0.0, rate: (-LEAK * lowest).into(), reach: 0.0 };
    let elastic = modes.squares[rigid..].iter().map(|square| Oscillator::elastic(square.sqrt(), damping_ratio));
    Ok(std::iter::repeat_n(free, rigid).chain(elastic).collect())
}

/// Where ω² + Ω² B S Bᵀ first becomes singular.
fn whirling_speed(modes: &[Oscillator], ports: &[Port], shapes: &DMatrix<f64>) -> f64 {
    let scaled = shapes
        .map_with_location(|mode, _, b| if modes[mode].frequency > 0.0 { b / modes[mode].frequency } else { 0.0 });
    let softening = scaled.map_with_location(|_, port, b| -b * ports[port].stiffening) * scaled.transpose();
    1.0 / softening.symmetric_eigenvalues().max().max(f64::MIN_POSITIVE).sqrt()
}
