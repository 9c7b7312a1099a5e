use crate::reading::{read, read_with};

const LINKS: &str = "Zoë>機器 1, Ørsted>Zoë 1";
const FORMS: [&str; 4] = [
    "from,to\nØrsted,Zoë\nZoë,機器\n",
    "links:\n- {from: Ørsted, to: Zoë}\n- {from: Zoë, to: 機器}\n",
    "{\"links\": [\n{\"from\": \"Ørsted\", \"to\": \"Zoë\"},\n{\"from\": \"Zoë\", \"to\": \"機器\"}]}",
    "<graphml><graph edgedefault='directed'>\n<node id='Ørsted'/><node id='Zoë'/><node id='機器'/>\n\
     <edge source='Ørsted' target='Zoë'/><edge source='Zoë' target='機器'/></graph></graphml>",
];

#[test]
fn every_format_reads_in_utf8_and_utf16_with_or_without_a_mark() {
    for form in FORMS {
        for text in [form.to_owned(), format!("\u{feff}{form}")] {
            let utf16 = |order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
            for bytes in [
                text.clone().into_bytes(),
                utf16(u16::to_le_bytes),
                utf16(u16::to_be_bytes),
            ] {
                read(bytes).has_links(LINKS).notes_nothing();
            }
        }
    }
}

#[test]
fn every_line_ending_gives_the_same_links_and_line_numbers() {
    for ending in ["\r\n", "\r", "\r\r\n"] {
        for form in FORMS {
            read(form.replace('\n', ending)).has_links(LINKS);
        }
        read("from,to\na,b\nc,\n".replace('\n', ending)).fails(3, "no `to`");
    }
}

#[test]
fn windows_1252_is_read_with_a_note() {
    read(b"from,to\nZo\xeb,\x80uro\n")
        .has_links("Zoë>€uro 1")
        .notes("Windows-1252");
}

#[test]
fn another_code_page_can_be_named_or_declared() {
    let named = |label: &str| {
        read_with(b"from,to\n\xc0,\xc1\n", |options| {
            options.encoding = Some(label.into())
        })
    };
    named("windows-1251").has_links("А>Б 1").notes_nothing();
    named("klingon").fails(0, "unknown encoding `klingon`");
    let declared = b"<?xml version='1.0' encoding='windows-1251'?><graphml><graph><node id='\xc1'/></graph></graphml>";
    read(declared).has_robots(&["Б"]).notes_nothing();
}

#[test]
fn mixed_encodings_do_not_split_a_robot_in_two() {
    read(b"from,to\na,Zo\xc3\xab\nZo\xeb,b\n").fails(3, "not valid UTF-8");
}

#[test]
fn ids_that_look_alike_are_pointed_out() {
    for (one, other) in [
        ("Zo\u{eb}", "Zoe\u{308}"),
        ("r1", "R1"),
        ("r1", "r1."),
        ("2.0", "2"),
        ("2.00E+00", "2"),
        ("2)", "[2"),
        ("r1", "r\u{200b}1"),
    ] {
        read(format!("from,to\na,{one}\n{other},b\n")).notes("look alike");
    }
}

#[test]
fn a_missing_value_in_place_of_an_id_is_pointed_out() {
    read("from,to\n1,2\nNaN,2\n").notes("missing value");
}

#[test]
fn what_is_not_text_is_named() {
    read(b"PK\x03\x04....").fails(0, "save it as CSV");
    read(b"\x1f\x8b\x08").fails(0, "gzip");
    read("from,to\nalpha,beta\ngamma\0,delta\n").fails(3, "NUL");
    read(" \n").fails(0, "empty");
    read("# nothing yet\n").fails(0, "nothing but comments");
}

#[test]
fn messages_carry_no_control_characters() {
    read("from,to,weight\na,b,\x1b[31m\n").fails(2, "`\\u{1b}[31m`");
}

#[test]
fn an_error_says_if_the_encoding_was_a_guess() {
    read(b"from,to\n\x90\xa2,b\n").fails(2, "--encoding");
}

#[test]
fn a_no_break_space_in_yaml_is_pointed_out() {
    read("state_dimension:\u{a0}2\nlinks: []\n").fails(2, "line 1 has a no-break space");
}

#[test]
fn json_escapes_spell_any_character() {
    read(r#"{"links": [{"from": "\ud83e\udd16", "to": "Zo\u00eb\/2"}]}"#).has_links("🤖>Zoë/2 1");
}
