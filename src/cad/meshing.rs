//! The volume meshes of a shaft from CAD: a coarse one of the whole, and a fine one of each cell.

use super::cells::Cell;
use super::geometry::{Drilling, Fillet, Frame, Geometry, Outlet, Round, at};
use super::source::Source;
use crate::solid::Failure;
use crate::solid::gmsh::Meshed;
use crate::solid::mesh::{Mesh, Point};

/// How fast elements grow with their distance from a notch.
const GROWTH: f64 = 0.7;
/// The largest element, over the smallest diameter of a pin or a journal.
const LARGEST: f64 = 0.24;
/// The smallest element of the whole shaft, likewise.
const SMALLEST: f64 = 0.08;
/// The size of an element in a fillet that is judged, over its radius; and at an outlet, over the drilling's radius.
const IN_FILLET: f64 = 0.5;
const AT_OUTLET: f64 = 0.25;
/// The factors on every size that are tried in turn, until Gmsh makes a sound mesh.
const ATTEMPTS: [f64; 3] = [1.0, 0.9, 0.72];
/// A mesh of this many nodes takes about 5 GB to solve.
pub const MOST_NODES: usize = 400_000;

pub fn whole(source: &Source, geometry: &Geometry) -> Result<Mesh, Failure> {
    let diameter = geometry.diameter() / geometry.frame.scale;
    let script = format!(
        "body() = solids({});
Mesh.MeshSizeMax = {}; Mesh.MeshSizeMin = {}; Mesh.MeshSizeFromCurvature = 4.5; Mesh.MeshSizeExtendFromBoundary = 0;",
        geometry.solid - 1,
        LARGEST * diameter,
        SMALLEST * diameter,
    );
    sound_mesh(source, geometry, &script)
}

/// `refinement` divides the size of the elements in the fillets and at the outlets.
pub fn cell(source: &Source, geometry: &Geometry, cell: &Cell, refinement: f64) -> Result<Mesh, Failure> {
    let frame = geometry.frame;
    let [from, to] = cell.span.map(|x| frame.to_file(Point::x() * x));
    let reach = geometry.picture.points().iter().map(|point| point.yz().norm()).fold(0.0, f64::max);
    let mut script = format!(
        "v = newv; Cylinder(v) = {{{}, {}, {}}};
body() = BooleanIntersection{{ Volume{{solids({})}}; Delete; }}{{ Volume{{v}}; Delete; }};\n",
        list(from),
        list(to - from),
        2.0 * reach / frame.scale,
        geometry.solid - 1,
    );
    let sizes = sizes(geometry, cell, refinement);
    for (field, (size, distance)) in (1..).zip(&sizes) {
        script += &format!(
            "Field[{field}] = MathEval; Field[{field}].F = \"{:.9} + {GROWTH} * Max(0, {distance})\";\n",
            size / frame.scale
        );
    }
    let count = sizes.len();
    script += &format!(
        "Field[{0}] = Min; Field[{0}].FieldsList = {{1:{count}}}; Background Field = {0}; Mesh.MeshSizeMax = {1};",
        count + 1,
        LARGEST * geometry.diameter() / frame.scale
    );
    sound_mesh(source, geometry, &script)
}

/// Returns each notch's element size, and the distance from it as an expression in the file's x, y and z.
fn sizes(geometry: &Geometry, cell: &Cell, refinement: f64) -> Vec<(f64, String)> {
    let frame = geometry.frame;
    let is_within = |x: f64| (cell.span[0]..cell.span[1]).contains(&x);
    let mut sizes = Vec::new();
    for (index, barrel) in geometry.barrels.iter().enumerate() {
        let share = if index == cell.barrel { IN_FILLET / refinement } else { 1.6 };
        for round in &barrel.parts {
            let arcs = round.fillets.iter().filter(|arc| is_within(arc.x));
            sizes.extend(arcs.map(|arc| (share * arc.radius, from_fillet(frame, round, arc))));
        }
    }
    let outlets = geometry.barrels[cell.barrel].parts.iter().flat_map(|round| &round.outlets);
    sizes.extend(outlets.map(|outlet| (AT_OUTLET / refinement * outlet.radius, from_outlet(frame, outlet))));
    let passes = |own: &&Drilling| {
        own.ends.iter().any(|end| end.x > cell.span[0]) && own.ends.iter().any(|end| end.x < cell.span[1])
    };
    sizes.extend(geometry.drillings.iter().filter(passes).map(|own| (1.1 * own.radius, from_drilling(frame, own))));
    sizes
}

