//! Version 4: a sequence of matrices, each after a header of five words and its name.

use super::matrix::{Bytes, Element, Matrix, Order, Parsed, check_count};

struct Header {
    order: Order,
    element: Element,
    /// 0 for numbers, 1 for text, 2 for a sparse matrix.
    kind: usize,
    rows: usize,
    columns: usize,
    is_complex: bool,
    name: String,
}

/// Whether the file is of this version. It has no signature, but no text file begins with a valid header.
pub fn begins(head: &[u8]) -> bool {
    let mut bytes = Bytes::new(head[..head.len().min(512)].to_vec());
    header(&mut bytes).is_ok_and(|header| header.name.starts_with(|c: char| c.is_ascii_alphabetic()))
}

pub fn matrices(mut bytes: Bytes) -> Parsed<Vec<Matrix>> {
    let mut matrices = Vec::new();
    while !bytes.is_empty() {
        let Header { order, element, kind, rows, columns, is_complex, name } = header(&mut bytes)?;
        let parts = if is_complex { 2 } else { 1 };
        let data = bytes.take(rows.saturating_mul(columns).saturating_mul(parts * element.size()))?;
        if kind < 2 && !is_complex && !data.is_empty() {
            matrices.push(Matrix { name, rows, columns, is_text: kind == 1, element, order, data });
            check_count(matrices.len())?;
        }
    }
    Ok(matrices)
}

fn header(bytes: &mut Bytes) -> Parsed<Header> {
    use Element::*;
    let order = if bytes.clone().word(Order::Little)? < 1000 { Order::Little } else { Order::Big };
    // Its decimal digits are the byte order, a zero, the element and the kind.
    let code = bytes.word(order)?;
    let rows = bytes.word(order)?;
    let columns = bytes.word(order)?;
    let parts = bytes.word(order)?;
    let name_length = bytes.word(order)?;
    let is_valid = code / 100 == if order == Order::Big { 10 } else { 0 } && code % 10 <= 2 && parts <= 1;
    let element = [F64, F32, I32, I16, U16, U8].get(code / 10 % 10).filter(|_| is_valid && name_length > 0);
    let element = *element.ok_or("it is damaged, or was not written to its end")?;
    let name = bytes.take(name_length)?.name();
    Ok(Header { order, element, kind: code % 10, rows, columns, is_complex: parts == 1, name })
}
