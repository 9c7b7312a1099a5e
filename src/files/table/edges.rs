//! Tables with one link in each row.

use super::header::{Columns, Header, misspelling};
use super::rows::{Row, Rows, Separator};
use crate::files::Format;
use crate::files::assembly::{Assembly, Direction};
use crate::files::document::yaml::Tree;
use crate::files::error::{Fault, Result, refuse};
use crate::files::number::{self, Decimals, is_number};
use crate::files::wording::{choices_hint, closest, quoted};

pub fn read(
    text: &str,
    table: &Rows,
    header: Option<&Header>,
    assembly: &mut Assembly,
    decimals: &mut Decimals,
) -> Result<()> {
    let options = assembly.options;
    let in_comment = Header::in_comment(text, table, options);
    let header = header.or(in_comment.as_ref());
    let (columns, body) = match header {
        Some(header) => (titled_columns(header, assembly)?, &header.body),
        None => (untitled_columns(table, assembly)?, table),
    };
    let mut reader = Reader {
        columns,
        header: header.map(|header| &header.row),
        separator: table.separator,
        assembly,
        decimals,
    };
    body.clone().try_for_each(|row| reader.row(&row?))?;
    note_disabled_rows(text, table.separator, assembly);
    Ok(())
}

fn titled_columns(header: &Header, assembly: &mut Assembly) -> Result<Columns> {
    let columns = header.columns(assembly.options)?;
    if assembly.options.columns.is_empty() {
        check_not_links(header, columns)?;
    }
    for row in &header.title {
        assembly.notes.unused("the title", row.source);
    }
    for (column, name) in header.row.texts().enumerate() {
        if !columns.used().any(|used| used == column) && !name.is_empty() {
            assembly.notes.unused("the column", name);
        }
    }
    Ok(columns)
}

/// Robots may be called `source` and `target`, and a header may be pasted below some links.
fn check_not_links(header: &Header, columns: Columns) -> Result<()> {
    let ends = |row: &Row| [columns.from, columns.to].map(|column| row.text(column).to_owned());
    let suspects = header.title.iter().chain([&header.row]);
    let suspects: Vec<_> = suspects
        .map(|row| (row, ends(row)))
        .filter(|(_, ids)| !ids.contains(&String::new()))
        .collect();
    for row in header
        .body
        .clone()
        .map_while(Result::ok)
        .filter(|row| !repeats(row, &header.row))
    {
        let is_here = |id: &String| id == row.text(columns.from) || id == row.text(columns.to);
        if let Some((suspect, _)) = suspects.iter().find(|(_, ids)| ids.iter().any(is_here)) {
            refuse!(
                suspect.line,
                "{} stands where a header or title would, but line {} has a robot of that name; \
                 pass --no-header if it is a link, or --columns if it is not",
                quoted(suspect.source),
                row.line
            );
        }
    }
    Ok(())
}

fn repeats(row: &Row, header: &Row) -> bool {
    row.cells.len() == header.cells.len()
        && row
            .texts()
            .zip(header.texts())
            .all(|(one, other)| one.eq_ignore_ascii_case(other))
}

fn untitled_columns(table: &Rows, assembly: &Assembly) -> Result<Columns> {
    let options = assembly.options;
    let mut rest = table.clone();
    let Some(first) = rest.next().transpose()? else {
        return Ok(Columns::IN_ORDER);
    };
    let columns = match options.columns[..] {
        [] => Columns::IN_ORDER,
        _ => Columns::chosen(&options.columns, Some(&first))?,
    };
    if !options.no_header && may_be_header(&first, rest, columns) {
        let doubt = || {
            format!(
                "{} may be a header, a title or a link",
                quoted(first.source)
            )
        };
        refuse!(
            first.line,
            "{} For a header, write `from` and `to`, or name the columns with --columns FROM,TO; \
             for a link, pass --no-header",
            misspelling(&first).unwrap_or_else(|| doubt() + ".")
        );
    }
    Ok(columns)
}

/// A first row is a link if it has a weight, or if its robots are like those of other rows.
fn may_be_header(first: &Row, rest: Rows, columns: Columns) -> bool {
    let weight = columns.weight.map_or("", |column| first.text(column));
    if is_number(weight) || first.attributes.is_some() || first.cells.len() < 2 {
        return false;
    }
    let mut rest = rest.map_while(Result::ok).peekable();
    if rest.peek().is_none() {
        return misspelling(first).is_some();
    }
    let ends = [columns.from, columns.to];
    !rest.any(|row| {
        ends.iter().any(|&one| {
            ends.iter()
                .any(|&other| are_alike(first.text(one), row.text(other)))
        })
    })
}

/// The same id, ids that differ only in their numbers, or two single letters.
fn are_alike(one: &str, other: &str) -> bool {
    let stem = |id| str::chars(id).filter(|letter| !letter.is_ascii_digit());
    let is_letter = |id: &str| id.parse().is_ok_and(char::is_alphabetic);
    let is_numbered = |id: &str| id.contains(|letter: char| letter.is_ascii_digit());
    one == other
        || is_letter(one) && is_letter(other)
        || is_numbered(other) && stem(one).eq(stem(other)) && is_numbered(one)
}

/// `#r1,r2` is most likely a link that was switched off, but `#r1` could be an id.
fn note_disabled_rows(text: &str, separator: Separator, assembly: &mut Assembly) {
    for line in text.lines() {
        if let Some(rest) = line.trim_start().strip_prefix('#')
            && rest.starts_with(char::is_alphanumeric)
            && let Some(Ok(row)) = Rows::new(rest, 0, separator).next()
            && (row.cells.len() == 2 || row.texts().skip(2).any(is_number))
        {
            assembly.notes.unused("the comment", line);
        }
    }
}

