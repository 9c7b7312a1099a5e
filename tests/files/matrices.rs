use leader_selection::files::Format;

use crate::reading::{CHAIN, read, read_with};

#[test]
fn rows_speak_and_columns_hear_however_they_are_labelled() {
    for text in [
        ",a,b,c\na,0,0.5,0\nb,0,0,2\nc,0,0,0\n",
        "Hall 3\nrobot;a;b;c\nc;;;\na;;0,5;\nb;;;2\n",
        "  a b   c\na 0 0.5 0\nb 0 0   2\nc 0 0   0\n",
        "a,b,c\n0,0.5,0\n0,0,2\n0,0,0\n",
        "a,0,0.5,0\nb,0,0,2\nc,0,0,0\n",
    ] {
        read(text).has_links(CHAIN).notes("--reverse");
        read_with(text, |options| options.reverse = true).has_links("b>a 0.5, c>b 2");
    }
}

#[test]
fn a_bare_matrix_numbers_its_robots_from_zero_and_keeps_isolated_ones() {
    read("0 1 0 0\n1 0 0 0\n0 0 0 0\n0 0 0 0\n")
        .has_links("0>1 1, 1>0 1")
        .has_robots(&["0", "1", "2", "3"])
        .notes_nothing();
    read("0.0e+00 5.0e-01\n0.0e+00 0.0e+00\n").has_links("0>1 0.5");
    read("0,1,0\n0,0,1\n0,0,0\n").has_links("0>1 1, 1>2 1");
}

#[test]
fn numeric_labels_are_not_entries() {
    read(",0,1\n0,0,3\n1,0,0\n").has_links("0>1 3");
    read("0,1,2\n0,3,0\n0,0,4\n0,0,0\n").has_links("0>1 3, 1>2 4");
}

#[test]
fn the_first_row_of_a_symmetric_matrix_is_not_a_header() {
    read("0,1,2,3\n1,0,0,0\n2,0,0,0\n3,0,0,0\n")
        .has_links("0>1 1, 0>2 2, 0>3 3, 1>0 1, 2>0 2, 3>0 3");
}

#[test]
fn a_table_that_could_be_either_needs_the_format() {
    let text = "0,1,1\n1,0,1\n2,1,0\n";
    read(text).fails(1, "--format matrix or --format edges");
    read("0 1\n1 0\n").fails(1, "--format");
    read("1,0,1\n0,1,1\n1,0,1\n").fails(1, "--format");
    let read_as = |format| read_with(text, |options| options.format = Some(format));
    read_as(Format::Matrix).has_links("0>1 1, 0>2 1, 1>0 1, 1>2 1, 2>0 2, 2>1 1");
    read_as(Format::Edges).has_links("0>1 1, 1>0 1");
}

#[test]
fn a_short_edge_list_is_not_a_matrix() {
    read("1,2\n2,3\n")
        .has_links("1>2 1, 2>3 1")
        .notes("read as an edge list");
    read("1,2,3\n2,3,1\n3,1,2\n").has_links("1>2 3, 2>3 1, 3>1 2");
    read("from,to\n0,1\n1,0\n").has_links("0>1 1, 1>0 1");
    read(",from,to\n0,1,2\n1,2,3\n").has_links("1>2 1, 2>3 1");
}

#[test]
fn a_broken_matrix_is_not_read_as_links() {
    read("0,1,0,0\n1,0,n/a,0\n0,1,0,1\n0,0,1,0\n").fails(2, "not `n/a`");
    read("1,1\n1,2\n").fails(1, "--format edges");
    read("1,2,5,9\n2,3,6,9\n3,4,7,9\n4,1,8,9\n").fails(1, "--format matrix");
    read(",ann,bob\nann,0,1\nbib,1,0\n").fails(3, "did you mean `bob`?");
    read(",a,b,c\na,0,1,0\nb,x,0,1\nc,0,1,0\n").fails(3, "`x`");
    read("0,1,0,0\n1,0,1,0\n0,1,0,1\n").fails(1, "not a square matrix");
    read_with("a,b\nb,c\n", |options| {
        options.format = Some(Format::Matrix)
    })
    .fails(0, "square");
}

