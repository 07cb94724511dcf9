//! A program with other controls than flags gets each fact and its remedy apart.

use pskyline_table::{ReadOptions, Remedy, Table, TableError};

fn keyword(name: &str, value: Option<&str>) -> String {
    format!("<{name}={}>", value.unwrap_or_default())
}

fn refusal(bytes: &[u8], options: ReadOptions) -> TableError {
    let table = Table::from_bytes(bytes.into(), &options);
    table.and_then(|table| table.measures(table.find("price")?)).unwrap_err()
}

/// The fact names no flag, and the settings are spelled as `ending` has them.
fn check(fact: &str, worded: &str, in_flags: &str, ending: &str) {
    assert!(!worded.contains("--") && worded.starts_with(fact), "{worded}");
    assert!(worded[fact.len()..].ends_with(ending), "{worded}");
    assert!(in_flags.starts_with(fact) && !fact.contains('<'), "{in_flags}");
    assert_eq!(in_flags.matches(" --").count(), worded.matches('<').count(), "{in_flags}");
}

#[test]
fn an_error_names_settings_only_in_its_remedy() {
    let new = ReadOptions::new;
    let prose = b"# A title\n\nThis is a sentence of more than six words.\n";
    let cases: [(&[u8], _, _); 14] = [
        (b"price\n1\n2\nTBD\n", new(), "<na=TBD>"),
        (b"a;price\nx;1,234\ny;999\n", new(), "<decimal=price=.> or <decimal=price=,>"),
        (b"price\n6 kg\n5 kg\n3 km\n", new(), "<where=price contains kg>"),
        (b"what,a,b\nprice,2,1\nmass,3,4\n", new(), "<transpose=>"),
        (b"a,price\nx,1\ny,2\nz,3,4\n", new(), "<last-row=2>"),
        (b"price\n1\n", new().sheet("1".to_owned()), "<sheet=> is for workbooks"),
        (b"price\n1\n", new().records("a".to_owned()), "<records=> is for JSON"),
        (b"{\"a\": [1]}", new().records("b".to_owned()), "<records=> names the rows"),
        (b"price\n1\n", new().header_row(0), "<header-row=> counts from 1"),
        (b"price\n1\n", new().header_row(9), "<header-row=> says where the header is"),
        (b"price\n1\n", new().encoding("x".to_owned()), "<encoding=windows-1252>"),
        (b"price\n\xff\n", new().encoding("utf-8".to_owned()), "<encoding=>"),
        (b"\xff\xfea\0b", new(), "<encoding=>"),
        (prose, new(), "<header-row=> and <delimiter=> say where and how"),
    ];
    for (bytes, options, ending) in cases {
        let error = refusal(bytes, options);
        assert!(error.remedy().is_some(), "{error}");
        check(error.cause_alone(), &error.cause_worded(&keyword), error.cause(), ending);
        assert_eq!(error.cause_as_note().to_string(), error.cause());
        assert_eq!(error.place() + error.cause(), error.to_string());
    }
}

#[test]
fn a_note_names_settings_only_in_its_remedy() {
    let cases: [(&[u8], _); 6] = [
        (b"A title\nname,price,mass\nx,1,2\ny,3,4\n", "<header-row=> says where the header is"),
        (b"1.5,2.5\n3.5,4.5\n", "<no-header=>"),
        (b"name,price,mass\nx,1,2\ny,3,4\nTotal,4\n", "<keep-total=> keeps such rows"),
        (b"name,price\ncaf\xe9,1\n", "<encoding=> says otherwise"),
        (b"{\"n\": 2, \"rows\": [{\"a\": 1}, {\"a\": 2}]}", "<records=> names the rows"),
        (b"name   price\nx      1\ny      2\n", "<delimiter=> or <header-row=> says otherwise"),
    ];
    for (bytes, ending) in cases {
        let table = Table::from_bytes(bytes.into(), &ReadOptions::new()).unwrap();
        let [note] = table.remarks() else { panic!("{ending}: {:?}", table.notes()) };
        assert_eq!(table.notes(), [note.to_string()]);
        check(note.fact(), &note.worded(&keyword), note.as_str(), ending);
    }
}

#[test]
fn only_the_command_line_quotes_for_a_shell() {
    let error = refusal(b"price\n1\n2\nit's late\n", ReadOptions::new());
    assert_eq!(error.remedy(), Some(&Remedy::Missing("it's late".into())));
    assert!(error.cause().ends_with(r"--na 'it'\''s late'"), "{error}");
    assert!(error.cause_worded(&keyword).ends_with("<na=it's late>"));
}
