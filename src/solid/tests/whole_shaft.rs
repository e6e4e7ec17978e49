//! A whole shaft meshed in one piece and solved by CalculiX, against the row of condensed throws.
//! It uses no symmetry, so it checks every sign and coupling of the condensation.

use std::collections::HashMap;
use std::fmt::Write;

use nalgebra::Rotation3;

use super::*;

const ANGLE: f64 = 0.7;
const RODS: [(f64, f64); 4] = [(6e4, 2e4), (-1e4, 3e4), (1e4, -2.5e4), (4e4, 1e4)];

/// The shaft's mesh, and the force on each of its nodes.
fn assemble(engine: &Engine, shape: &Shape, quarter: &Quarter) -> (Mesh, Vec<Point>) {
    let [_, Load::Forces(rod_shares), ..] = quarter.throw_loads(shape, Symmetry::InPlaneEven) else { unreachable!() };
    let (mut whole, mut forces, mut known) = (Mesh::default(), Vec::new(), HashMap::new());
    for (throw, [along, across]) in (0..2).flat_map(|throw| [[1, 1], [1, -1], [-1, 1], [-1, -1]].map(|m| (throw, m))) {
        let turn = Rotation3::from_axis_angle(&Point::x_axis(), ANGLE + engine.layout().pins[throw].angles()[0]);
        let (radial, tangential) = RODS[throw + if along == 1 { 0 } else { 2 }];
        let mut number = |(point, share): (&Point, &Point)| {
            let point = Point::new(f64::from(along) * point.x, f64::from(across) * point.y, point.z);
            let node = *known.entry((throw, point.map(|length| (length * 1e7).round() as i64))).or_insert_with(|| {
                whole.nodes.push(turn * point + Point::x() * shape.span * (2 * throw + 1) as f64);
                forces.push(Point::zeros());
                forces.len() - 1
            });
            forces[node] += turn * Point::new(0.0, -tangential, -radial) * share.z;
            node
        };
        let numbers: Vec<usize> = quarter.mesh.nodes.iter().zip(&rod_shares).map(&mut number).collect();
        let order = if along == across { [0, 1, 2, 3, 4, 5, 6, 7, 8, 9] } else { [1, 0, 2, 3, 4, 6, 5, 8, 7, 9] };
        whole.elements.extend(quarter.mesh.elements.iter().map(|element| order.map(|node| numbers[element[node]])));
    }
    (whole, forces)
}

/// Each bearing has a node for its face's movement and one for its rotation, both on springs.
fn deck(engine: &Engine, shape: &Shape, mesh: &Mesh, forces: &[Point]) -> std::result::Result<String, std::fmt::Error> {
    let mut deck = calculix::body(mesh, 6, engine.material.youngs_modulus)?;
    let (first, mut loads) = (mesh.nodes.len() + 1, String::new());
    for (k, bearing) in engine.bearings.iter().enumerate() {
        let (moves, turns) = (first + k, first + 3 + k);
        let on_face = |(point, _): &(&Point, usize)| (point.x - 2.0 * shape.span * k as f64).abs() < 1e-7;
        for (point, node) in mesh.nodes.iter().zip(1..).filter(on_face) {
            let (y, z) = (point.y, point.z);
            writeln!(deck, "*EQUATION\n4\n{node},1,1.,{moves},1,-1.,{turns},2,{:.10e},{turns},3,{y:.10e}", -z)?;
            writeln!(deck, "3\n{node},2,1.,{moves},2,-1.,{turns},1,{z:.10e}")?;
            writeln!(deck, "3\n{node},3,1.,{moves},3,-1.,{turns},1,{:.10e}", -y)?;
        }
        for (axis, offset) in [(2, bearing.offset_y), (3, bearing.offset_z)] {
            for (node, stiffness) in [(moves, bearing.stiffness), (turns, bearing.rotational_stiffness)] {
                let spring = 4 * node + axis;
                writeln!(deck, "*ELEMENT,TYPE=SPRING1,ELSET=S{spring}\n{spring},{node}")?;
                writeln!(deck, "*SPRING,ELSET=S{spring}\n{axis}\n{stiffness:.6e}")?;
            }
            writeln!(loads, "{moves},{axis},{:.10e}", bearing.stiffness * offset)?;
        }
    }
    for (force, node) in forces.iter().zip(1..).filter(|(force, _)| force.norm() > 0.0) {
        writeln!(loads, "{node},2,{:.10e}\n{node},3,{:.10e}", force.y, force.z)?;
    }
    // The rear end takes the torque, and holds the shaft along its axis.
    writeln!(deck, "*BOUNDARY\n{},1,1\n{},1,1", first + 2, first + 5)?;
    writeln!(deck, "*NSET,NSET=BEARINGS,GENERATE\n{first},{}", first + 2)?;
    Ok(deck + "*STEP\n*STATIC\n*CLOAD\n" + &loads + "*NODE PRINT,NSET=BEARINGS\nU\n*END STEP\n")
}

#[test]
fn condensed_throws_give_the_bearing_forces_of_the_whole_solid() {
    if !slow() {
        return;
    }
    let mut engine = plain_four(&[
        "engine.firing_order=",
        "engine.bank_angle=60 deg",
        "engine.rod_spacing=20 mm",
        "engine.firing_angles=['0deg', '100deg', '60deg', '160deg']",
        "throws.pin_fillet_radius=7 mm",
        "throws.journal_fillet_radius=7 mm",
        "bearings.offset_z=['0mm', '0.05mm', '0mm']",
        "bearings.offset_y=['0.03mm', '0mm', '0mm']",
        "bearings.rotational_stiffness=2 MN m/rad",
    ])
    .unwrap();
    let shape = Shape::new(&engine, 0).unwrap();
    let quarter = Quarter::new(gmsh::mesh(&shape.script(1.2)).unwrap(), shape.span).unwrap();
    make_solid(&mut engine, quarter.flexibility(&shape).unwrap(), shape.span);

    let model = model(&engine, Inputs::Forces);
    let mut signals = model.signals();
    (signals.crank_angle, signals.rods) =
        (ANGLE, RODS.map(|(radial, tangential)| RodForce { radial, tangential }).into());
    model.evaluate(&mut signals);

    let (mesh, forces) = assemble(&engine, &shape, &quarter);
    let printed = calculix::run(&deck(&engine, &shape, &mesh, &forces).unwrap(), "job.dat");
    let rows = printed.lines().filter_map(|line| line.split_whitespace().map(|word| word.parse().ok()).collect());
    let moves: Vec<Vec<f64>> = rows.filter(|row: &Vec<f64>| row.len() == 4).collect();
    for (k, bearing) in engine.bearings.iter().enumerate() {
        for (signal, stretch) in [
            (Signal::BearingY(k), moves[k][2] - bearing.offset_y),
            (Signal::BearingZ(k), moves[k][3] - bearing.offset_z),
        ] {
            assert_near(signals.get(signal), bearing.stiffness * stretch, 0.001 * RODS[0].0);
        }
    }
}
