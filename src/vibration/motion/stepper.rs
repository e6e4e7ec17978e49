//! One step of the modes: exact for each alone, under forces that are linear over it.
//!
//! The ports' forces at its end are solved for together with the motion that they cause. Dampers and
//! Coriolis forces feed on velocity, and such a step makes no energy from them, however long it is.

use nalgebra::{Complex, DMatrix};

use crate::torsion::ExactStep;
use crate::vibration::ports::solve;
use crate::vibration::reduced::ModalModel;

/// Holds nothing that does not follow from the state.
#[derive(Clone, Debug)]
pub struct Stepper {
    /// The step and the speed that the rest is for; NaN for none.
    pub time: f64,
    spin: f64,
    strides: Vec<ExactStep>,
    /// Each mode's z for a unit force at the step's end.
    yielding: Vec<Complex<f64>>,
    /// The ports' displacements and velocities for unit forces there.
    receptances: [DMatrix<f64>; 2],
    /// From the ports' forces on the motion without them, to those on the motion with them.
    feedback: DMatrix<f64>,
    matrix: DMatrix<f64>,
    /// Each mode's z at the step's end, were there no force by then.
    coasting: Vec<Complex<f64>>,
    /// The modes' displacements and velocities, and the ports'.
    modal: [Vec<f64>; 2],
    at_ports: [Vec<f64>; 2],
    /// The modes' forces from the inputs and from the ports.
    forces: [Vec<f64>; 2],
}

/// A speed to twelve bits, so that one that barely changes keeps its matrix.
#[inline(always)]
fn rounded(speed: f64) -> f64 {
    f64::from_bits((speed.to_bits() + (1 << 39)) & !((1 << 40) - 1))
}

impl Stepper {
    pub fn new(model: &ModalModel) -> Self {
        let (modes, square) = (model.oscillators.len(), DMatrix::zeros(model.ports.len(), model.ports.len()));
        Self {
            time: f64::NAN,
            spin: f64::NAN,
            strides: vec![ExactStep::default(); modes],
            yielding: vec![Complex::ZERO; modes],
            receptances: [square.clone(), square.clone()],
            feedback: square.clone(),
            matrix: square,
            coasting: vec![Complex::ZERO; modes],
            modal: [vec![0.0; modes], vec![0.0; modes]],
            at_ports: Default::default(),
            forces: Default::default(),
        }
    }

    /// Makes the next step work out its own matrices.
    pub fn forget(&mut self) {
        self.time = f64::NAN;
    }

    /// Begins a step of `time` from each mode's z and g.
    #[inline(always)]
    pub fn depart(&mut self, model: &ModalModel, coordinates: &[(Complex<f64>, f64)], time: f64, speed: f64) {
        let spin = rounded(model.spin(speed));
        if time != self.time {
            self.set_time(model, time);
        }
        if spin != self.spin {
            self.set_spin(model, spin);
        }
        for ((coasting, stride), &(z, g)) in self.coasting.iter_mut().zip(&self.strides).zip(coordinates) {
            *coasting = stride.coast(z, g);
        }
    }

    /// Ends it under the inputs among the `factors`, and fills in the other factors.
    #[inline(always)]
    pub fn arrive(&mut self, model: &ModalModel, factors: &mut [f64], coordinates: &mut [(Complex<f64>, f64)]) {
        model.forcing.apply(&factors[model.slots.inputs()], &mut self.forces[0]);
        let unforced = self.coasting.iter().zip(&self.yielding).zip(&self.forces[0]);
        coordinates
            .iter_mut()
            .zip(unforced)
            .for_each(|((z, _), ((coasting, yielding), f))| *z = coasting + yielding * f);
        self.measure(model, coordinates);

        let port_forces = &mut factors[model.slots.ports.clone()];
        port_forces.fill(0.0);
        for (port, column) in self.feedback.as_slice().chunks_exact(port_forces.len()).enumerate() {
            let force = self.port_force(model, port, self.spin);
            port_forces.iter_mut().zip(column).for_each(|(sum, share)| *sum += share * force);
        }
        model.from_ports.apply(port_forces, &mut self.forces[1]);
        let more = self.yielding.iter().zip(&self.forces[1]);
        coordinates.iter_mut().zip(more).for_each(|((z, _), (yielding, force))| *z += yielding * force);
        self.balance(model, factors, coordinates);
    }

