//! The free vibration of the modes: their frequencies, their damping and the force elements that couple them.

use nalgebra::{Complex, DMatrix, DVector};

use super::eigen::Modes;
use super::elements::ForceElement;
use super::pattern::Case;

/// A rigid mode's speed decays at this share of the lowest frequency, so that it has a steady state.
const RIGID_DECAY: f64 = 1e-6;
/// A trace of damping keeps a resonance finite. A mode at exactly critical damping would have no complex coordinate.
const DAMPING_RATIOS: [f64; 2] = [1e-9, 1.0 - 1e-6];
/// The discs are taken to spin at no more than this share of the whirling speed.
const NEAR_WHIRLING: f64 = 0.8;

/// One mode. With z = η' − λ̄ η, it obeys z' = λ z + g. A rigid mode keeps only its speed η'.
#[derive(Clone, Copy, Debug)]
pub struct Oscillator {
    /// ω, in rad/s.
    pub frequency: f64,
    /// λ
    pub(super) rate: Complex<f64>,
    /// η over the imaginary part of z.
    displacement_scale: f64,
}

impl Oscillator {
    pub(super) fn elastic(frequency: f64, damping_ratio: f64) -> Self {
        let ratio = damping_ratio.clamp(DAMPING_RATIOS[0], DAMPING_RATIOS[1]);
        let rate = Complex::new(-ratio, (1.0 - ratio * ratio).sqrt()) * frequency;
        Self { frequency, rate, displacement_scale: 1.0 / rate.im }
    }

    /// Returns η and η'.
    #[inline(always)]
    pub(super) fn motion(&self, z: Complex<f64>) -> [f64; 2] {
        let displacement = z.im * self.displacement_scale;
        [displacement, z.re + self.rate.re * displacement]
    }
}

#[derive(Clone, Debug)]
pub struct Dynamics {
    /// The rigid modes come first.
    pub oscillators: Vec<Oscillator>,
    pub rigid: usize,
    pub(super) elements: Vec<ForceElement>,
    /// B, with a row for each mode and a column for each element.
    pub(super) element_shapes: DMatrix<f64>,
    /// The lowest speed at which the shaft whirls synchronously. Above that it is unstable.
    pub whirling_speed: f64,
    depends_on_speed: bool,
}

impl Dynamics {
    /// `None` if the lowest elastic mode cannot be told from the `rigid` ones.
    pub fn new(modes: &Modes, rigid: usize, damping_ratio: f64, elements: &[(ForceElement, Case)]) -> Option<Self> {
        let noise = modes.squares.get(..rigid)?.iter().fold(0.0, |noise, square| square.abs().max(noise));
        let lowest = modes.squares.get(rigid).filter(|&&square| square > 1e3 * noise)?.sqrt();
        let free = Oscillator { frequency: 0.0, rate: (-RIGID_DECAY * lowest).into(), displacement_scale: 0.0 };
        let elastic = modes.squares[rigid..].iter().map(|square| Oscillator::elastic(square.sqrt(), damping_ratio));
        let oscillators: Vec<_> = std::iter::repeat_n(free, rigid).chain(elastic).collect();
        let element_shapes = DMatrix::from_fn(oscillators.len(), elements.len(), |mode, element| {
            modes.shapes.column(mode).dot(&elements[element].1.forces)
        });
        let elements: Vec<_> = elements.iter().map(|(element, _)| *element).collect();
        Some(Self {
            whirling_speed: whirling_speed(&oscillators, &elements, &element_shapes),
            depends_on_speed: elements.iter().any(|element| element.law(1.0) != element.law(0.0)),
            oscillators,
            rigid,
            elements,
            element_shapes,
        })
    }

    pub fn elastic(&self) -> &[Oscillator] {
        &self.oscillators[self.rigid..]
    }

    /// Whether a speed is too near to whirling for the discs' forces to be taken in full.
    #[inline(always)]
    pub fn is_too_fast(&self, speed: f64) -> bool {
        speed.abs() > NEAR_WHIRLING * self.whirling_speed
    }

    /// Returns the speed at which the elements' forces are taken.
    #[inline(always)]
    pub(super) fn element_speed(&self, speed: f64) -> f64 {
        if self.depends_on_speed { speed.abs().min(NEAR_WHIRLING * self.whirling_speed).copysign(speed) } else { 0.0 }
    }

    /// Estimates the lowest elastic mode's damping ratio, including its dampers.
    pub(super) fn lowest_damping_ratio(&self, speed: f64) -> f64 {
        let mode = self.elastic()[0];
        let shapes = self.element_shapes.row(self.rigid);
        let added: f64 = self.elements.iter().zip(&shapes).map(|(element, b)| -element.law(speed)[0] * b * b).sum();
        ((added / 2.0 - mode.rate.re) / mode.frequency).min(1.0)
    }

    /// Returns A of x' = A x + b, in the lowest `count` modes. The state vector x has ω η of each, and then η' of each.
    pub fn state_matrix(&self, speed: f64, count: usize) -> DMatrix<f64> {
        let modes = &self.oscillators[..count];
        let shapes = self.element_shapes.rows(0, count);
        let mut matrix = DMatrix::zeros(2 * count, 2 * count);
        for (i, mode) in modes.iter().enumerate() {
            matrix[(i, count + i)] = mode.frequency;
            matrix[(count + i, i)] = -mode.frequency;
            // A rigid mode's displacement is unused. Its entry only keeps the matrix regular.
            matrix[(i, i)] = if i < self.rigid { -1.0 } else { 0.0 };
            matrix[(count + i, count + i)] = if i < self.rigid { mode.rate.re } else { 2.0 * mode.rate.re };
        }
        for (index, element) in self.elements.iter().enumerate() {
            let [own, crossed, stiffness] = element.law(self.element_speed(speed));
            let force = DVector::from_fn(2 * count, |j, _| match j.checked_sub(count) {
                Some(j) => own * shapes[(j, index)] + crossed * shapes[(j, element.partner)],
                None if j < self.rigid => 0.0,
                None => stiffness * shapes[(j, index)] / modes[j].frequency,
            });
            matrix.rows_mut(count, count).ger(1.0, &shapes.column(index), &force, 1.0);
        }
        matrix
    }
}

/// Returns the speed at which ω² + Ω² B S Bᵀ first becomes singular.
fn whirling_speed(modes: &[Oscillator], elements: &[ForceElement], shapes: &DMatrix<f64>) -> f64 {
    if elements.iter().all(|element| element.stiffening == 0.0) {
        return f64::MAX;
    }
    let scaled = shapes
        .map_with_location(|mode, _, b| if modes[mode].frequency > 0.0 { b / modes[mode].frequency } else { 0.0 });
    let softening = scaled.map_with_location(|_, element, b| -b * elements[element].stiffening) * scaled.transpose();
    1.0 / softening.symmetric_eigenvalues().max().max(f64::MIN_POSITIVE).sqrt()
}
