//! The stiffness matrix of a mesh, and its sparse Cholesky solution.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::perm::PermRef;
use faer::sparse::linalg::cholesky::{SymbolicCholesky, SymmetricOrdering, factorize_symbolic_cholesky};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMat};
use faer::{Conj, Mat, Par, Side};

use super::element::{self, NODES};
use super::failure::Failure;
use super::mesh::{Mesh, Point};

/// The number of unknowns from which the cores share one factorisation. Smaller ones are quicker side by side.
const SHARED_FROM: usize = 40_000;

/// A force or a displacement at every node.
pub type Field = Vec<Point>;

/// A function from loads to their displacements.
pub type Solver<'a> = dyn Fn(&[Field]) -> Vec<Field> + Sync + 'a;

/// The lower triangle, with three unknowns per node. One ordering serves every set of supports.
pub struct Stiffness {
    pattern: SymbolicSparseColMat<u32>,
    values: Vec<f64>,
    symbolic: SymbolicCholesky<u32>,
}

fn unsolvable(error: impl std::fmt::Debug) -> Failure {
    let remedy = "check that bores and recesses leave the throw in one piece, and that there is enough memory";
    (format!("the solid cannot be solved ({error:?})"), remedy.into())
}

impl Stiffness {
    pub fn new(mesh: &Mesh) -> Result<Self, Failure> {
        let below = later_neighbours(mesh);
        let (starts, rows) = sparsity(&below);
        let values = assemble(mesh, &below, &starts, rows.len());
        let size = 3 * mesh.nodes.len();
        let pattern = SymbolicSparseColMat::new_checked(size, size, starts, None, rows);
        let (forward, inverse) = nested_dissection(&below)?;
        let ordering = SymmetricOrdering::Custom(PermRef::new_checked(&forward, &inverse, size));
        let symbolic = factorize_symbolic_cholesky(pattern.as_ref(), Side::Lower, ordering, Default::default())
            .map_err(unsolvable)?;
        Ok(Self { pattern, values, symbolic })
    }

    /// (row, column, value) of the lower triangle.
    fn entries(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        let starts = self.pattern.col_ptr();
        let rows = self.pattern.row_idx();
        (0..starts.len() - 1).flat_map(move |column| {
            (starts[column] as usize..starts[column + 1] as usize)
                .map(move |at| (rows[at] as usize, column, self.values[at]))
        })
    }

    /// The nodal forces that produce a displacement field.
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
        self.factorised(held, |solve| solve(loads))
    }

    /// Factorises once and passes a solver to `work`. Use this if loads depend on earlier displacements.
    pub fn factorised<T>(&self, held: &[[bool; 3]], work: impl FnOnce(&Solver) -> T) -> Result<T, Failure> {
        let held = held.as_flattened();
        let mut values = Vec::with_capacity(self.values.len());
        self.entries().for_each(|(row, column, value)| {
            values.push(if row != column && (held[row] || held[column]) { 0.0 } else { value })
        });
        let matrix = SparseColMatRef::new(self.pattern.as_ref(), &values);
        let cores = if held.len() < SHARED_FROM { Par::Seq } else { Par::rayon(0) };
        let scratch = self.symbolic.factorize_numeric_llt_scratch::<f64>(cores, Default::default());
        let mut scratch = MemBuffer::try_new(scratch).map_err(unsolvable)?;
        let stack = MemStack::new(&mut scratch);
        let mut storage = Vec::new();
        storage.try_reserve_exact(self.symbolic.len_val()).map_err(unsolvable)?;
        storage.resize(self.symbolic.len_val(), 0.0);
        let factor = self.symbolic.factorize_numeric_llt(
            &mut storage,
            matrix,
            Side::Lower,
            Default::default(),
            cores,
            stack,
            Default::default(),
        );
        let factor = factor.map_err(unsolvable)?;

        Ok(work(&|loads| {
            let free = |row: usize, case: usize| if held[row] { 0.0 } else { loads[case][row / 3][row % 3] };
            let mut columns = Mat::from_fn(held.len(), loads.len(), free);
            let mut scratch = MemBuffer::new(self.symbolic.solve_in_place_scratch::<f64>(loads.len(), Par::Seq));
            factor.solve_in_place_with_conj(Conj::No, columns.as_mut(), Par::Seq, MemStack::new(&mut scratch));
            let field = |case: usize| {
                (0..held.len() / 3).map(|node| Point::from_fn(|axis, _| columns[(3 * node + axis, case)])).collect()
            };
            (0..loads.len()).map(field).collect()
        }))
    }
}