    /// Finds the ports' forces from the modes' z, and then all else.
    pub fn refresh(
        &mut self,
        model: &ModalModel,
        factors: &mut [f64],
        coordinates: &mut [(Complex<f64>, f64)],
        speed: f64,
    ) {
        self.measure(model, coordinates);
        for (port, force) in factors[model.slots.ports.clone()].iter_mut().enumerate() {
            *force = self.port_force(model, port, model.spin(speed));
        }
        self.resume(model, factors, coordinates);
    }

    /// Finds each mode's g and a from its z, the inputs and the ports' forces.
    pub fn resume(&mut self, model: &ModalModel, factors: &mut [f64], coordinates: &mut [(Complex<f64>, f64)]) {
        model.forcing.apply(&factors[model.slots.inputs()], &mut self.forces[0]);
        model.from_ports.apply(&factors[model.slots.ports.clone()], &mut self.forces[1]);
        self.balance(model, factors, coordinates);
    }

    #[inline(always)]
    fn balance(&self, model: &ModalModel, factors: &mut [f64], coordinates: &mut [(Complex<f64>, f64)]) {
        let forces = self.forces[0].iter().zip(&self.forces[1]).map(|(given, of_ports)| given + of_ports);
        let modes = coordinates.iter_mut().zip(&model.oscillators).zip(forces);
        for (acceleration, (((z, g), mode), force)) in factors[model.slots.accelerations.clone()].iter_mut().zip(modes)
        {
            (*g, *acceleration) = (force, force - mode.frequency * mode.frequency * mode.resolve(*z)[0]);
        }
    }

    /// Finds how the ports move.
    #[inline(always)]
    fn measure(&mut self, model: &ModalModel, coordinates: &[(Complex<f64>, f64)]) {
        let [displacements, velocities] = &mut self.modal;
        let modes = model.oscillators.iter().zip(coordinates);
        for ((displacement, velocity), (mode, &(z, _))) in
            displacements.iter_mut().zip(velocities.iter_mut()).zip(modes)
        {
            [*displacement, *velocity] = mode.resolve(z);
        }
        model.to_ports.apply(displacements, &mut self.at_ports[0]);
        model.to_ports.apply(velocities, &mut self.at_ports[1]);
    }

    #[inline(always)]
    fn port_force(&self, model: &ModalModel, index: usize, spin: f64) -> f64 {
        let (port, [displacements, velocities]) = (&model.ports[index], &self.at_ports);
        let [own, crossed, still] = port.law(spin);
        own * velocities[index] + crossed * velocities[port.partner] + still * displacements[index]
    }

    /// The share of a force at the step's end that a mode's stiffness has not yet taken up.
    pub fn unyielded(&self, model: &ModalModel, index: usize) -> f64 {
        let mode = &model.oscillators[index];
        1.0 - mode.frequency * mode.frequency * mode.resolve(self.yielding[index])[0]
    }

    fn set_time(&mut self, model: &ModalModel, time: f64) {
        for ((stride, yielding), mode) in self.strides.iter_mut().zip(&mut self.yielding).zip(&model.oscillators) {
            *stride = ExactStep::new(mode.rate, time);
            *yielding = stride.advance(Complex::ZERO, Complex::ZERO, Complex::ONE);
        }
        let (modes, ports) = model.modal[1].shape();
        for (port, shape) in model.modal[1].as_slice().chunks_exact(modes).enumerate() {
            for (part, receptance) in self.receptances.iter_mut().enumerate() {
                let motions = model.oscillators.iter().zip(&self.yielding).map(|(mode, &z)| mode.resolve(z)[part]);
                self.modal[0].iter_mut().zip(motions.zip(shape)).for_each(|(own, (motion, b))| *own = motion * b);
                model.to_ports.apply(&self.modal[0], &mut self.at_ports[0]);
                receptance.column_mut(port).copy_from_slice(&self.at_ports[0][..ports]);
            }
        }
        (self.time, self.spin) = (time, f64::NAN);
    }

    fn set_spin(&mut self, model: &ModalModel, spin: f64) {
        let [displacement, velocity] = &self.receptances;
        for (p, port) in model.ports.iter().enumerate() {
            let [own, crossed, still] = port.law(spin);
            for q in 0..model.ports.len() {
                let force =
                    own * velocity[(p, q)] + crossed * velocity[(port.partner, q)] + still * displacement[(p, q)];
                self.matrix[(p, q)] = f64::from(p == q) - force;
            }
        }
        self.feedback.fill_with_identity();
        solve(&mut self.matrix, &mut self.feedback);
        self.spin = spin;
    }
}
