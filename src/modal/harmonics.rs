//! The steady state on springs, harmonic by harmonic.

use std::f64::consts::TAU;

use nalgebra::{Complex, DMatrix};

use super::elements::{BladeOrder, solve};
use super::model::ModalModel;
use crate::structure::Influence;
use crate::wide::with_wide_vectors;

type Wave = Complex<f64>;
/// The mean, and then each harmonic c of Σ Re(c e^{ikφ}).
pub type Spectrum = Vec<Wave>;

/// The bounds of the highest order. Between them, it is the order of the highest mode.
const ORDERS: [f64; 2] = [60.0, 180.0];

impl ModalModel {
    /// Returns what the vibration adds to the load vector in each harmonic, without the blades. `rods` are the
    /// spectra of each rod's radial and tangential force over a working cycle.
    pub fn harmonics(&self, speed: f64, rods: &[Spectrum]) -> Vec<Vec<Wave>> {
        let slots = &self.slots;
        let turns = self.cycle / TAU;
        let highest_order = self.dynamics.oscillators.last().map_or(0.0, |mode| mode.frequency) / speed.abs();
        let count = ((highest_order.clamp(ORDERS[0], ORDERS[1]) * turns) as usize + 1).min(rods[0].len());
        let mut harmonic = Harmonic::new(self, speed);
        let mut loads = Vec::with_capacity(count);
        for index in 0..count {
            let order = index as f64 / turns;
            let inputs = harmonic.cleared();
            inputs[slots.rods.clone()].iter_mut().zip(rods).for_each(|(input, rod)| *input = rod[index]);
            let torque = rods.iter().skip(1).step_by(2).map(|rod| rod[index]).sum::<Wave>() * self.crank_radius;
            inputs[slots.load] = if index == 0 { torque } else { torque * self.held_share(speed) };
            let turning = &mut inputs[slots.turning.clone()];
            if index == 0 {
                turning[2] = (speed * speed).into();
            } else if order == 1.0 {
                turning[..2].copy_from_slice(&[Wave::ONE, -Wave::I]);
            }
            loads.push(harmonic.loads(order * speed).to_vec());
        }
        loads
    }

    /// Returns the amplitudes of the load vector in each blade order.
    pub fn blade_loads(&self, speed: f64) -> Vec<Vec<Wave>> {
        let loads = |(blade, slot): (&BladeOrder, usize)| {
            let mut harmonic = Harmonic::new(self, speed);
            harmonic.cleared()[slot] = blade.amplitude(speed).into();
            harmonic.loads(blade.order * speed).to_vec()
        };
        self.blades.iter().zip(self.slots.blades.clone()).map(loads).collect()
    }
}

/// The solver for one frequency. Its memory is reused for the next.
struct Harmonic<'a> {
    model: &'a ModalModel,
    element_speed: f64,
    /// The matrix from the modes' receptances to the elements', with each pair of elements once.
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
            product.resize(matrix.padded_rows(), 0.0);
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
        let shapes = &model.dynamics.element_shapes;
        let (modes, elements) = shapes.shape();
        let pairs: Vec<_> = (0..elements).flat_map(|p| (0..=p).map(move |q| (p, q))).collect();
        let pairs = DMatrix::from_fn(pairs.len(), modes, |pair, mode| {
            shapes[(mode, pairs[pair].0)] * shapes[(mode, pairs[pair].1)]
        });
        Self {
            model,
            element_speed: model.dynamics.element_speed(speed),
            pairs: Influence::new(&pairs),
            factors: vec![Wave::ZERO; model.slots.accelerations.end],
            receptances: vec![Wave::ZERO; modes],
            modal: [vec![Wave::ZERO; modes], vec![Wave::ZERO; modes]],
            matrix: DMatrix::zeros(elements, elements),
            forces: DMatrix::zeros(elements, 1),
            product: Product::default(),
        }
    }

    fn cleared(&mut self) -> &mut [Wave] {
        self.factors.fill(Wave::ZERO);
        &mut self.factors
    }

    /// Returns the load vector under the inputs among the factors.
    fn loads(&mut self, frequency: f64) -> &[Wave] {
        let model = self.model;
        let slots = &model.slots;
        for (receptance, mode) in self.receptances.iter_mut().zip(&model.dynamics.oscillators) {
            let stiffness = Wave::new(mode.frequency.powi(2) - frequency * frequency, -2.0 * mode.rate.re * frequency);
            *receptance = if stiffness == Wave::ZERO { Wave::ZERO } else { stiffness.inv() };
        }
        let count = self.receptances.len();
        self.modal[0].copy_from_slice(&self.product.of(&model.forcing, &self.factors[slots.inputs()])[..count]);
        self.find_element_forces(frequency);
        self.factors[slots.elements.clone()].copy_from_slice(self.forces.as_slice());

        let more = self.product.of(&model.from_elements, self.forces.as_slice());
        for (i, acceleration) in self.factors[slots.accelerations.clone()].iter_mut().enumerate() {
            let passed_on = self.receptances[i] * model.dynamics.oscillators[i].frequency.powi(2);
            *acceleration = (self.modal[0][i] + more[i]) * (1.0 - passed_on);
        }
        self.product.of(&model.readings, &self.factors[slots.load..])
    }

    /// Solves (1 − Z H) s = Z u for the elements' forces s. Z is their law, H their receptance and u their free motion.
    fn find_element_forces(&mut self, frequency: f64) {
        let model = self.model;
        let [forces, displacements] = &mut self.modal;
        displacements.iter_mut().zip(forces.iter().zip(&self.receptances)).for_each(|(own, (f, h))| *own = f * h);
        let laws = model.dynamics.elements.iter().map(|element| {
            let [own, crossed, stiffness] = element.law(self.element_speed);
            (Wave::new(stiffness, own * frequency), Wave::new(0.0, crossed * frequency), element.partner)
        });
        let free = self.product.of(&model.to_elements, displacements);
        for (p, (own, crossed, partner)) in laws.clone().enumerate() {
            self.forces[p] = own * free[p] + crossed * free[partner];
        }
        let pairs = self.product.of(&self.pairs, &self.receptances);
        let receptance = |p: usize, q: usize| pairs[p.max(q) * (p.max(q) + 1) / 2 + p.min(q)];
        for (p, (own, crossed, partner)) in laws.enumerate() {
            for q in 0..model.dynamics.elements.len() {
                self.matrix[(p, q)] = f64::from(p == q) - own * receptance(p, q) - crossed * receptance(partner, q);
            }
        }
        solve(&mut self.matrix, &mut self.forces);
    }
}
