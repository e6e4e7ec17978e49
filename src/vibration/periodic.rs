//! The steady state on springs, harmonic by harmonic.

use std::f64::consts::TAU;

use nalgebra::{Complex, DMatrix};

use super::ports::solve;
use super::reduced::ModalModel;
use crate::structure::Influence;
use crate::torsion::{BladeOrder, Spectrum};
use crate::wide::with_wide_vectors;

type Wave = Complex<f64>;

/// Orders are taken up to the first at least, and up to the second where the modes reach so far.
const ORDERS: [f64; 2] = [60.0, 180.0];

impl ModalModel {
    /// What vibration adds to each of the loads that [`add_loads`](super::add_loads) takes, blades apart.
    /// `rods` are the spectra of each rod's radial and tangential force over a working cycle.
    pub fn periodic(&self, speed: f64, rods: &[Spectrum]) -> Vec<Spectrum> {
        let (slots, to_a_turn) = (&self.slots, self.cycle / TAU);
        let reach = self.oscillators[self.oscillators.len() - 1].frequency / speed.abs();
        let count = ((reach.clamp(ORDERS[0], ORDERS[1]) * to_a_turn) as usize + 1).min(rods[0].len());
        let mut harmonic = Harmonic::new(self, speed);
        let mut spectra = vec![Vec::with_capacity(count); self.loads];
        for index in 0..count {
            let (order, inputs) = (index as f64 / to_a_turn, harmonic.cleared());
            inputs[slots.rods.clone()].iter_mut().zip(rods).for_each(|(input, rod)| *input = rod[index]);
            let torque = rods.iter().skip(1).step_by(2).map(|rod| rod[index]).sum::<Wave>() * self.crank_radius;
            inputs[slots.load] = if index == 0 { torque } else { torque * self.held_share(speed) };
            let turning = &mut inputs[slots.turning.clone()];
            if index == 0 {
                turning[2] = (speed * speed).into();
            } else if order == 1.0 {
                turning[..2].copy_from_slice(&[Wave::ONE, -Wave::I]);
            }
            spectra.iter_mut().zip(harmonic.loads(order * speed)).for_each(|(spectrum, &load)| spectrum.push(load));
        }
        spectra
    }

    /// Takes the propellers' blades out of the motion, since their orders need not repeat with the cycle.
    pub fn take_blades(&mut self) -> Vec<BladeOrder> {
        self.stand_in.iter_mut().for_each(|stand_in| stand_in.blades.clear());
        std::mem::take(&mut self.blades)
    }

    /// The amplitudes of the same loads in each order of those `blades`.
    pub fn blade_loads(&self, blades: &[BladeOrder], speed: f64) -> Vec<Vec<Wave>> {
        let loads = |(blade, slot): (&BladeOrder, usize)| {
            let mut harmonic = Harmonic::new(self, speed);
            harmonic.cleared()[slot] = blade.amplitude(speed).into();
            harmonic.loads(blade.order * speed)[..self.loads].to_vec()
        };
        blades.iter().zip(self.slots.blades.clone()).map(loads).collect()
    }
}

/// The work on one frequency, with its memory kept for the next.
struct Harmonic<'a> {
    model: &'a ModalModel,
    spin: f64,
    /// From the modes' receptances to the ports', each pair of ports once.
    pairs: Influence,
    factors: Vec<Wave>,
    receptances: Vec<Wave>,
    /// The modes' forces, and their displacements.
    modal: [Vec<Wave>; 2],
    matrix: DMatrix<Wave>,
    forces: DMatrix<Wave>,
    product: Product,
}

/// Multiplies waves by a real matrix.
#[derive(Default)]
struct Product {
    part: Vec<f64>,
    parts: [Vec<f64>; 2],
    waves: Vec<Wave>,
}

