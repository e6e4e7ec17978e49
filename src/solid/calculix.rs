//! The same mesh and load cases solved by CalculiX, for the tests and the benchmark.

use std::fmt::Write;
use std::process::Command;

use super::load_cases::{Load, Motion, Quarter, Symmetry};
use super::mesh::{Mesh, Point};
use super::stress::Stress;
use crate::engine::POISSON;

/// Solves an input deck, and returns one of the files that CalculiX wrote.
pub fn run(deck: &str, wanted: &str) -> String {
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    std::fs::write(folder.path().join("job.inp"), deck).expect("there is room");
    let threads = rayon::current_num_threads().to_string();
    let output = Command::new("ccx").arg("job").env("OMP_NUM_THREADS", threads).current_dir(&folder).output();
    let output = output.expect("CalculiX is installed");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stdout));
    std::fs::read_to_string(folder.path().join(wanted)).expect("CalculiX wrote results")
}

/// Each load's displacements and stresses at the nodes.
pub fn solve(quarter: &Quarter, symmetry: Symmetry, loads: &[Load]) -> Vec<(Vec<Point>, Vec<Stress>)> {
    let results = run(&deck(quarter, symmetry, loads).expect("a string can be written to"), "job.frd");
    // A result line has " -1", the node's number in 10 characters, and values of 12 characters each.
    let values = |line: &str| -> Vec<f64> {
        (13..line.len()).step_by(12).map(|at| line[at..at + 12].trim().parse().expect("a number")).collect()
    };
    let block = |block: &str| -> Vec<_> {
        block.lines().filter(|line| line.starts_with(" -1")).take(quarter.mesh.nodes.len()).map(values).collect()
    };
    let blocks = |name: &str| results.split(name).skip(1).map(block).collect::<Vec<_>>();
    let tensor = |s: &Vec<f64>| Stress::new(s[0], s[3], s[5], s[3], s[1], s[4], s[5], s[4], s[2]);
    let case = |(moves, stresses): (Vec<Vec<f64>>, Vec<Vec<f64>>)| {
        (moves.into_iter().map(Point::from_vec).collect(), stresses.iter().map(tensor).collect())
    };
    blocks(" -4  DISP").into_iter().zip(blocks(" -4  STRESS")).map(case).collect()
}

/// The start of a deck: the mesh, some extra nodes after its own, and the material.
pub fn body(mesh: &Mesh, extra_nodes: usize, youngs_modulus: f64) -> Result<String, std::fmt::Error> {
    let mut deck = String::from("*NODE\n");
    for (point, number) in mesh.nodes.iter().chain(&vec![Point::zeros(); extra_nodes]).zip(1..) {
        writeln!(deck, "{number},{:.12e},{:.12e},{:.12e}", point.x, point.y, point.z)?;
    }
    deck += "*ELEMENT,TYPE=C3D10,ELSET=ALL\n";
    for (element, number) in mesh.elements.iter().zip(1..) {
        writeln!(deck, "{number},{}", element.map(|node| (node + 1).to_string()).join(","))?;
    }
    writeln!(deck, "*MATERIAL,NAME=STEEL\n*ELASTIC\n{youngs_modulus:.6e},{POISSON}")?;
    deck += "*SOLID SECTION,ELSET=ALL,MATERIAL=STEEL\n";
    Ok(deck)
}

/// The end face's motions are the degrees of freedom of one extra node.
fn deck(quarter: &Quarter, symmetry: Symmetry, loads: &[Load]) -> Result<String, std::fmt::Error> {
    let nodes = &quarter.mesh.nodes;
    let motions = symmetry.motions();
    let face = nodes.len() + 1;
    let mut deck = body(&quarter.mesh, 1, 1.0)?;
    for (&point, node, axis) in
        nodes.iter().zip(1..).flat_map(|(point, node)| (0..3).map(move |axis| (point, node, axis)))
    {
        let term = |(motion, freedom): (&Motion, usize)| {
            Some(motion.at(point)[axis])
                .filter(|lever| lever.abs() > 1e-12)
                .map(|lever| format!(",{face},{freedom},{:.12e}", -lever))
        };
        let terms: Vec<String> =
            motions.iter().zip(1..).filter(|_| quarter.is_on_end(point)).filter_map(term).collect();
        if !terms.is_empty() {
            writeln!(deck, "*EQUATION\n{}\n{node},{},1.{}", terms.len() + 1, axis + 1, terms.concat())?;
        } else if quarter.is_on_end(point) || symmetry.holds(point, quarter.tolerance())[axis] {
            writeln!(deck, "*BOUNDARY\n{node},{0},{0}", axis + 1)?;
        }
    }
    for load in loads {
        deck += "*STEP\n*STATIC\n*CLOAD,OP=NEW\n";
        match load {
            Load::End(motion) => {
                writeln!(deck, "{face},{},0.5", 1 + motions.iter().take_while(|other| *other != motion).count())?
            }
            Load::Forces(forces) => {
                for (force, node) in forces.iter().zip(1..) {
                    for (component, axis) in force.iter().zip(1..).filter(|(component, _)| **component != 0.0) {
                        writeln!(deck, "{node},{axis},{component:.12e}")?;
                    }
                }
            }
        }
        deck += "*NODE FILE\nU\n*EL FILE\nS\n*END STEP\n";
    }
    Ok(deck)
}
