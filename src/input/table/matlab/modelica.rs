//! The result files of Dymola and OpenModelica.
//!
//! `name` and `description` have a text for each variable. `dataInfo` gives its matrix and its
//! number there, which is negative for an alias of the opposite sign. `data_1` holds the constants,
//! and `data_2` the time and what varies with it. `Aclass` says whether all these are transposed.

use std::rc::Rc;

use super::channels::Labelled;
use super::matrix::{Along, Channel, Matrix, Parsed, check_count};

fn find<'m>(matrices: &'m [Rc<Matrix>], names: &[&str]) -> Option<&'m Rc<Matrix>> {
    matrices.iter().find(|matrix| names.contains(&matrix.name.as_str()))
}

pub fn is_result(matrices: &[Rc<Matrix>]) -> bool {
    find(matrices, &["Aclass"]).is_some()
}

/// The variables, and how many samples each has.
pub fn signals(matrices: &[Rc<Matrix>]) -> Parsed<(Vec<Labelled>, usize)> {
    let needed = |names: &[&str]| find(matrices, names).ok_or(format!("this Modelica result lacks `{}`", names[0]));
    // Version 1.0 of the layout has other names, and no `dataInfo`.
    let class = needed(&["Aclass"])?;
    let names = needed(&["name", "names"])?;
    let varying = needed(&["data_2", "data"])?;
    let is_transposed = class.rows >= 4 && class.text(Along::Rows, 3) == "binTrans";
    let time = if is_transposed { Along::Rows } else { Along::Columns };
    let store = Store { constants: find(matrices, &["data_1"]), varying, time };

    let info = find(matrices, &["dataInfo"]);
    let count = info.map_or(varying.count(time), |info| info.count(time.across()));
    check_count(count)?;
    // Scripts that imitate the layout do not always transpose the texts.
    let way_of = |texts: &Matrix| [time.across(), time].into_iter().find(|&along| texts.count(along) == count);
    let names_along = way_of(names).ok_or("its names do not match its variables")?;
    let descriptions = find(matrices, &["description"]).and_then(|texts| Some((texts, way_of(texts)?)));

    let mut signals = Vec::new();
    for index in 0..count {
        let name = names.text(names_along, index);
        let address = match info {
            Some(info) => info.values(time.across(), index).take(2).collect(),
            None => vec![2.0, (index + 1) as f64],
        };
        let channel = store.channel(&address).ok_or_else(|| format!("it has no numbers for `{name}`"))?;
        let unit = descriptions.and_then(|(texts, along)| unit_in(&texts.text(along, index)));
        signals.push(Labelled { name, unit, channel });
    }
    Ok((signals, varying.length(time)))
}

struct Store<'m> {
    constants: Option<&'m Rc<Matrix>>,
    varying: &'m Rc<Matrix>,
    time: Along,
}

impl Store<'_> {
    /// The channel for a variable's entry in `dataInfo`. Matrix 0 means the matrix that holds the time.
    fn channel(&self, address: &[f64]) -> Option<Channel> {
        let &[block, number] = address else { return None };
        let is_constant = block == 1.0 && number.abs() != 1.0;
        let matrix = if is_constant { self.constants? } else { self.varying };
        let index = (number.abs() as usize).checked_sub(1).filter(|&index| index < matrix.count(self.time))?;
        let channel = matrix.channel(self.time, index);
        let stride = if is_constant { 0 } else { channel.stride };
        [0.0, 1.0, 2.0].contains(&block).then_some(Channel { stride, sign: number.signum(), ..channel })
    }
}

/// A description ends in `[N.m]`; or in `[rad|deg]`, where the second unit is only for display; or
/// in `[:#(type=Integer)]`.
fn unit_in(description: &str) -> Option<String> {
    let (_, bracketed) = description.strip_suffix(']')?.rsplit_once('[')?;
    let unit = bracketed.split(['|', ':']).next()?.trim();
    (!matches!(unit, "" | "1")).then(|| unit.to_owned())
}