impl Product {
    fn of(&mut self, matrix: &Influence, waves: &[Wave]) -> &[Wave] {
        for (index, product) in self.parts.iter_mut().enumerate() {
            self.part.clear();
            self.part.extend(waves.iter().map(|wave| [wave.re, wave.im][index]));
            with_wide_vectors(
                #[inline(always)]
                || matrix.apply(&self.part, product),
            );
        }
        self.waves.clear();
        self.waves.extend(self.parts[0].iter().zip(&self.parts[1]).map(|(&re, &im)| Wave::new(re, im)));
        &self.waves
    }
}

impl<'a> Harmonic<'a> {
    fn new(model: &'a ModalModel, speed: f64) -> Self {
        let (modes, ports) = model.modal[1].shape();
        let pairs = |mode: usize| {
            let shape = model.modal[1].row(mode);
            (0..ports).flat_map(|p| (0..=p).map(move |q| shape[p] * shape[q])).collect()
        };
        Self {
            model,
            spin: model.spin(speed),
            pairs: Influence::new(&(0..modes).map(pairs).collect::<Vec<_>>()),
            factors: vec![Wave::ZERO; model.slots.accelerations.end],
            receptances: vec![Wave::ZERO; modes],
            modal: [vec![Wave::ZERO; modes], vec![Wave::ZERO; modes]],
            matrix: DMatrix::zeros(ports, ports),
            forces: DMatrix::zeros(ports, 1),
            product: Product::default(),
        }
    }

    fn cleared(&mut self) -> &mut [Wave] {
        self.factors.fill(Wave::ZERO);
        &mut self.factors
    }

    /// Under the inputs that stand among the factors.
    fn loads(&mut self, frequency: f64) -> &[Wave] {
        let (model, slots) = (self.model, &self.model.slots);
        for (receptance, mode) in self.receptances.iter_mut().zip(&model.oscillators) {
            let stiffness = Wave::new(mode.frequency.powi(2) - frequency * frequency, -2.0 * mode.rate.re * frequency);
            *receptance = if stiffness == Wave::ZERO { Wave::ZERO } else { stiffness.inv() };
        }
        let count = self.receptances.len();
        self.modal[0].copy_from_slice(&self.product.of(&model.forcing, &self.factors[slots.inputs()])[..count]);
        self.find_port_forces(frequency);
        self.factors[slots.ports.clone()].copy_from_slice(self.forces.as_slice());

        let more = self.product.of(&model.from_ports, self.forces.as_slice());
        for (i, acceleration) in self.factors[slots.accelerations.clone()].iter_mut().enumerate() {
            let passed_on = self.receptances[i] * model.oscillators[i].frequency.powi(2);
            *acceleration = (self.modal[0][i] + more[i]) * (1.0 - passed_on);
        }
        self.product.of(&model.readings, &self.factors[slots.load..])
    }

    /// With the ports' law Z and receptance H, and their motion u without forces: (1 − Z H) s = Z u.
    fn find_port_forces(&mut self, frequency: f64) {
        let (model, [forces, displacements]) = (self.model, &mut self.modal);
        displacements.iter_mut().zip(forces.iter().zip(&self.receptances)).for_each(|(own, (f, h))| *own = f * h);
        let laws = model.ports.iter().map(|port| {
            let [own, crossed, still] = port.law(self.spin);
            (Wave::new(still, own * frequency), Wave::new(0.0, crossed * frequency), port.partner)
        });
        let free = self.product.of(&model.to_ports, displacements);
        for (p, (own, crossed, partner)) in laws.clone().enumerate() {
            self.forces[p] = own * free[p] + crossed * free[partner];
        }
        let pairs = self.product.of(&self.pairs, &self.receptances);
        let receptance = |p: usize, q: usize| pairs[p.max(q) * (p.max(q) + 1) / 2 + p.min(q)];
        for (p, (own, crossed, partner)) in laws.enumerate() {
            for q in 0..model.ports.len() {
                self.matrix[(p, q)] = f64::from(p == q) - own * receptance(p, q) - crossed * receptance(partner, q);
            }
        }
        solve(&mut self.matrix, &mut self.forces);
    }
}
