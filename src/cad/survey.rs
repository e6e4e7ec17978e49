//! Finds the crankshaft among the solids of a file, from a mesh of their surfaces.

use super::geometry::Geometry;
use super::recognise::Crank;
use super::source::Source;
use super::surface::Surface;
use crate::engine::MAX_THROWS;
use crate::solid::gmsh::{Meshed, NOTES};
use crate::solid::{Failure, Solvable, Stored};

const MOST_SOLIDS: usize = 200;

/// Each solid becomes a group of faces, and its name a line of the notes. The sizes follow from the largest solid.
fn script() -> String {
    format!(
        "solids() = Volume{{:}}; size = 0;
For i In {{0:#solids() - 1}}
  Printf(StrCat(\"solid \", Volume{{solids(i)}})) >> \"{NOTES}\";
  faces() = Boundary{{ Volume{{solids(i)}}; }}; Physical Surface(i + 1) = {{Abs(faces())}};
  box() = BoundingBox Volume{{solids(i)}};
  size = Max(size, Sqrt((box(3) - box(0))^2 + (box(4) - box(1))^2 + (box(5) - box(2))^2));
EndFor
If (#solids() == 0 || #solids() > {MOST_SOLIDS}) Delete All; Point(1) = {{0, 0, 0}}; size = 1; EndIf
Mesh.MeshSizeMax = size / 70; Mesh.MeshSizeMin = size / 350; Mesh.MeshSizeFromCurvature = 8; Mesh.MinimumCirclePoints = 12;
Mesh.ElementOrder = 2; Mesh.MshFileVersion = 2.2;"
    )
}

impl Stored for Source {
    const KIND: &str = "shaft";
    type Results = Geometry;
}

impl Solvable for Source {
    fn solve(&self, stage: &dyn Fn(&str)) -> Result<(Geometry, Option<String>), Failure> {
        stage("finding the pins and the journals");
        let meshed = self.mesh(&script(), 2)?;
        let (solid, crank) = self.choose(&meshed)?;
        let geometry = crank.measure(solid, self.front)?;
        if geometry.throws.len() > MAX_THROWS {
            return Err((format!("the shaft has more than {MAX_THROWS} throws"), "assess it in parts".into()));
        }
        Ok((geometry, None))
    }
}

impl Source {
    /// Returns the one solid that is a crankshaft, with its number.
    fn choose(&self, Meshed { mesh, notes, error }: &Meshed) -> Result<(usize, Crank), Failure> {
        // Gmsh names a solid by its path in the assembly.
        let names: Vec<&str> =
            notes.lines().map(|line| line[5..].rsplit('/').next().unwrap_or_default().trim()).collect();
        if names.is_empty() || names.len() > MOST_SOLIDS {
            let reason = error.as_ref().map_or(String::new(), |error| format!(" ({error})"));
            let cause = format!("the file has {} solids{reason}, and 1 to {MOST_SOLIDS} can be read", names.len());
            return Err((cause, "export the crankshaft alone, as a solid and not as surfaces".into()));
        }
        let label = |number: usize| format!("solid {number} \"{}\"", names[number - 1]).replace(" \"\"", "");
        let is_chosen = |&number: &usize| {
            self.solid
                .as_ref()
                .is_none_or(|chosen| *chosen == number.to_string() || chosen.eq_ignore_ascii_case(names[number - 1]))
        };
        let mut cranks = Vec::new();
        let mut reasons = Vec::new();
        for number in (1..=names.len()).filter(is_chosen) {
            let surface = Surface::of(mesh, number).ok_or("Gmsh cannot mesh all its faces");
            match surface.and_then(|surface| Crank::new(surface, self.scale)) {
                Ok(crank) => cranks.push((number, crank)),
                Err(reason) => reasons.push(format!("{}: {reason}", label(number))),
            }
        }
        let list = |numbers: Vec<usize>| numbers.into_iter().map(label).collect::<Vec<_>>().join(", ");
        match cranks.len() {
            1 => Ok(cranks.remove(0)),
            0 if reasons.is_empty() => Err((
                "the file has no solid of that name or number".into(),
                format!("set shaft.solid to one of {}", list((1..=names.len()).collect())),
            )),
            0 => Err((
                format!("no crankshaft was found. {}", reasons.join("; ")),
                "export the shaft as one sound solid, with a journal at each end; or describe it in [throws]".into(),
            )),
            _ => Err((
                "several solids are crankshafts".into(),
                format!("set shaft.solid to one of {}", list(cranks.iter().map(|(number, _)| *number).collect())),
            )),
        }
    }
}
