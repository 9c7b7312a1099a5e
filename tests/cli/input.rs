use crate::run::pipe;

#[test]
fn undirected_is_named_only_where_it_would_change_the_answer() {
    let path = "a,b\nb,c\n";
    pipe("a,b\nc,b\n", "select -").warns("fewer leaders will do: pass --undirected");
    pipe("a,b\nb,c\nc,a\n", "select -").warns("does not hold with these leaders");
    pipe(path, "check - --leaders c").warns("the guarantee holds with these leaders");
    for words in [
        "select -",
        "check - --leaders a",
        "check - --leaders c --undirected",
    ] {
        assert_eq!(pipe(path, words).stderr, "");
    }
}

#[test]
fn an_id_with_a_comma_is_quoted_in_a_list() {
    let outcome = pipe("robots: ['Doe, J', x]\nlinks: []", "select -");
    assert!(outcome.stdout.contains(r#""Doe, J", x"#), "{outcome:?}");
}
