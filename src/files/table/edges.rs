//! Tables with one link in each row.

use super::{Columns, Header, Row, Rows, Separator, comments};
use crate::files::{
    Direction, Fault, Import, Notes, Result, Syntax, document, is_number, number, refuse,
};
use crate::text::{choices_hint, closest, quoted};

pub fn read(table: &Rows, header: Option<&Header>, import: &mut Import) -> Result<()> {
    let (columns, body) = match header {
        Some(header) => (Columns::with_header(header, import)?, &header.body),
        None => (Columns::without_header(table, import)?, table),
    };
    import.require_room(table.text.lines().count(), body.valid().map(|row| row.line))?;
    let common_direction = match columns.direction {
        Some(_) => Direction::OneWay,
        None => comments::direction(body, import)?,
    };
    // KONECT puts the time of a link after its weight.
    let may_be_wide = comments::is_konect(table) || !import.options.columns.is_empty();
    for row in body.clone() {
        let (row, notes) = (&row?, &mut import.notes);
        if header.is_some_and(|header| row.repeats(&header.row)) {
            notes.unused("the repeated header", row.source);
            continue;
        }
        let from = id(row, columns.ends[0], "from", table.separator)?;
        let to = id(row, columns.ends[1], "to", table.separator)?;
        check_width(row, header, may_be_wide)?;
        let is_unnamed = |column| header.is_some_and(|it| it.row.text(column).is_empty());
        if columns.unused_cells(row).any(is_unnamed) {
            notes.unused("a column", "");
        }
        if let Some(comment) = row.ambiguous_comment {
            notes.unused("the comment", comment);
        }
        let weight = weight(row, columns, import)?;
        let direction = columns.direction.map(|column| link_type(row, column));
        let direction = direction.unwrap_or(Ok(common_direction))?;
        import.scalar_link([from, to], weight, direction, row.line)?;
    }
    note_disabled_rows(table, &mut import.notes);
    Ok(())
}

/// `#r1,r2` is most likely a link that was switched off, but `#r1` could be an id.
fn note_disabled_rows(table: &Rows, notes: &mut Notes) {
    for line in table.text.lines() {
        if let Some(rest) = line.trim_start().strip_prefix('#')
            && rest.starts_with(char::is_alphanumeric)
            && let Some(row) = Rows::new(rest, 0, table.separator).first()
            && (row.cells.len() == 2 || row.texts().skip(2).any(is_number))
        {
            notes.unused("the comment", line);
        }
    }
}

fn id<'r>(row: &'r Row, column: usize, name: &str, separator: Separator) -> Result<&'r str> {
    let id = row.text(column);
    let is_remark = |rest: &str| rest.starts_with(char::is_alphabetic);
    let has_comment = id.starts_with('#') || id.split(" #").skip(1).any(is_remark);
    match id {
        "" => refuse!(
            row.line,
            "{} has no `{name}` robot; a row needs two, with the separator of the other rows, and \
             a remark starts with #",
            quoted(row.source)
        ),
        _ if row.cells[column].is_quoted => Ok(id),
        _ if has_comment || separator == Separator::Spaces && id.contains([',', ';']) => refuse!(
            row.line,
            "{} may be one id, or hold a comment or another separator; put an id in double \
             quotes, and a space after the # of a comment",
            quoted(id)
        ),
        _ if id.chars().all(|mark| "-=<>\u{2192}\u{2194}".contains(mark)) => refuse!(
            row.line,
            "{} is not a robot; a row has just the two ids, and any weight",
            quoted(id)
        ),
        _ => Ok(id),
    }
}

fn check_width(row: &Row, header: Option<&Header>, may_be_wide: bool) -> Result<()> {
    let count = row.cells.len();
    match header.map(|header| (header.row.line, header.row.cells.len())) {
        Some((line, names)) if count > names => refuse!(
            row.line,
            "this row has {count} cells, but the header on line {line} has {names}; name each \
             column, and put a cell that holds the separator, such as a decimal comma, in double \
             quotes"
        ),
        None if count > 3 && !may_be_wide => refuse!(
            row.line,
            "this row has {count} cells, but the table has no header and is not a square matrix; \
             add a header, or choose from, to and weight as in --columns 1,2,3"
        ),
        _ => Ok(()),
    }
}

fn weight(row: &Row, columns: Columns, import: &mut Import) -> Result<Option<f64>> {
    let cell = columns.weight.map_or("", |column| row.text(column));
    let notes = &mut import.notes;
    match row.attributes {
        Some(attributes) if cell.is_empty() => return networkx_weight(attributes, row.line, notes),
        Some(attributes) => notes.unused("the cell", attributes),
        None if cell.is_empty() => return Ok(None),
        None if cell.starts_with('{') => return networkx_weight(cell, row.line, notes),
        None => {}
    }
    import.decimals.parse(cell, "a weight", row.line).map(Some)
}

/// Reads the `{'weight': 0.5}` that ends a row of a networkx edge list. A Python dictionary of
/// plain values is also a YAML map.
fn networkx_weight(dictionary: &str, line: usize, notes: &mut Notes) -> Result<Option<f64>> {
    notes.add_if_directed(
        "a networkx edge list does not say whether it is directed, and was read as directed; \
         for an nx.Graph, pass --undirected",
    );
    let fault = |cause| Fault::new(line, format!("{cause} {}", quoted(dictionary)));
    let tree = document::parse(dictionary, Syntax::Yaml);
    let tree = tree.map_err(|_| fault("cannot read the attributes"))?;
    let (mut weight, mut in_tuple) = (None, false);
    for (key, value) in tree.root()?.entries() {
        // YAML has no tuples, and takes all items of one but the first for keys.
        if in_tuple && value.is_empty() {
            continue;
        }
        let text = value.scalar().unwrap_or(dictionary);
        in_tuple = text.starts_with('(');
        match key.scalar().unwrap_or_default() {
            key if key.eq_ignore_ascii_case("weight") && weight.is_none() => {
                let text = numpy_argument(text).unwrap_or(text);
                weight = Some(number::parse(text, "a weight", line)?);
            }
            key if is_number(key) || key != "height" && closest(key, ["weight"]).is_some() => {
                return Err(fault("expected one `'weight': 0.5` in"));
            }
            key => notes.unused("the attribute", key),
        }
    }
    Ok(weight)
}

/// NumPy 2 prints a number as `np.float64(0.5)`.
fn numpy_argument(text: &str) -> Option<&str> {
    let (_, argument) = text.strip_prefix("np.")?.split_once('(')?;
    argument.strip_suffix(')')
}

/// Reads Gephi's `Type`.
fn link_type(row: &Row, column: usize) -> Result<Direction> {
    match row.text(column) {
        text if text.eq_ignore_ascii_case("directed") => Ok(Direction::OneWay),
        text if text.eq_ignore_ascii_case("undirected") => Ok(Direction::BothWays),
        text if text.eq_ignore_ascii_case("mutual") => Ok(Direction::BothWays),
        text => {
            let hint = choices_hint(text, &["Directed", "Undirected"]);
            refuse!(row.line, "unknown link type {}{hint}", quoted(text))
        }
    }
}