fn list(point: Point) -> String {
    format!("{}, {}, {}", point.x, point.y, point.z)
}

/// Returns the expressions of the distance along a line of the shaft, and of the distance from that line.
fn line(frame: Frame, start: Point, direction: Point) -> [String; 2] {
    let [x, y, z] = [0, 1, 2].map(|axis| format!("({} - ({:.9}))", ['x', 'y', 'z'][axis], frame.to_file(start)[axis]));
    let direction = frame.axes * direction;
    let along = format!("(({:.12}) * {x} + ({:.12}) * {y} + ({:.12}) * {z})", direction.x, direction.y, direction.z);
    let across = format!("Sqrt(Abs({x}^2 + {y}^2 + {z}^2 - {along}^2))");
    [along, across]
}

fn from_fillet(frame: Frame, round: &Round, arc: &Fillet) -> String {
    let [along, across] = line(frame, at(arc.x, round.axis), Point::x());
    format!("Sqrt({along}^2 + ({across} - {:.9})^2) - {:.9}", arc.ring / frame.scale, 1.05 * arc.radius / frame.scale)
}

fn from_outlet(frame: Frame, outlet: &Outlet) -> String {
    let [along, across] = line(frame, outlet.place, outlet.inward);
    let radius = outlet.radius / frame.scale;
    format!("Max({across} - {:.9}, Abs({along}) - {:.9})", 1.1 * radius, 1.2 * radius)
}

fn from_drilling(frame: Frame, &Drilling { ends: [from, to], radius }: &Drilling) -> String {
    let [along, across] = line(frame, (from + to) / 2.0, (to - from).normalize());
    format!("Max({across} - {:.9}, Abs({along}) - {:.9})", radius / frame.scale, (to - from).norm() / 2.0 / frame.scale)
}

/// Meshes the volumes that `script` names `body`, and moves the mesh into the shaft's frame.
fn sound_mesh(source: &Source, geometry: &Geometry, script: &str) -> Result<Mesh, Failure> {
    let mut reason = String::new();
    for factor in ATTEMPTS {
        let script = format!(
            "solids() = Volume{{:}};\n{script}
others() = Volume{{:}}; others() -= body(); Recursive Delete {{ Volume{{others()}}; }}
Physical Volume(1) = {{body()}}; Physical Surface(1) = Surface{{:}}; Mesh.MeshSizeFactor = {factor};"
        );
        let Meshed { mut mesh, error, .. } = source.mesh(&script, 3)?;
        if mesh.nodes.len() > MOST_NODES {
            let cause = format!("a mesh has {} nodes, which is above the limit of {MOST_NODES}", mesh.nodes.len());
            return Err((cause, "remove small details such as threads and teeth, or lower shaft.refinement".into()));
        }
        mesh.nodes.iter_mut().for_each(|node| *node = geometry.frame.to_shaft(*node));
        match error {
            None if !mesh.elements.is_empty() && mesh.untangle() => return Ok(mesh),
            other => reason = other.unwrap_or_else(|| "its elements are inverted".into()),
        }
    }
    Err((
        format!("Gmsh cannot mesh the shaft: {reason}"),
        "repair slivers and tiny faces in the CAD model, and export it again".into(),
    ))
}
