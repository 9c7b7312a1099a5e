//! Which column of an edge list holds what. This also makes sure that no link is taken for a
//! header or a title, and neither of those for a link.

use itertools::{Itertools, iproduct};

use super::names::{chosen_column, misspelling, plain_name, position};
use super::{Header, Row, Rows, Separator};
use crate::files::{Import, Result, is_number, refuse};
use crate::network::MAX_ID_BYTES;
use crate::text::{closest, did_you_mean, quoted, quoted_list};

#[derive(Clone, Copy)]
pub struct Columns {
    /// `from` and `to`.
    pub ends: [usize; 2],
    pub weight: Option<usize>,
    /// Gephi's `Type`.
    pub direction: Option<usize>,
}

impl Columns {
    pub fn new(ends: [usize; 2], weight: Option<usize>) -> Self {
        Self {
            ends,
            weight,
            direction: None,
        }
    }

    pub fn with_header(header: &Header, import: &mut Import) -> Result<Self> {
        let (names, choices) = (&header.row, &import.options.columns);
        let mut columns = Self::chosen(choices, names)?.unwrap_or(header.columns);
        let types = ["directed", "undirected", "mutual"];
        columns.direction = position(names, "type").filter(|&column| {
            let mut rows = header.body.valid();
            rows.any(|row| closest(row.text(column), types).is_some())
        });
        if choices.is_empty() {
            columns.check_names(names)?;
        }
        if choices.is_empty() && !header.has_index() {
            columns.check_not_links(header)?;
        }
        for row in &header.title {
            import.notes.unused("the title", row.source);
        }
        for name in columns.unused_cells(names).map(|column| names.text(column)) {
            import.notes.unused("the column", name);
        }
        Ok(columns)
    }

    pub fn without_header(table: &Rows, import: &mut Import) -> Result<Self> {
        let (options, mut rest) = (import.options, table.clone());
        let in_order = Self::new([0, 1], Some(2));
        let Some(first) = rest.next().transpose()? else {
            return Ok(in_order);
        };
        let columns = Self::chosen(&options.columns, &first)?.unwrap_or(in_order);
        if options.no_header || options.header {
            return Ok(columns);
        }
        let source = quoted(first.source);
        if table.separator == Separator::Character(',')
            && ["0,1", "0,1,2"].contains(&first.source)
            && !rest.valid().any(|row| row.ends().contains(&"0"))
        {
            import.notes.add(&format!(
                "the first row {source} was read as a link; if it numbers the columns, as pandas \
                 does, pass --header"
            ));
        }
        if columns.may_be_header(&first, &rest) {
            refuse!(
                first.line,
                "{} For a header, write `from` and `to`, name the columns with --columns FROM,TO, \
                 or skip it with --header; for a link, pass --no-header",
                misspelling(&first)
                    .unwrap_or(format!("{source} may be a header, a title or a link."))
            );
        }
        Ok(columns)
    }

    /// The columns in which the row has text that is not read.
    pub fn unused_cells(self, row: &Row) -> impl Iterator<Item = usize> {
        let filled = row.texts().positions(|text| !text.is_empty());
        filled.filter(move |column| !self.used().contains(column))
    }

    fn used(self) -> impl Iterator<Item = usize> {
        let ends = self.ends.into_iter();
        ends.chain(self.weight).chain(self.direction)
    }

    /// The columns that `--columns` chose, if any, by name in `names` or by number.
    fn chosen(choices: &[String], names: &Row) -> Result<Option<Self>> {
        let columns = choices.iter().map(|choice| {
            match (choice.trim().parse(), chosen_column(names, choice)) {
                (Ok(number), _) if (1..=names.width).contains(&number) => Ok(number - 1),
                (_, Some(column)) => Ok(column),
                _ => refuse!(
                    None,
                    "--columns: {} is not a column among {}{}",
                    quoted(choice),
                    quoted_list(names.texts()),
                    did_you_mean(choice, names.texts())
                ),
            }
        });
        match columns.collect::<Result<Vec<_>>>()?[..] {
            [] => Ok(None),
            [from, to] => Ok(Some(Self::new([from, to], None))),
            [from, to, weight] => Ok(Some(Self::new([from, to], Some(weight)))),
            _ => refuse!(None, "--columns takes two or three: FROM,TO[,WEIGHT]"),
        }
    }

    /// Refuses a misspelt `weight`, and a name that two columns have.
    fn check_names(self, names: &Row) -> Result<()> {
        let is_like_weight = |name: &&str| closest(&plain_name(name), ["weight"]).is_some();
        if let (None, Some(name)) = (self.weight, names.texts().find(is_like_weight)) {
            refuse!(
                names.line,
                "unknown column {}; did you mean `weight`? If not, name the columns to use with \
                 --columns",
                quoted(name)
            );
        }
        let count = |name: &str| names.texts().filter(|it| plain_name(it) == name).count();
        let mut used = self.used().map(|column| plain_name(names.text(column)));
        if let Some(name) = used.find(|name| count(name) > 1) {
            refuse!(
                names.line,
                "two columns are named `{name}`; choose by number, as in --columns 1,2,3"
            );
        }
        Ok(())
    }

    /// Robots may be called `source` and `target`, and a header may be pasted below some links.
    fn check_not_links(self, header: &Header) -> Result<()> {
        let suspects = header.title.iter().chain([&header.row]);
        let suspects = suspects.filter(|row| !self.ids(row).contains(&""));
        for row in header.body.valid().filter(|row| !row.repeats(&header.row)) {
            let ids = self.ids(&row);
            let shares_id = |it: &&Row| self.ids(it).iter().any(|id| ids.contains(id));
            if let Some(suspect) = suspects.clone().find(shares_id) {
                refuse!(
                    suspect.line,
                    "{} stands where a header or title would, but line {} has a robot of that \
                     name; pass --no-header if it is a link, or --columns if it is not",
                    quoted(suspect.source),
                    row.line
                );
            }
        }
        Ok(())
    }

    /// A first row is a link if it has a weight, or if its robots are like those of other rows.
    fn may_be_header(self, first: &Row, rest: &Rows) -> bool {
        let weight = self.weight.map_or("", |column| first.text(column));
        // pandas numbers the columns that have no name.
        let has_weight = is_number(weight) && !first.texts().eq(["0", "1", "2"]);
        if has_weight || first.attributes.is_some() || first.cells.len() < 2 {
            return false;
        } else if rest.first().is_none() {
            return misspelling(first).is_some();
        }
        let ids = self.ids(first);
        let is_alike = |row: Row| iproduct!(ids, self.ids(&row)).any(are_alike);
        ids.iter().any(|id| id.len() > MAX_ID_BYTES) || !rest.valid().any(is_alike)
    }

    fn ids<'r>(self, row: &'r Row) -> [&'r str; 2] {
        self.ends.map(|column| row.text(column))
    }
}

/// The same id, ids that differ only in their numbers, or two single letters.
fn are_alike((one, other): (&str, &str)) -> bool {
    let stem = |id| str::chars(id).filter(|letter| !letter.is_ascii_digit());
    let is_letter = |id: &str| id.parse().is_ok_and(char::is_alphabetic);
    let is_numbered = |id: &str| id.contains(|letter: char| letter.is_ascii_digit());
    one == other
        || is_letter(one) && is_letter(other)
        || is_numbered(other) && stem(one).eq(stem(other)) && is_numbered(one)
}
