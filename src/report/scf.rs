//! The stress concentration factors: those in use, those of each method, and the finite-element results.

use maud::html;
use serde_json::{Map, Value, json};

use super::page::Section;
use super::plot::{Mark, PALETTE, Plot};
use super::{Table, fixed, ratio, run_tables};
use crate::Choice;
use crate::analysis::summary::web_deflections;
use crate::engine::{Concentration, Engine, Factor, Throw};
use crate::solid::factors::PROFILE_STEP;
use crate::solid::{FilletResults, Results};
use crate::stress::{Factors, m53, ono};
use crate::structure::solid::torsional_compliance;

/// Groups the throws whose items are equal. Returns each group's name, its first throw and its item.
pub(super) fn grouped<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<(String, usize, T)> {
    let mut groups: Vec<(Vec<usize>, T)> = Vec::new();
    for (index, item) in items.into_iter().enumerate() {
        match groups.iter_mut().find(|group| group.1 == item) {
            Some(group) => group.0.push(index),
            None => groups.push((vec![index], item)),
        }
    }
    let name = |throws: &[usize]| {
        let run = |run: &[usize]| {
            if let [first, .., last] = run {
                format!("{}–{}", first + 1, last + 1)
            } else {
                format!("{}", run[0] + 1)
            }
        };
        format!(
            "throw{} {}",
            if throws.len() > 1 { "s" } else { "" },
            throws.chunk_by(|a, b| a + 1 == *b).map(run).collect::<Vec<_>>().join(", ")
        )
    };
    groups.into_iter().map(|(throws, item)| (name(&throws), throws[0], item)).collect()
}

/// Returns the factors that apply to a throw. γ applies only if it has an oil hole.
fn relevant(throw: &Throw) -> &'static [Factor] {
    &Factor::ALL[..if throw.oil_hole.is_some() { 7 } else { 5 }]
}

pub(super) fn factors_in_use(engine: &Engine, factors: &[Factors]) -> Table {
    let cells = |(throw, factors): (&Throw, &Factors)| {
        let cell = |factor: &Factor| {
            if relevant(throw).contains(factor) {
                format!("{} ({})", ratio(factors[*factor]), factors.sources[*factor as usize].replace('_', " "))
            } else {
                "–".into()
            }
        };
        Factor::ALL.iter().map(cell).collect::<Vec<_>>()
    };
    Table {
        title: "Stress concentration factors, with the method of each".into(),
        head: ["throws", "α_B", "α_T", "β_B", "β_Q", "β_T", "γ_B", "γ_T"].map(str::to_owned).into(),
        rows: grouped(engine.throws.iter().zip(factors).map(cells))
            .into_iter()
            .map(|(name, _, cells)| [vec![name], cells].concat())
            .collect(),
        flags: Vec::new(),
    }
}

/// Returns one throw's factors by each method. A factor is `None` if the method does not give it.
fn by_method(engine: &Engine, throw: &Throw) -> Vec<(&'static str, [Option<f64>; 7])> {
    let own = |method: Concentration, source: &str| {
        let factors = Factors::by(method, engine, throw, [None; 7]);
        (
            method.name(),
            std::array::from_fn(|index| (factors.sources[index] == source).then(|| factors[Factor::ALL[index]])),
        )
    };
    let mut ono = [None; 7];
    ono[Factor::GammaB as usize] = throw.oil_hole.map(|hole| ono::form_factors(&hole, throw.pin_diameter).1);
    let methods = [
        ("m53", m53::Ratios::new(engine, throw).factors().map(Some)),
        own(Concentration::Sr55Inline, "sr55"),
        own(Concentration::Sr55Vee, "sr55"),
        ("ono", ono),
        own(Concentration::FiniteElement, "finite_element"),
        ("own", throw.own_factors),
    ];
    methods.into_iter().filter(|(_, values)| values.iter().any(Option::is_some)).collect()
}

fn notch_factor(engine: &Engine, throw: &Throw) -> Option<f64> {
    throw.oil_hole.map(|hole| ono::notch_factor(hole.diameter, throw.pin_diameter, engine.material.tensile_strength))
}

pub fn terminal(engine: &Engine, factors: &[Factors], solids: &[Results]) -> String {
    let side_by_side = |(throw, factors): (&Throw, &Factors)| {
        let methods = by_method(engine, throw);
        let head: Vec<String> =
            ["factor", "in use"].into_iter().chain(methods.iter().map(|method| method.0)).map(str::to_owned).collect();
        let row = |&factor: &Factor| {
            let others = methods.iter().map(|method| method.1[factor as usize].map_or("–".into(), ratio));
            [factor.name().into(), ratio(factors[factor])].into_iter().chain(others).collect()
        };
        (head, relevant(throw).iter().map(row).collect::<Vec<Vec<String>>>())
    };
    let mut text = String::new();
    for (name, first, (head, rows)) in grouped(engine.throws.iter().zip(factors).map(side_by_side)) {
        text += &Table {
            title: format!("Concentration factors on M53's nominal stresses, {name}"),
            head,
            rows,
            flags: Vec::new(),
        }
        .to_string();
        text.extend(notch_factor(engine, &engine.throws[first]).map(|beta| {
            format!("  Ōno's notch factor β_K is {beta:.2}. It is not used, because the values measured in that paper were higher.\n")
        }));
    }
    for (name, results) in distinct(solids) {
        text += &solid_table(&name, results).to_string();
        text.extend(results.field.as_ref().map(|path| format!("  Stress field for ParaView: {}\n", path.display())));
    }
    text + &run_tables::web_deflections(&web_deflections(engine)).to_string()
}

