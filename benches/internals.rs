//! What this repository's benchmarks need from inside. It is no part of the API.

use std::time::Instant;

use crate::input::engine_file::{EngineFile, Pressure};
use crate::simulation::{Inputs, Interface, Model};
use crate::solid::load_cases::{Quarter, Symmetry};
use crate::solid::shape::Shape;
use crate::solid::{self, Cache, calculix, factors, gmsh, layered, stress};

/// Shows `count` every range of a signal's rainflow count, as (from, to, cycles).
pub fn rainflow(signal: &[f64], mut count: impl FnMut(f64, f64, f64)) {
    let mut counter = crate::fatigue::batch::Counter::default();
    counter.feed(signal, &mut count);
    counter.finish(count);
}

/// The seconds that we and CalculiX take from a throw's mesh to the stresses of M53's three load
/// cases, and the number of nodes.
pub fn time_load_cases(engine_file: &str) -> (f64, f64, usize) {
    let engine = EngineFile::open(engine_file.as_ref(), &[""; 0], &Pressure::NotNeeded).expect("a valid engine").engine;
    let shape = Shape::new(&engine, 0).expect("a valid throw");
    let (mesh, cases) = (
        gmsh::mesh(&shape.script(factors::FINE)).expect("a mesh"),
        [(Symmetry::InPlaneEven, 0..2), (Symmetry::AcrossOdd, 3..4)],
    );

    let start = Instant::now();
    let quarter = Quarter::new(mesh, shape.span).expect("a solid");
    for (symmetry, wanted) in cases.clone() {
        let response = quarter.solve(symmetry, &quarter.throw_loads(&shape, symmetry)[wanted]).expect("a solution");
        response
            .displacements
            .iter()
            .for_each(|field| _ = std::hint::black_box(stress::at_nodes(&quarter.mesh, field)));
    }
    let ours = start.elapsed().as_secs_f64();
    for (symmetry, wanted) in cases {
        calculix::solve(&quarter, symmetry, &quarter.throw_loads(&shape, symmetry)[wanted]);
    }
    (ours, start.elapsed().as_secs_f64() - ours, quarter.mesh.nodes.len())
}

/// The seconds from a throw's dimensions to its flexibility, on our own mesh and on Gmsh's fine one.
pub fn time_flexibility(engine_file: &str) -> [f64; 2] {
    let engine = EngineFile::open(engine_file.as_ref(), &[""; 0], &Pressure::NotNeeded).expect("a valid engine").engine;
    let shape = Shape::new(&engine, 0).expect("a valid throw");
    [layered::mesh as fn(&Shape) -> _, |shape| gmsh::mesh(&shape.script(factors::FINE))].map(|mesh| {
        let start = Instant::now();
        let quarter = Quarter::new(mesh(&shape).expect("a mesh"), shape.span).expect("a solid");
        std::hint::black_box(quarter.flexibility(&shape).expect("a solution"));
        start.elapsed().as_secs_f64()
    })
}

/// A coupled shaft's reduced model as JSON. Its readings are each location's σ and τ, then each journal's torque.
pub fn reduced_matrices(engine_file: &str) -> String {
    let path = engine_file.as_ref();
    let mut engine = EngineFile::open(path, &[""; 0], &Pressure::AsFiled).expect("a valid engine").engine;
    solid::attach(&mut engine, path, &mut Cache::beside(path), &|_, _| ()).expect("valid throws");
    let model = Model::new(engine, Interface::new(Inputs::Forces, false)).expect("a valid shaft");
    let read = |loads: &[f64]| {
        let stresses = model.shaft.points.iter().flat_map(|point| point.stress(|row| loads[row]));
        stresses.chain(loads[..model.shaft.rows.journals()].iter().copied()).collect()
    };
    model.modes().expect("a coupled shaft").export(read).to_string()
}
