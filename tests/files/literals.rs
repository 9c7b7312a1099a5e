//! Tables pasted from a script or a console.

use crate::reading::{CHAIN, read};

#[test]
fn a_matrix_reads_in_the_brackets_of_each_language() {
    for text in [
        "A = [0 0.5 0; 0 0 2; 0 0 0];",
        "% the hall\nA = [\n  0, 0.5, 0 % first\n  0, 0, ...\n  2\n  0, 0, 0\n];\n",
        "[[0, 0.5, 0], [0, 0, 2], [0, 0, 0]]",
        "[\n [\n  0,\n  0.5,\n  0\n ],\n [0, 0, 2],\n [0, 0, 0]\n]",
        "[[0.  0.5 0. ]\n [0.  0.  2. ]\n [0.  0.  0. ]]",
        "A = np.array([[0, 0.5, 0],\n  [0, 0, 2],  # second\n  [0, 0, 0]], dtype=float)",
        "A <- matrix(c(0, 0.5, 0,\n 0, 0, 2,\n 0, 0, 0), nrow = 3, byrow = TRUE)",
        "matrix(c(0, 0, 0, 0.5, 0, 0, 0, 2, 0), 3, 3)",
        "rbind(c(0, 0.5, 0), c(0, 0, 2), c(0, 0, 0))",
        "     [,1] [,2] [,3]\n[1,]    0  0.5    0\n[2,]    0  0.0    2\n[3,]    0  0.0    0\n",
    ] {
        read(text).has_links("0>1 0.5, 1>2 2");
    }
}

#[test]
fn a_python_list_of_links_reads() {
    read("edges = [('a', 'b', 0.5), ('b', 'c', 2)]").has_links(CHAIN);
    read("[('a', 'b', {'weight': 0.5}), ('b', 'c', {'weight': 2})]").has_links(CHAIN);
    read("[(1, 2), (2, 3), (3, 4)]").has_links("1>2 1, 2>3 1, 3>4 1");
}

#[test]
fn code_that_would_change_the_table_is_refused() {
    read("A = [0 1; 0 0]';").fails(1, "no code");
    read("A = np.array([[0, 1], [0, 0]]).T").fails(1, "`.T`");
    read("A = [0 1; 0 0];\nA = A + 1;").fails(2, "no code");
    read("A = [0 1 - 1; 0 0 0; 0 0 0]").fails(1, "not `-`");
    read("A = [0 sqrt(2); 0 0]").fails(1, "`sqrt(`");
    read("[[0 1 ... 0]\n [1 0 ... 0]]").fails(1, "not printed");
    read("A = [0 1;\n1 0").fails(2, "brackets close");
    read("edges = [\n('a', 'b'), ('b', 'c'),\n('c', 'd', 'x')]").fails(3, "`x`");
}
