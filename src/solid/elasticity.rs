//! The stiffness matrix of a mesh, and its sparse Cholesky solution.

use faer::linalg::solvers::Solve;
use faer::sparse::linalg::solvers::{Llt, SymbolicLlt};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMat};
use faer::{Mat, Side};

use super::Failure;
use super::element::{self, NODES};
use super::mesh::{Mesh, Point};

/// A force or a displacement at every node.
pub type Field = Vec<Point>;

/// The lower triangle, with three unknowns to a node. Its ordering is found once, and serves every
/// set of supports.
pub struct Stiffness {
    pattern: SymbolicSparseColMat<u32>,
    values: Vec<f64>,
    ordering: SymbolicLlt<u32>,
}

fn unsolvable(error: impl std::fmt::Debug) -> Failure {
    (
        format!("the solid cannot be solved ({error:?})"),
        "check that bores and recesses leave the throw in one piece, and that memory is not short".into(),
    )
}

impl Stiffness {
    pub fn new(mesh: &Mesh) -> Result<Self, Failure> {
        let mut below = vec![Vec::new(); mesh.nodes.len()];
        for element in &mesh.elements {
            element.iter().for_each(|&node| below[node].extend(element.iter().filter(|&&other| other >= node)));
        }
        let (mut starts, mut rows) = (vec![0], Vec::new());
        for neighbours in &mut below {
            neighbours.sort_unstable();
            neighbours.dedup();
            for axis in 0..3 {
                rows.extend(
                    neighbours.iter().flat_map(|&other: &usize| 3 * other as u32..3 * other as u32 + 3).skip(axis),
                );
                starts.push(rows.len() as u32);
            }
        }

        let mut values = vec![0.0; rows.len()];
        for element in &mesh.elements {
            let samples = element::samples(&mesh.points(element));
            for (a, b) in
                (0..NODES).flat_map(|a| (0..NODES).map(move |b| (a, b))).filter(|&(a, b)| element[a] >= element[b])
            {
                let block = element::stiffness(&samples, a, b);
                let place = below[element[b]].partition_point(|&other| other < element[a]);
                for (row, column) in (0..3)
                    .flat_map(|row| (0..3).map(move |column| (row, column)))
                    .filter(|&(row, column)| place > 0 || row >= column)
                {
                    values[starts[3 * element[b] + column] as usize + 3 * place + row - column] += block[(row, column)];
                }
            }
        }
        let size = 3 * mesh.nodes.len();
        let pattern = SymbolicSparseColMat::new_checked(size, size, starts, None, rows);
        Ok(Self { ordering: SymbolicLlt::try_new(pattern.as_ref(), Side::Lower).map_err(unsolvable)?, pattern, values })
    }

    /// (row, column, value) of the lower triangle.
    fn entries(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        let (starts, rows) = (self.pattern.col_ptr(), self.pattern.row_idx());
        (0..starts.len() - 1).flat_map(move |column| {
            (starts[column] as usize..starts[column + 1] as usize)
                .map(move |at| (rows[at] as usize, column, self.values[at]))
        })
    }

    /// The nodal forces that hold a displacement.
    pub fn forces(&self, displacements: &[Point]) -> Field {
        let mut forces = vec![Point::zeros(); displacements.len()];
        self.entries().for_each(|(row, column, value)| {
            forces[row / 3][row % 3] += value * displacements[column / 3][column % 3];
            if row != column {
                forces[column / 3][column % 3] += value * displacements[row / 3][row % 3];
            }
        });
        forces
    }

    /// The displacements under each of `loads`, from one factorisation. `held` says which of each
    /// node's three directions cannot move.
    pub fn solve(&self, held: &[[bool; 3]], loads: &[Field]) -> Result<Vec<Field>, Failure> {
        let held = held.as_flattened();
        let mut values = Vec::with_capacity(self.values.len());
        self.entries().for_each(|(row, column, value)| {
            values.push(if row != column && (held[row] || held[column]) { 0.0 } else { value })
        });
        let factor = Llt::try_new_with_symbolic(
            self.ordering.clone(),
            SparseColMatRef::new(self.pattern.as_ref(), &values),
            Side::Lower,
        )
        .map_err(unsolvable)?;

        let mut columns =
            Mat::from_fn(
                held.len(),
                loads.len(),
                |row, case| if held[row] { 0.0 } else { loads[case][row / 3][row % 3] },
            );
        factor.solve_in_place(&mut columns);
        let field = |case: usize| {
            (0..held.len() / 3).map(|node| Point::from_fn(|axis, _| columns[(3 * node + axis, case)])).collect()
        };
        Ok((0..loads.len()).map(field).collect())
    }
}

pub fn dot(a: &[Point], b: &[Point]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a.dot(b)).sum()
}

/// `field` plus `factor` times `other`.
pub fn add(field: &mut [Point], factor: f64, other: &[Point]) {
    field.iter_mut().zip(other).for_each(|(own, other)| *own += other * factor);
}
