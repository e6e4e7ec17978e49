//! Stress fields as a VTK unstructured grid (`.vtu`), for ParaView.

use super::mesh::{Mesh, Point};
use super::stress::{Stress, principal, shear, von_mises};

const TRIANGLE: usize = 5;
const QUADRATIC_TETRAHEDRON: usize = 24;

fn array(kind: &str, name: &str, components: usize, values: impl Iterator<Item = String>) -> String {
    let values = values.collect::<Vec<_>>().join(" ");
    format!(
        "<DataArray type=\"{kind}\" Name=\"{name}\" NumberOfComponents=\"{components}\" format=\"ascii\">\n{values}\n</DataArray>\n"
    )
}

/// Lengths are in m, and stresses in Pa for a load of 1 N m or 1 N.
pub fn write(mesh: &Mesh, cases: &[(&str, Vec<Stress>)]) -> String {
    let mut fields = String::new();
    for (case, stresses) in cases {
        let measures = [("von_mises", von_mises as fn(&Stress) -> f64), ("principal", principal), ("shear", shear)];
        for (name, measure) in measures {
            let values = stresses.iter().map(|stress| format!("{:.4e}", measure(stress)));
            fields += &array("Float32", &format!("{case}_{name}"), 1, values);
        }
    }
    grid(&mesh.nodes, &mesh.elements, QUADRATIC_TETRAHEDRON, &fields)
}

/// Writes a surface of triangles, with one value at each point.
pub fn write_surface(
    points: &[Point],
    triangles: &[[usize; 3]],
    name: &str,
    values: impl Iterator<Item = f64>,
) -> String {
    grid(points, triangles, TRIANGLE, &array("Float32", name, 1, values.map(|value| format!("{value:.4}"))))
}

fn grid<const N: usize>(nodes: &[Point], elements: &[[usize; N]], kind: usize, fields: &str) -> String {
    let points =
        array("Float32", "points", 3, nodes.iter().flatten().map(|&coordinate| (coordinate as f32).to_string()));
    let cells = [
        array("Int32", "connectivity", 1, elements.iter().flatten().map(usize::to_string)),
        array("Int32", "offsets", 1, (1..=elements.len()).map(|count| (count * N).to_string())),
        array("UInt8", "types", 1, elements.iter().map(|_| kind.to_string())),
    ];
    format!(
        "<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"1.0\">\n<UnstructuredGrid>\n\
         <Piece NumberOfPoints=\"{}\" NumberOfCells=\"{}\">\n<PointData>\n{fields}</PointData>\n<Points>\n{points}</Points>\n\
         <Cells>\n{}</Cells>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n",
        nodes.len(),
        elements.len(),
        cells.concat()
    )
}
