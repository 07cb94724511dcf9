//! `why`, `graph` and `columns`.

use serde_json::json;

use crate::*;

const YEAR_FIRST: &str = "high(year) & (low(price) * order(make, bmw, ford, kia))";

fn why(arguments: &[&str]) -> String {
    on(FIVE_CARS, "why", &[&["--prefer", YEAR_FIRST], arguments].concat()).out
}

#[test]
fn why_says_which_gain_outranks_each_loss() {
    insta::assert_snapshot!(why(&["--row", "3"]), @r"
    t3 (row 3) is not among the best.
    t2 (row 2) beats it:
      that row is better in year (2008 against 2007), which outranks its loss in price (45k against 20k)
      that row is better in make (bmw against kia)

            t3 (row 3)     t2 (row 2)
     year   2007           2008  ◀ better
     price  20k  ◀ better  45k
     make   kia            bmw  ◀ better
    ");
    assert_eq!(
        why(&["--row", "t4", "--id", "name"]),
        "t4 (row 4) is among the best. No row beats it.\n"
    );
    assert!(
        why(&["--row", "4", "--versus", "2"]).contains("t2 (row 2) is worse in price, which none")
    );
    assert!(why(&["--row", "4", "--versus", "1"]).contains("It beats t1 (row 1)"));
    assert!(why(&["--row", "4", "--versus", "4"]).contains("equal"));
    assert!(why(&["--row", "1", "--by", "make"]).contains("t4 (row 4) beats it"));
    assert!(why(&["--row", "3", "--format", "csv"]).contains("price,20k,45k,2,3\n"));
    let object = json(FIVE_CARS, "why", &["--prefer", YEAR_FIRST, "--row", "3"]);
    assert_eq!((&object["best"], &object["verdict"]), (&json!(false), &json!("loses")));
    assert_eq!(object["reasons"][0], json!({ "gain": "year", "outranks": ["price"] }));
}

#[test]
fn graph_in_each_format() {
    let graph = |format| {
        run(&["graph", "high(a) & low(b) & (low(d) * low(c))", "--format", format], "").out
    };
    assert!(graph("text").contains("└─ 3. equally important\n      ├─ low(d)"));
    assert_eq!(graph("dot").matches("->").count(), 3);
    assert_eq!(graph("mermaid").matches("-->").count(), 3);
    let object: serde_json::Value = serde_json::from_str(&graph("json")).unwrap();
    assert_eq!(object["expression"], "high(a) & low(b) & (low(c) * low(d))");
    assert_eq!(
        object["edges"],
        json!([["a", "b"], ["a", "d"], ["a", "c"], ["b", "d"], ["b", "c"]])
    );
}

#[test]
fn a_plot_has_every_row_by_its_standing_and_keeps_text_as_text() {
    let folder = tempfile::tempdir().unwrap();
    let (path, table) = (folder.path().join("plot.svg"), FIVE_CARS.replace("t4", "<t4&>"));
    for (prefer, shape) in [
        ("high(year) & low(price)", "</title></circle>"),
        ("high(year) & (low(price) * low(price / year))", "</title></path>"),
    ] {
        on(&table, "best", &["--prefer", prefer, "--plot", path.to_str().unwrap()]).fails(0, &[]);
        let svg = std::fs::read_to_string(&path).unwrap();
        let colour_of = |name: &str| {
            let tag = svg
                .split_once(&format!("><title>{name}{shape}"))
                .expect(name)
                .0
                .rsplit_once('<')
                .unwrap()
                .1;
            ["#d55e00", "#0072b2", "#b4bcc6"].iter().position(|colour| tag.contains(colour))
        };
        assert_eq!(
            ["&lt;t4&amp;&gt; (row 4)", "t3 (row 3)", "t5 (row 5)"].map(colour_of),
            [0, 1, 2].map(Some)
        );
    }
}

#[test]
fn columns_shows_how_each_was_read() {
    let table = "name,memory,sold,new,disk\nb,16 GB,31 Jan 2024,yes,1 TB\na,8 GB,?,no,512 GB\n";
    let run = on(table, "columns", &["--format", "table"]);
    insta::assert_snapshot!(run.out, @r"
    column  type          missing  values
    name    text          0        b | a
    memory  number in GB  0        8 GB to 16 GB
    sold    date          1        31 Jan 2024 to 31 Jan 2024
    new     yes/no value  0        no to yes
    disk    number in GB  0        512 GB to 1 TB
    ");
    assert!(run.err.contains("column \"disk\": converted to GB"));
}