#[test]
fn a_labelled_matrix_that_is_not_square_is_named() {
    read(",a,b,notes\na,0,1,\nb,1,0,\n").fails(1, "3 columns and 2 rows");
    read(",a,b\na,0,1\nb,1,0\ntotal,1,1\n").fails(1, "2 columns and 3 rows");
    read(",a,b,c\na,0,1,0\nb,1,0\nc,0,1,0\n").fails(3, "has 2 entries, and needs 3");
    read(",a,b,c\na,n/a,1,0\nb,1,0,1\nc,0,1,0\n").fails(2, "a finite number");
}

#[test]
fn a_laplacian_or_a_consensus_matrix_gives_the_weights_that_made_it() {
    for (text, reading) in [
        (
            "0,0,0\n-0.5,0.5,0\n0,-2,2\n",
            "Laplacian, since its rows sum to zero: row i",
        ),
        ("0,0,0\n0.5,-0.5,0\n0,2,-2\n", "each weight is its entry"),
        (
            "0,-0.5,0\n0,0.5,-2\n0,0,2\n",
            "columns sum to zero: column i",
        ),
        (
            "1,0,0\n0.5,0.5,0\n0,2,-1\n",
            "consensus matrix, since its rows",
        ),
        (
            "1,0.5,0\n0,0.5,2\n0,0,-1\n",
            "consensus matrix, since its columns",
        ),
        ("3,0,0\n-0.5,0.5,0\n0,-2,2\n", "by the signs"),
    ] {
        read(text).has_links("0>1 0.5, 1>2 2").notes(reading);
    }
    read(",a,b,c\nc,0,-2,2\na,0,0,0\nb,-0.5,0.5,0\n").has_links(CHAIN);
    read("1,-1\n-1,1\n").has_links("0>1 1, 1>0 1");
    read("0,0,0\n1,1,0\n0,-2,2\n")
        .has_links("0>1 -1, 1>2 2")
        .notes("signed");
    read("0.33,0.33,0.33\n0,1,0\n0,0,1\n").has_links("1>0 0.33, 2>0 0.33");
    read_with("0,0\n-2,2\n", |options| options.reverse = true)
        .has_links("1>0 2")
        .notes("column i lists whom robot i hears because of --reverse");
}

#[test]
fn the_diagonal_of_an_adjacency_matrix_is_skipped() {
    read("1,1,0\n0,1,1\n0,0,1\n")
        .has_links("0>1 1, 1>2 1")
        .notes("to itself");
    read(",a,b,c\na,7,0.5,0\nb,0,0,2\nc,0,0,0\n")
        .has_links(CHAIN)
        .notes("to itself");
}

#[test]
fn matrix_market_reads_in_each_layout() {
    let market = |rest: &str| read(format!("%%MatrixMarket matrix {rest}"));
    market("coordinate real general\n% hall 3\n3 3 1\n1 2 0.5\n")
        .has_links("1>2 0.5")
        .has_robots(&["1", "2", "3"]);
    market("coordinate integer symmetric\n2 2 3\n1 1 3\n2 1 -3\n2 2 3\n")
        .has_links("1>2 3, 2>1 3")
        .notes("Laplacian");
    market("array real general\n2 2\n0\n3\n4\n0\n").has_links("1>2 4, 2>1 3");
    market("array real symmetric\n2 2\n0\n3\n0\n").has_links("1>2 3, 2>1 3");
    market("array real skew-symmetric\n2 2\n3\n").has_links("1>2 -3, 2>1 3");
    market("coordinate pattern general\n3 3 2\n1 2\n").fails(2, "promises 2 entries, but 1");
    market("coordinate pattern general\n3 3 1\n0 2\n").fails(3, "from 1 to 3");
    market("coordinate pattern general\n3 4 0\n").fails(2, "bipartite");
    market("coordinate pattern general\n1000001 1000001 0\n").fails(2, "limit of 1000000");
    market("coordinate complex general\n1 1 0\n").fails(1, "a real matrix");
}
