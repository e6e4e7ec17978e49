//! The reduced model's matrices, for its peer in NumPy. Each is a list of columns.

use std::ops::Range;

use nalgebra::DMatrix;
use serde_json::{Value, json};

use super::ModalModel;

impl ModalModel {
    /// `read` turns a column of loads into what is wanted of them.
    pub fn export(&self, read: impl Fn(&[f64]) -> Vec<f64>) -> Value {
        let columns = |matrix: &DMatrix<f64>, part: Range<usize>| -> Vec<Vec<f64>> {
            part.map(|column| matrix.column(column).iter().copied().collect()).collect()
        };
        let reading = |slot: usize| read(self.columns.column(slot).as_slice());
        let dynamics = &self.dynamics;
        json!({
            "frequencies": dynamics.oscillators.iter().map(|mode| mode.frequency).collect::<Vec<_>>(),
            "decays": dynamics.oscillators.iter().map(|mode| -mode.rate.re).collect::<Vec<_>>(),
            "from_rods": columns(&self.input_shapes, self.slots.rods.clone()),
            "from_ports": columns(&dynamics.element_shapes, 0..dynamics.elements.len()),
            "laws": dynamics.elements.iter().map(|port| port.law(1.0)).collect::<Vec<_>>(),
            "partners": dynamics.elements.iter().map(|port| port.partner).collect::<Vec<_>>(),
            "readings": self.slots.elements.clone().chain(self.slots.accelerations.clone()).map(reading).collect::<Vec<_>>(),
        })
    }
}
