//! The words of headings, in English, German, Japanese, Chinese, Korean and Russian.
//! `Column::mentions` says how they match.

type Words = &'static [&'static str];

pub const CRANK: Words = &["crank", "kurbel", "クランク", "曲轴", "曲軸", "크랭크", "пкв", "ca", "cad", "kw"];
pub const ANGLE: Words = &["angle", "winkel", "角", "각도", "угол", "theta", "phi", "θ", "φ", "deg", "btdc", "atdc"];
pub const TIME: Words = &["time", "zeit", "時間", "時刻", "时间", "시간", "время", "t", "tout"];
#[rustfmt::skip]
pub const NOT_ANGLE: Words = &[
    "index", "idx", "no", "nr", "id", "row", "sample", "unnamed", "番号", "序号",
    "speed", "drehzahl", "回転", "转速", "cam", "nocken", "torque",
];
/// An angle that is counted before top dead centre, or after it.
pub const BEFORE: Words = &["btdc", "b.t.d.c", "before", "vot", "v.ot", "v. ot", "vor ot", "vzot", "点前", "до вмт"];
pub const AFTER: Words = &["atdc", "after", "nzot", "n.ot", "n. ot", "nach ot", "点後", "点后"];

pub const PRESSURE: Words = &["press", "druck", "圧", "压", "壓", "압력", "давлен", "p"];
#[rustfmt::skip]
pub const CYLINDER: Words = &[
    "cyl", "zyl", "pcyl", "pzyl", "pz", "cylinder", "zylinder", "chamber", "brennraum",
    "筒", "シリンダ", "缸", "실린더", "цилиндр",
];
pub const CYCLE: Words = &["cycle", "cyc", "zyklus", "arbeitsspiel", "asp", "サイクル", "循环", "사이클", "цикл"];
/// Pressures that are not the cylinder's, and other quantities.
#[rustfmt::skip]
pub const ELSEWHERE: Words = &[
    "intake", "inlet", "exhaust", "manifold", "boost", "rail", "inj", "inject", "fuel", "oil", "crankcase", "ambient",
    "scav", "map", "int", "exh", "temp", "volum", "rate", "dp",
    "ein", "aus", "einlass", "auslass", "saug", "abgas", "lade", "öl", "kraftstoff", "einspritz", "gehäuse", "umgebung",
    "吸気", "排気", "給気", "掃気", "燃料", "噴射", "油", "大気", "温度", "容積",
    "进气", "排气", "轨", "容积", "흡기", "배기", "연료", "впуск", "выпуск", "топлив", "масл",
];
pub const VOLTAGE: Words = &["volt", "spannung", "電圧", "电压"];
pub const GAUGE: Words = &["gauge", "gage", "rel", "relativ", "überdruck", "ゲージ", "表压", "избыточ"];
