//! What a picture marks beyond the leaders.

use leader_selection::analysis::check_structure;
use leader_selection::files::Drawing;
use leader_selection::network::Network;

use crate::reading::{read, read_with};

fn drawing(network: &Network) -> Drawing<'_> {
    let leaders: Vec<_> = network.indices().take(1).collect();
    Drawing::new(network, &leaders, &check_structure(network, &leaders))
}

/// The number after the last `prefix`.
fn number(text: &str, prefix: &str) -> f64 {
    let (_, rest) = text.rsplit_once(prefix).unwrap();
    rest.split(['"', ')']).next().unwrap().parse().unwrap()
}

#[test]
fn ignored_links_are_faint_and_chain_links_are_thick() {
    let reading = read_with("a,b\nb,c\nc,a\n", |options| options.undirected = true);
    let ring = &reading.file().network;
    let [a, b, c] = ["a", "b", "c"].map(|id| ring.index_of(id).unwrap());
    let drawing = drawing(ring)
        .with_ignored_links(&[(a, c)])
        .with_chain_links(&[(a, b), (b, c)]);

    let dot = drawing.to_dot();
    let links = dot.lines().filter(|line| line.contains("->"));
    let links: Vec<_> = links
        .map(|line| (&line[2..12], line.rsplit_once('=').unwrap().1))
        .collect();
    let expected = [
        (r#""a" -> "c""#, "0.7];"),
        (r#""c" -> "a""#, "1];"),
        (r#""a" -> "b""#, "3.5];"),
        (r#""b" -> "c""#, "3.5];"),
    ];
    assert_eq!(links, expected);
    for picture in [dot, drawing.to_svg()] {
        assert!(picture.contains("ignored link") && picture.contains("chain from a leader"));
    }
}

#[test]
fn the_key_of_a_large_picture_is_readable_when_the_picture_fits_a_screen() {
    let links = (0..300).map(|robot| format!("r{robot},r{}\n", (robot + 1) % 300));
    let svg = drawing(&read(links.collect::<String>()).file().network).to_svg();
    let width = number(svg.lines().next().unwrap(), " width=\"");
    let shown_font_size = 13.0 * number(&svg, "scale(") * 1000.0 / width;
    assert!(
        width > 2000.0 && shown_font_size > 12.0,
        "{shown_font_size}"
    );
}

#[test]
fn robots_are_drawn_where_they_stand_and_never_on_one_spot() {
    let reading = read("a,b\nb,c\nc,d\n");
    let centres = |positions: [[f64; 3]; 4]| -> Vec<[f64; 2]> {
        let svg = drawing(&reading.file().network)
            .with_positions(&positions)
            .to_svg();
        let robots = svg.lines().filter(|line| line.starts_with("<g>"));
        robots
            .map(|line| [" x=\"", " y=\""].map(|name| number(line, name)))
            .collect()
    };
    let [a, b, c, _] = centres([[0., 0., 0.], [4., 0., 0.], [0., 2., 0.], [4., 2., 0.]])[..] else {
        panic!("there are four robots");
    };
    assert_eq!((a[1], a[0]), (b[1], c[0]));
    assert!(((b[0] - a[0]) / (a[1] - c[1]) - 2.0).abs() < 0.01);

    let stacked = centres([0., 1., 2., 3.].map(|height| [5., 5., height]));
    for (place, one) in stacked.iter().enumerate() {
        for other in &stacked[..place] {
            assert!(
                (one[0] - other[0]).hypot(one[1] - other[1]) > 30.0,
                "{stacked:?}"
            );
        }
    }
}
