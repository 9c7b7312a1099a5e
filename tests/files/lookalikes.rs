//! Tables of numbers that are not edge lists are never read as one.

use leader_selection::files::Format;

use crate::reading::{read, read_with};

#[test]
fn a_first_row_that_could_be_counts_needs_a_flag() {
    for counts in ["4 3", "3 4", "4 4 3", "4", "9 3"] {
        let text = format!("{counts}\n1 2\n2 3\n3 4\n");
        read(&text).fails(1, "--no-header if it is a link, or --header");
        read_with(&text, |options| options.header = true).has_links("1>2 1, 2>3 1, 3>4 1");
    }
    read_with("9 2\n1 2\n2 3\n", |options| options.header = true).notes("counts 9 robots");
    read_with("3 2\n1 2\n2 3\n", |options| options.no_header = true)
        .has_links("1>2 1, 2>3 1, 3>2 1");
    read("4 2\n1 2\n2 3\n3 4\n").has_links("1>2 1, 2>3 1, 3>4 1, 4>2 1");
}

#[test]
fn an_adjacency_list_is_not_read_as_weights() {
    for text in [
        "1 2 3\n2 4\n3 4\n4 5\n",
        "1 2 4\n2 1 3\n3 2 4\n4 3 1\n",
        "a b\nb c\nc\n",
        "1: 2\n2: 3\n",
    ] {
        read(text).fails(1, "--format adjlist");
    }
    read_with("1 2 3\n3 4\n", |options| {
        options.format = Some(Format::Edges)
    })
    .has_links("1>2 3, 3>4 1");
    read("1 2 3\n2 3 1\n3 4 2\n4 5 1\n").has_links("1>2 3, 2>3 1, 3>4 2, 4>5 1");
}

#[test]
fn positions_are_not_read_as_links() {
    for text in [
        "id,x,y\n1,2,3\n2,3,4\n",
        "x,y\n1,2\n2,3\n3,4\n",
        "# x y\n1 2\n2 3\n3 4\n",
        "0.5 1.5\n1.5 2.5\n2.5 0.5\n",
        "r1,1,2\nr2,2,3\nr3,3,4\n",
        "0 0\n0 1\n1 0\n1 1\n2 0\n2 1\n",
        "1 37 52\n2 49 49\n3 52 64\n4 20 26\n",
        "1 1 0\n2 0 0\n3 2 0\n4 3 1\n",
    ] {
        read(text).fails(1, "--range");
    }
    read("x,y\ny,z\n").has_links("x>y 1, y>z 1");
}

#[test]
fn an_arrow_is_not_a_robot() {
    read("1 - 2\n2 - 3\n").fails(1, "`-` is not a robot");
    read("1 -> 2\n2 -> 3\n").fails(1, "`->` is not a robot");
}