/// A sorted list per node, of the node itself and its neighbours with higher numbers.
fn later_neighbours(mesh: &Mesh) -> Vec<Vec<usize>> {
    let mut below = vec![Vec::new(); mesh.nodes.len()];
    for element in &mesh.elements {
        element.iter().for_each(|&node| below[node].extend(element.iter().filter(|&&other| other >= node)));
    }
    for neighbours in &mut below {
        neighbours.sort_unstable();
        neighbours.dedup();
    }
    below
}

/// The column starts and row indices of the lower triangle, in compressed sparse column form.
fn sparsity(below: &[Vec<usize>]) -> (Vec<u32>, Vec<u32>) {
    let mut starts = vec![0];
    let mut rows = Vec::new();
    for neighbours in below {
        for axis in 0..3 {
            rows.extend(neighbours.iter().flat_map(|&other| 3 * other as u32..3 * other as u32 + 3).skip(axis));
            starts.push(rows.len() as u32);
        }
    }
    (starts, rows)
}

/// Sums the element matrices into the `count` entries of the lower triangle.
fn assemble(mesh: &Mesh, below: &[Vec<usize>], starts: &[u32], count: usize) -> Vec<f64> {
    let pairs = |size: usize| (0..size).flat_map(move |a| (0..size).map(move |b| (a, b)));
    let mut values = vec![0.0; count];
    for element in &mesh.elements {
        let samples = element::samples(&mesh.points(element));
        for (a, b) in pairs(NODES).filter(|&(a, b)| element[a] >= element[b]) {
            let block = element::stiffness(&samples, a, b);
            let place = below[element[b]].partition_point(|&other| other < element[a]);
            for (row, column) in pairs(3).filter(|&(row, column)| place > 0 || row >= column) {
                values[starts[3 * element[b] + column] as usize + 3 * place + row - column] += block[(row, column)];
            }
        }
    }
    values
}

/// An ordering of the unknowns that keeps the factor small, and its inverse. For a solid, nested
/// dissection is far better than minimum degree. `below` lists each node's later neighbours.
fn nested_dissection(below: &[Vec<usize>]) -> Result<(Vec<u32>, Vec<u32>), Failure> {
    let mut neighbours = vec![Vec::new(); below.len()];
    for (node, later) in below.iter().enumerate() {
        for &other in &later[1..] {
            neighbours[node].push(other as i32);
            neighbours[other].push(node as i32);
        }
    }
    let ends = neighbours.iter().scan(0, |end, list| {
        *end += list.len() as i32;
        Some(*end)
    });
    let starts: Vec<i32> = [0].into_iter().chain(ends).collect();
    let rows = neighbours.concat();
    let graph = feral_metis::CscPattern::new(below.len(), &starts, &rows).ok_or_else(|| unsolvable("no graph"))?;
    let nodes = feral_metis::metis_order(&graph).map_err(unsolvable)?;

    let forward: Vec<u32> = nodes.iter().flat_map(|&node| 3 * node as u32..3 * node as u32 + 3).collect();
    let mut inverse = vec![0; forward.len()];
    forward.iter().zip(0..).for_each(|(&old, new)| inverse[old as usize] = new);
    Ok((forward, inverse))
}

pub fn dot(a: &[Point], b: &[Point]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a.dot(b)).sum()
}

/// Adds `factor` times `other` to `field`.
pub fn add(field: &mut [Point], factor: f64, other: &[Point]) {
    field.iter_mut().zip(other).for_each(|(own, other)| *own += other * factor);
}
