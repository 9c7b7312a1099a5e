//! Our splitting of rows, beside the csv crate's.

use proptest::prelude::*;

use crate::reading::read;

fn split_by_csv(text: &str, delimiter: u8) -> Vec<Vec<String>> {
    let mut builder = csv::ReaderBuilder::new();
    let builder = builder.has_headers(false).flexible(true);
    let builder = builder.delimiter(delimiter).trim(csv::Trim::All);
    let rows = builder.from_reader(text.as_bytes()).into_deserialize();
    rows.map(Result::unwrap).collect()
}

#[test]
fn an_unclosed_quote_is_refused_where_the_crate_loses_a_row() {
    let text = "from,to,note\na,b,\"far\nb,c,near\n";
    assert_eq!(split_by_csv(text, b',').len(), 2);
    read(text).fails(2, "none closes it");
}

#[test]
fn a_quote_counts_after_a_space_where_the_crate_splits_the_cell() {
    let text = "a, \"b, c\"\n";
    assert_eq!(split_by_csv(text, b','), [["a", "\"b", "c\""]]);
    read(text).has_links("a>b, c 1");
}

#[test]
fn a_run_of_blanks_separates_where_the_crate_keeps_one_cell() {
    let text = "a\tb 2\n";
    assert_eq!(split_by_csv(text, b' '), [["a\tb", "2"]]);
    read(format!("from to weight\n{text}")).has_links("a>b 2");
}

proptest! {
    #![proptest_config(crate::reading::seeded())]

    #[test]
    fn what_the_crate_writes_reads_back(
        from in "a[a-c\"',;| é]{0,6}z",
        to in "b[a-c\"',;| é]{0,6}z",
        note in "[a-c\",;\n ]{0,6}",
        delimiter in prop::sample::select(b",;\t| ".to_vec()),
        style in prop::sample::select(vec![csv::QuoteStyle::Always, csv::QuoteStyle::NonNumeric]),
    ) {
        let mut builder = csv::WriterBuilder::new();
        let mut writer = builder.delimiter(delimiter).quote_style(style).from_writer(Vec::new());
        writer.write_record(["from", "note", "to", "weight"]).unwrap();
        writer.write_record([&from, &note, &to, "0.5"]).unwrap();
        read(writer.into_inner().unwrap()).has_links(&format!("{from}>{to} 0.5"));
    }
}
