//! The coupled vibration in time, behind a host whose crank is rigid.
//!
//! As in the torsional [`Follower`](crate::torsion::Follower), the shaft vibrates about the host's
//! mean motion over its last working cycle. A step has two halves, since oil films need to try the
//! second: [`ModalModel::begin_step`] takes the rods' forces, and [`ModalModel::respond`] the journals' offsets.

mod record;
mod start;
mod stepper;

use std::f64::consts::TAU;

use nalgebra::Complex;
use serde::{Deserialize, Serialize};

use super::readings::{Movement, add_loads};
use super::reduced::ModalModel;
use crate::loads::RodForce;
use crate::structure::{Response, Vector};
use crate::torsion::{CycleMean, STANDSTILL_SPEED, Step, is_too_coarse, steadied};
pub use record::ModalRecord;
use stepper::Stepper;

/// What the host does to the shaft at an instant.
#[derive(Clone, Copy)]
pub struct Drive<'a> {
    /// e^{iθ}, for the crank angle θ.
    pub turn: Vector,
    pub speed: f64,
    pub rods: &'a [RodForce],
}

/// The state of the vibration, and room for its work.
#[derive(Clone, Debug)]
pub struct ModalState {
    stage: Stage,
    /// The angle turned since the first sample.
    angle: f64,
    /// The time for which the modes have listened.
    heard: f64,
    mean: CycleMean,
    /// The inputs of the first sample.
    first: Vec<f64>,
    /// In the order of [`Slots`](super::inputs::Slots).
    factors: Vec<f64>,
    /// Each mode's z and g.
    coordinates: Vec<(Complex<f64>, f64)>,
    stepper: Stepper,
    products: [Vec<f64>; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
enum Stage {
    Unstarted,
    /// In the first working cycle of a host that began at speed, and at the sample that ends it.
    Listening,
    Heard,
    /// At a sample to whose loads the shaft has had for ever to yield.
    Settled,
    Vibrating,
}

impl ModalState {
    /// False while the loads are those of the quasi-static shaft.
    #[inline(always)]
    pub fn is_vibrating(&self) -> bool {
        self.stage == Stage::Vibrating
    }

    /// The length of the step that is under way.
    #[inline(always)]
    pub fn step(&self) -> f64 {
        self.stepper.time
    }

    /// Takes the step under way as one so long that the shaft comes to rest.
    pub fn settle(&mut self) {
        self.stage = Stage::Settled;
    }

    /// Whether it vibrates as it did `before`, to this share of the modes' root mean square.
    pub fn repeats(&self, before: &Self, share: f64) -> bool {
        let pairs = || self.coordinates.iter().zip(&before.coordinates).map(|(now, then)| (now.0, then.0));
        let change: f64 = pairs().map(|(now, then)| (now - then).norm_sqr()).sum();
        change <= share * share * pairs().map(|(now, _)| now.norm_sqr()).sum::<f64>()
    }
}

impl ModalModel {
    /// The state before the first sample.
    pub fn start(&self) -> ModalState {
        ModalState {
            stage: Stage::Unstarted,
            angle: 0.0,
            heard: 0.0,
            mean: CycleMean::new(0.0, 0.0),
            first: vec![0.0; self.slots.load],
            factors: vec![0.0; self.slots.accelerations.end],
            coordinates: vec![(Complex::ZERO, 0.0); self.oscillators.len()],
            stepper: Stepper::new(self),
            products: Default::default(),
        }
    }

    /// Takes in one sample, the first included.
    #[inline(always)]
    pub fn begin_step(&self, quiver: &mut ModalState, step: Step, drive: Drive) {
        let torque = self.take_in(quiver, drive);
        // Some masters take a step before any signal has arrived. The leap that follows is no motion.
        if quiver.stage == Stage::Unstarted || quiver.mean.last_speed() == 0.0 && step.speed.abs() > STANDSTILL_SPEED {
            return self.begin(quiver, torque, step.speed);
        }
        let step = Step { time: steadied(step.time), ..step };
        let cycles = self.window_share(step);
        quiver.stage = match quiver.stage {
            Stage::Listening if quiver.mean.share_that_fills(cycles).is_some() => Stage::Heard,
            Stage::Listening => Stage::Listening,
            _ => Stage::Vibrating,
        };
        quiver.mean.add(step, cycles, torque);
        quiver.angle += step.turned;
        if quiver.is_vibrating() {
            quiver.mean.ease(cycles);
            self.derive_inputs(quiver, torque);
        } else {
            (quiver.mean.eased, quiver.heard) = (quiver.mean.latest, quiver.heard + step.time);
        }
        let model = if quiver.is_vibrating() { self } else { self.listener() };
        quiver.stepper.depart(model, &quiver.coordinates, step.time, quiver.mean.eased.speed);
    }

    /// Ends the step, with the moving journals at these offsets in the shaft's frame. While the shaft
    /// [vibrates](ModalState::is_vibrating), it may be ended again with others.
    #[inline(always)]
    pub fn respond(&self, quiver: &mut ModalState, offsets: impl Iterator<Item = Vector>) {
        if matches!(quiver.stage, Stage::Listening | Stage::Heard) {
            quiver.stepper.arrive(self.listener(), &mut quiver.factors, &mut quiver.coordinates);
        }
        if quiver.stage != Stage::Listening {
            let pairs = quiver.factors[self.slots.offsets.clone()].as_chunks_mut().0;
            pairs.iter_mut().zip(offsets).for_each(|(pair, offset)| *pair = [offset.re, offset.im]);
        }
        match quiver.stage {
            Stage::Vibrating => quiver.stepper.arrive(self, &mut quiver.factors, &mut quiver.coordinates),
            Stage::Heard => self.hand_over(quiver),
            Stage::Settled => self.come_to_rest(quiver),
            Stage::Unstarted | Stage::Listening => {}
        }
    }

    /// Adds the vibration's loads to those of the quasi-static shaft, whose instant this must be.
    #[inline(always)]
    pub fn show(
        &self,
        quiver: &mut ModalState,
        turn: Vector,
        loads: (&mut Response, &mut [f64]),
        movement: &mut Movement,
    ) {
        let (is_vibrating, [column, still]) = (quiver.is_vibrating(), &mut quiver.products);
        let (statics, dynamics) = quiver.factors.split_at(self.slots.load);
        self.readings.apply(if is_vibrating { dynamics } else { &[] }, column);
        self.still.apply(statics, still);
        movement.read(add_loads(column, turn, loads.0, loads.1), still, turn);
    }

    /// Writes the host's inputs among the factors, and returns its driving torque.
    #[inline(always)]
    pub fn take_in(&self, quiver: &mut ModalState, Drive { turn, speed, rods }: Drive) -> f64 {
        quiver.factors[self.slots.turning.clone()].copy_from_slice(&[turn.re, turn.im, speed * speed]);
        let pairs = quiver.factors[self.slots.rods.clone()].as_chunks_mut().0;
        pairs.iter_mut().zip(rods).for_each(|(pair, rod)| *pair = [rod.radial, rod.tangential]);
        self.torque(&quiver.factors)
    }

    #[inline(always)]
    fn torque(&self, factors: &[f64]) -> f64 {
        self.crank_radius * factors[self.slots.rods.clone()].iter().skip(1).step_by(2).sum::<f64>()
    }

    /// How far a step moves the window of the means. At a standstill there is no cycle to wait for.
    #[inline(always)]
    fn window_share(&self, step: Step) -> f64 {
        let by_time = || step.time * self.elastic()[0].frequency / TAU;
        let share = if step.speed.abs() < STANDSTILL_SPEED { by_time() } else { step.turned.abs() / self.cycle };
        if step.time > 0.0 { share.min(1.0) } else { 0.0 }
    }

    /// The load takes what the mean acceleration leaves of the mean torque.
    #[inline(always)]
    fn derive_inputs(&self, quiver: &mut ModalState, torque: f64) {
        let (mean, held) = (quiver.mean.eased, self.held_share(quiver.mean.eased.speed));
        quiver.factors[self.slots.load] =
            held * torque + (1.0 - held) * (mean.torque - self.inertia * mean.acceleration);
        quiver.factors[self.slots.spin_up] = (1.0 - held) * mean.acceleration;
        for (input, blade) in quiver.factors[self.slots.blades.clone()].iter_mut().zip(&self.blades) {
            *input = blade.torque(quiver.angle, mean.speed);
        }
    }

    /// Whether such a step misses more than a few per cent of a mode that a strong order can excite.
    #[inline(always)]
    pub fn is_too_coarse(&self, step: Step) -> bool {
        is_too_coarse(step, self.elastic().iter().map(|mode| mode.frequency))
    }

    /// The offsets that the step was last ended with.
    #[inline(always)]
    pub fn offsets<'a>(&self, quiver: &'a ModalState) -> impl Iterator<Item = Vector> + use<'a> {
        quiver.factors[self.slots.offsets.clone()].as_chunks().0.iter().map(|&[re, im]| Vector::new(re, im))
    }