struct Reader<'a, 'b> {
    columns: Columns,
    header: Option<&'a Row<'a>>,
    separator: Separator,
    assembly: &'a mut Assembly<'b>,
    decimals: &'a mut Decimals,
}

impl Reader<'_, '_> {
    fn row(&mut self, row: &Row) -> Result<()> {
        if self.header.is_some_and(|header| repeats(row, header)) {
            self.assembly
                .notes
                .unused("the repeated header", row.source);
            return Ok(());
        }
        let from = self.id(row, self.columns.from, "from")?;
        let to = self.id(row, self.columns.to, "to")?;
        self.check_width(row)?;
        self.note_unnamed_cells(row);
        let weight = self.weight(row)?;
        let direction = self.direction(row)?;
        self.assembly
            .scalar_link(from, to, weight, direction, row.line)
    }

    fn id<'r>(&self, row: &'r Row, column: usize, name: &str) -> Result<&'r str> {
        let Some(cell) = row.cells.get(column).filter(|cell| !cell.text.is_empty()) else {
            refuse!(
                row.line,
                "{} has no `{name}` robot; a row needs two, with the separator of the other rows, \
                 and a remark starts with #",
                quoted(row.source)
            );
        };
        let id = &*cell.text;
        let has_remark = id
            .split(" #")
            .skip(1)
            .any(|rest| rest.starts_with(char::is_alphabetic));
        let has_separator = self.separator == Separator::Spaces && id.contains([',', ';']);
        if !cell.is_quoted && (id.starts_with('#') || has_remark || has_separator) {
            refuse!(
                row.line,
                "{} may be one id, or hold a comment or another separator; put an id in double \
                 quotes, and a space after the # of a comment",
                quoted(id)
            );
        }
        Ok(id)
    }

    fn check_width(&self, row: &Row) -> Result<()> {
        let count = row.cells.len();
        match self.header {
            Some(header) if count > header.cells.len() => refuse!(
                row.line,
                "this row has {count} cells and the header {}; put a cell that holds the \
                 separator, such as a decimal comma, in double quotes",
                header.cells.len()
            ),
            None if count > 3 && self.assembly.options.columns.is_empty() => refuse!(
                row.line,
                "this row has {count} cells, but the table has no header and is not a square \
                 matrix; add a header, or choose from, to and weight as in --columns 1,2,3"
            ),
            _ => Ok(()),
        }
    }

    fn note_unnamed_cells(&mut self, row: &Row) {
        let is_unnamed = |column| {
            self.header
                .is_some_and(|header| header.text(column).is_empty())
        };
        let is_unused = |column| !self.columns.used().any(|used| used == column);
        let mut filled = row.texts().enumerate().filter(|(_, text)| !text.is_empty());
        if filled.any(|(column, _)| is_unnamed(column) && is_unused(column)) {
            self.assembly.notes.unused("a column", "");
        }
    }

    fn weight(&mut self, row: &Row) -> Result<Option<f64>> {
        let cell = self.columns.weight.map_or("", |column| row.text(column));
        match row.attributes {
            Some(attributes) if cell.is_empty() => self.networkx_weight(attributes, row.line),
            Some(attributes) => {
                self.assembly.notes.unused("the cell", attributes);
                self.decimals.parse(cell, row.line).map(Some)
            }
            None if cell.is_empty() => Ok(None),
            None if cell.starts_with('{') => self.networkx_weight(cell, row.line),
            None => self.decimals.parse(cell, row.line).map(Some),
        }
    }

    /// A Python dictionary of plain values is also a YAML map.
    fn networkx_weight(&mut self, attributes: &str, line: usize) -> Result<Option<f64>> {
        self.assembly.notes.add_if_directed(
            "a networkx edge list does not say whether it is directed, and was read as directed; \
             for an nx.Graph, pass --undirected",
        );
        let unreadable = |_| {
            Fault::at(
                line,
                format!("cannot read the attributes {}", quoted(attributes)),
            )
        };
        let tree = Tree::parse(attributes, Format::Yaml).map_err(unreadable)?;
        let mut weight = None;
        for (key, value) in tree.root().map().into_iter().flatten() {
            match key.scalar().unwrap_or_default() {
                key if key.eq_ignore_ascii_case("weight") && weight.is_none() => {
                    let text = without_numpy_type(value.scalar().unwrap_or(attributes));
                    weight = Some(number::parse(text, "a weight", line)?);
                }
                key if is_number(key) || key != "height" && closest(key, ["weight"]).is_some() => {
                    refuse!(
                        line,
                        "expected one `'weight': 0.5` in {}",
                        quoted(attributes)
                    )
                }
                key => self.assembly.notes.unused("the attribute", key),
            }
        }
        Ok(weight)
    }

    fn direction(&self, row: &Row) -> Result<Direction> {
        let Some(column) = self.columns.direction else {
            return Ok(Direction::OneWay);
        };
        match row.text(column) {
            text if text.eq_ignore_ascii_case("directed") => Ok(Direction::OneWay),
            text if text.eq_ignore_ascii_case("undirected") => Ok(Direction::BothWays),
            text => refuse!(
                row.line,
                "unknown link type {}{}",
                quoted(text),
                choices_hint(text, &["Directed", "Undirected"])
            ),
        }
    }
}

/// NumPy 2 prints a number as `np.float64(0.5)`.
fn without_numpy_type(text: &str) -> &str {
    let call = text
        .strip_prefix("np.")
        .and_then(|call| call.split_once('('));
    call.and_then(|(_, argument)| argument.strip_suffix(')'))
        .unwrap_or(text)
}
