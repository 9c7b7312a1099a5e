use std::fs;

use quick_xml::Reader;
use quick_xml::events::Event;

use crate::run::{command, feed, line, pipe, run, star};

fn draw(input: &str, words: &str, name: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    let outcome = feed(input.as_bytes(), command(words).arg("--draw").arg(&path));
    fs::read_to_string(path).unwrap_or_else(|_| panic!("{outcome:?}"))
}

/// The line that draws one robot.
fn robot<'a>(picture: &'a str, start: &str) -> &'a str {
    let found = picture.lines().find(|line| line.contains(start));
    found.unwrap_or_else(|| panic!("no {start} in {picture}"))
}

/// The x, y, width and height of each robot.
fn boxes(svg: &str) -> Vec<[f64; 4]> {
    let number = |line: &str, name| {
        let (_, rest) = line.split_once(&format!(" {name}=\"")).unwrap();
        rest.split('"').next().unwrap().parse().unwrap()
    };
    let robots = svg.lines().filter(|line| line.starts_with("<g>"));
    robots
        .map(|line| ["x", "y", "width", "height"].map(|name| number(line, name)))
        .collect()
}

const FORK: &str = "from,to\na,b\nb,c\nb,d\n";

#[test]
fn svg_tells_robots_apart_by_shape_outline_and_letter() {
    let svg = draw(FORK, "check - --leaders a", "fork.svg");
    let looks = |tooltip| {
        let robot = robot(&svg, &format!("<title>{tooltip}</title>"));
        [r#"rx="2""#, "stroke-dasharray", ">A</text>"].map(|mark| robot.contains(mark))
    };
    assert_eq!(looks("a: leader"), [true, false, false]);
    assert_eq!(looks("b: proven follower"), [false, false, false]);
    assert_eq!(looks("c: leader to add, cell A"), [true, true, true]);
    assert_eq!(looks("d: not proven, cell A"), [false, true, true]);
}

#[test]
fn dot_tells_robots_apart_by_shape_outline_and_letter() {
    let dot = draw(FORK, "check - --leaders a", "fork.DOT");
    let looks = |id| {
        let robot = robot(&dot, &format!("\"{id}\" [label"));
        ["shape=box", "dashed", "cell A"].map(|mark| robot.contains(mark))
    };
    assert_eq!(looks("a"), [true, false, false]);
    assert_eq!(looks("b"), [false, false, false]);
    assert_eq!(looks("d"), [false, true, true]);
}

#[test]
fn links_show_their_direction_pattern_and_weight_in_the_proof() {
    let network = "state_dimension: 2\nbasis: [[[1, 0], [0, 1]], [[0, 1], [-1, 0]]]\nlinks:\n\
                   - {between: [a, b]}\n- {from: b, to: c}\n- {from: c, to: b, coefficients: [0, 1]}";
    let dot = draw(network, "check - --leaders a", "line.gv");
    let links: Vec<_> = dot.lines().filter(|line| line.contains("->")).collect();
    let expected = [
        (r#""c" -> "b" [dir=forward, style=dashed"#, "penwidth=1]"),
        (r#""a" -> "b" [dir=none, style=solid"#, "penwidth=2.5]"),
        (r#""b" -> "c" [dir=forward, style=solid"#, "penwidth=2.5]"),
    ];
    assert_eq!(links.len(), expected.len());
    for (link, (start, width)) in links.into_iter().zip(expected) {
        assert!(link.contains(start) && link.contains(width), "{link}");
    }
}

#[test]
fn ids_stay_text() {
    let network = r#"links: [{from: 'R&D "x"', to: '&lt;b\N\'}]"#;
    let dot = draw(network, "select -", "odd.dot");
    robot(&dot, r#""R&amp;D \"x\"" -> "&amp;lt;b\\N\\" ["#);

    let svg = draw(network, "select -", "odd.svg");
    robot(&svg, ">R&amp;D &quot;x&quot;</text>");
    robot(&svg, r"<title>&amp;lt;b\N\: ");
    let mut reader = Reader::from_str(&svg);
    while reader.read_event().unwrap() != Event::Eof {}
}

#[test]
fn no_two_robots_overlap_and_the_picture_is_always_the_same() {
    let clique = (1..12).flat_map(|high| (0..high).map(move |low| format!("r{low},r{high}\n")));
    let loners: Vec<_> = (0..30).map(|robot| format!("loner_{robot}")).collect();
    for (network, robots) in [
        ("robots: [only]\nlinks: []".to_owned(), 1),
        (format!("robots: {loners:?}\nlinks: []"), 30),
        (line(2), 2),
        (line(60), 60),
        (star(40), 41),
        (clique.collect(), 12),
    ] {
        let svg = draw(&network, "select -", "any.svg");
        assert_eq!(svg, draw(&network, "select -", "any.svg"));
        let boxes = boxes(&svg);
        assert_eq!(boxes.len(), robots);
        for (place, one) in boxes.iter().enumerate() {
            assert!(one[0] >= 0.0 && one[1] >= 0.0, "{one:?} in {network}");
            for other in &boxes[..place] {
                let is_clear = |axis: usize| {
                    one[axis] + one[axis + 2] <= other[axis]
                        || other[axis] + other[axis + 2] <= one[axis]
                };
                assert!(
                    is_clear(0) || is_clear(1),
                    "{one:?} and {other:?} in {network}"
                );
            }
        }
    }
}

#[test]
fn a_picture_that_cannot_be_drawn_is_refused_before_the_work() {
    run("select ring.yaml --draw ring.png").refuses(".svg, .dot or .gv");
    run("select ring.yaml --draw absent/ring.svg").refuses("no such folder");
    pipe(line(2001), "select - --draw line.svg").refuses("2000 robots at most");
    robot(
        &draw(&line(2001), "select -", "line.dot"),
        r#""r2001" [label"#,
    );
}

#[test]
fn a_failed_check_marks_the_leaders_to_add() {
    let svg = draw(FORK, "check - --leaders a", "fork.svg");
    assert_eq!(svg.matches(": leader to add, cell A</title>").count(), 1);
    let dot = draw(FORK, "check - --leaders a", "fork.dot");
    assert_eq!(
        dot.matches(r#"shape=box, style="filled,dashed""#).count(),
        1
    );
}

#[test]
fn positions_are_drawn_as_they_stand() {
    let svg = draw(
        "id,x,y\na,0,0\nb,0,1\nc,0,2\n",
        "select - --range 1",
        "mast.svg",
    );
    let [a, b, c] = boxes(&svg)[..] else {
        panic!("{svg}");
    };
    assert!(a[0] == c[0] && a[1] > b[1] && b[1] > c[1], "{svg}");
}