    /// What the vibration would add to the force on each bearing whose journal moves, in the shaft's
    /// frame, were the step under way ended with those.
    #[inline(always)]
    pub fn bearing_forces<'a>(&self, quiver: &'a mut ModalState) -> impl Iterator<Item = Vector> + use<'a> {
        quiver.stepper.arrive(self, &mut quiver.factors, &mut quiver.coordinates);
        let forces = &mut quiver.products[0];
        self.on_films.1.iter().for_each(|matrix| matrix.apply(&quiver.factors[self.slots.load..], forces));
        forces.as_chunks().0.iter().map(|&[re, im]| Vector::new(re, im))
    }

    /// How that force on one bearing changes with an offset in another, at the end of the step under way.
    pub fn bearing_change(&self, quiver: &ModalState, on: usize, moved: usize, offset: Vector) -> Vector {
        let (forcing, first) = (&self.modal[0], self.slots.accelerations.start - self.slots.load);
        let of_mode = |mode: usize| {
            let force = forcing[(mode, 2 * moved)] * offset.re + forcing[(mode, 2 * moved + 1)] * offset.im;
            let [re, im] = [0, 1].map(|part| self.on_films.0[(2 * on + part, first + mode)]);
            Vector::new(re, im) * force * quiver.stepper.unyielded(self, mode)
        };
        (0..self.oscillators.len()).map(of_mode).sum()
    }
}