pub fn json(engine: &Engine, factors: &[Factors], solids: &[Results]) -> Value {
    let named = |values: [Option<f64>; 7]| {
        Factor::NAMES
            .iter()
            .zip(values)
            .filter_map(|(name, value)| Some((name.to_string(), json!(value?))))
            .collect::<Map<_, _>>()
    };
    let of_throw = |(index, throw): (usize, &Throw)| {
        let mut entry = Value::from(named(std::array::from_fn(|factor| Some(factors[index][Factor::ALL[factor]]))));
        entry["sources"] =
            Factor::NAMES.iter().zip(factors[index].sources).map(|(name, source)| (*name, source)).collect();
        entry["methods"] =
            by_method(engine, throw).into_iter().map(|(method, values)| (method, named(values))).collect();
        entry["beta_K"] = json!(notch_factor(engine, throw));
        if let Ok(compliance) = torsional_compliance(engine, index) {
            entry["torsional_stiffness"] = json!(compliance.recip());
        }
        if let Some(results @ Results { throw: solid, field, .. }) = solids.get(index) {
            let fillet = |f: &FilletResults| json!({ "bending_angle": f.bending_angle, "principal_angle": f.principal_angle, "torsion_angle": f.torsion_angle, "gradient": f.gradient });
            (entry["alpha_B_principal"], entry["beta_B_principal"]) =
                (json!(solid.pin.principal), json!(solid.journal.principal));
            (entry["pin_fillet"], entry["journal_fillet"]) = (fillet(&solid.pin), fillet(&solid.journal));
            entry["mesh_error"] = json!(results.mesh_error());

            entry["field"] = json!(field.as_ref().map(|path| path.to_string_lossy()));
        }
        entry
    };
    json!({ "throws": engine.throws.iter().enumerate().map(of_throw).collect::<Vec<_>>(), "web_deflections": web_deflections(engine) })
}

fn distinct(solids: &[Results]) -> impl Iterator<Item = (String, &Results)> {
    let key = |results: &Results| (results.throw.pin.bending, results.throw.journal.bending, results.mesh_error());
    grouped(solids.iter().map(key)).into_iter().map(|(name, first, _)| (name, &solids[first]))
}

fn solid_table(name: &str, results: &Results) -> Table {
    let solid = &results.throw;
    let row = |what: &str, value: fn(&FilletResults) -> String| [what.into(), value(&solid.pin), value(&solid.journal)];
    let rows = [
        row("bending factor, von Mises", |f| ratio(f.bending)),
        row("its peak, from the crank plane (deg)", |f| fixed(f.bending_angle.to_degrees(), 0)),
        row("bending factor, principal stress", |f| ratio(f.principal)),
        row("its peak, from the crank plane (deg)", |f| fixed(f.principal_angle.to_degrees(), 0)),
        row("relative stress gradient (1/mm)", |f| ratio(f.gradient / 1e3)),
        row("torsion factor", |f| ratio(f.torsion)),
        row("its peak, from the crank plane (deg)", |f| fixed(f.torsion_angle.to_degrees(), 0)),
    ];
    let title = format!(
        "Finite elements, {name}: {} nodes, mesh error about {:.1} %",
        solid.nodes,
        100.0 * results.mesh_error()
    );
    Table::new(title, ["", "pin fillet", "journal fillet"], rows)
}

pub(super) fn solid_section(solids: &[Results]) -> Section {
    let plot = |name: &str, results: &Results| {
        let mut plot = Plot::new(
            format!("Stress round the fillets, {name}"),
            "Angle from the crank plane (deg)",
            "Stress / nominal (–)",
        )
        .x_range(0.0, 180.0);
        let [pin, journal] = [&results.throw.pin, &results.throw.journal];
        let profiles = [
            ("pin, bending", &pin.bending_profile),
            ("journal, bending", &journal.bending_profile),
            ("pin, torsion", &pin.torsion_profile),
            ("journal, torsion", &journal.torsion_profile),
        ];
        for ((label, profile), colour) in profiles.into_iter().zip(PALETTE) {
            plot.add(
                Mark::Line,
                colour,
                label,
                (0..).map(|step| PROFILE_STEP * f64::from(step)).zip(profile.iter().copied()),
            );
        }
        plot
    };
    let body = html! {
        @if !solids.is_empty() {
            p { "The angle is zero where the pin and the journal face each other. The stresses are symmetric about that plane." }
            div.plots { @for (name, results) in distinct(solids) { (plot(&name, results)) (solid_table(&name, results)) } }
        }
    };
    Section::new("Finite-element results", body)
}
