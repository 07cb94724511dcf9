//! What the random walks of `test_page_walks.py` do not reach.

use std::path::PathBuf;

use pskyline::table::Files;
use pskyline::{Budget, Missing, ReadOptions};
use pskyline_app::{Arrangement, Flags, Origin, Spec};
use serde_json::{Value, json};

use super::*;

const LAMPS: &str = "name,price,lumen\nAlba,10,300\nBora,20,500\nCira,30,900\nDuna,40,950\n";

struct Desk {
    path: PathBuf,
    _folder: tempfile::TempDir,
}

fn origin(text: &str) -> Origin {
    let files = Files::new(&ReadOptions::new()).with_reader(text.as_bytes()).unwrap();
    Origin::Files(vec!["t.csv".into()], files.into())
}

impl Desk {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        Self { path: folder.path().join("a.json"), _folder: folder }
    }

    fn serve(&self, table: &str, filters: &[&str]) -> Explorer {
        let flags = json!({ "attributes": "low(price), high(lumen)", "where": filters });
        self.serve_with(table, serde_json::from_value(flags).unwrap())
    }

    fn serve_with(&self, table: &str, flags: Flags) -> Explorer {
        let mut explorer = Explorer::new(Some(&self.path), Vec::new()).unwrap();
        explorer.start(origin(table), flags, &Budget::unlimited()).unwrap();
        explorer
    }

    fn saved(&self, name: &str) -> Value {
        serde_json::from_slice(&std::fs::read(self.path.with_file_name(name)).unwrap()).unwrap()
    }

    fn likes(&self) -> Value {
        self.saved("a.json")["like"].take()
    }
}

impl Explorer {
    fn take(&mut self, action: Action) -> Result<(), Refusal> {
        self.act(self.status().version, action, &Budget::unlimited())
    }

    fn change(&mut self, changes: Value) -> Result<(), Refusal> {
        self.take(Action::Change(serde_json::from_value(changes).unwrap()))
    }

    fn state(&self) -> Value {
        self.view().to_json()
    }

    fn conditions(&self) -> Vec<String> {
        self.view().spec.conditions().cloned().collect()
    }
}

#[test]
fn reading_the_file_differently_loses_no_mark() {
    let desk = Desk::new();
    let mut page = desk.serve(LAMPS, &[]);
    page.change(json!([{ "like": 3 }, { "like": 1 }])).unwrap();
    page.change(json!([{ "reading": { "lastRow": 2 } }])).unwrap();
    assert_eq!(page.view().list().unwrap().rows.last(), Some(&1));
    page.change(json!([{ "reading": { "noHeader": true } }])).unwrap();
    assert_eq!((desk.likes(), &page.state()["spec"]["attributes"]), (json!([4, 2]), &json!("")));
    page.change(json!([{ "reading": {} }])).unwrap();
    assert_eq!(page.state()["spec"]["said"]["like"], json!([3, 1]));
    assert_eq!(desk.serve(LAMPS, &[]).state()["spec"]["said"]["like"], json!([3, 1]));
}

#[test]
fn removing_a_limit_removes_the_statements_that_it_had_replaced() {
    let desk = Desk::new();
    let mut page = desk.serve(LAMPS, &[]);
    page.change(json!([{ "state": "price <= 35" }, { "state": "price <= 25" }])).unwrap();
    page.change(json!([{ "setting": { "old": { "limit": "price <= 25" } } }])).unwrap();
    assert_eq!((page.conditions(), page.view().spec.stated.len()), (Vec::new(), 0));
}

#[test]
fn two_servers_on_one_file_catch_up_with_each_other() {
    let desk = Desk::new();
    let [mut first, mut second] = [(); 2].map(|()| desk.serve(LAMPS, &[]));
    first.change(json!([{ "like": 0 }])).unwrap();
    let refusal = second.change(json!([{ "like": 2 }])).unwrap_err();
    assert!(refusal.to_string().contains("Another program"));
    second.change(json!([{ "like": 2 }])).unwrap();
    assert_eq!(desk.likes(), json!([1, 3]));
}

#[test]
fn another_table_goes_on_from_the_answers_or_gets_a_file_of_its_own() {
    let (desk, sofas) = (Desk::new(), "name,width\nEda,1\nFia,2\n");
    let unsaved = {
        let mut page = Explorer::default();
        let flags = Flags::of(&desk.serve(LAMPS, &[]).view().spec);
        page.start(origin(LAMPS), flags, &Budget::unlimited()).unwrap();
        page
    };
    for mut page in [unsaved, desk.serve(LAMPS, &[])] {
        let likes = |page: &Explorer| page.state()["spec"]["said"]["like"].take();
        page.change(json!([{ "like": 0 }, { "setting": { "new": { "limit": "price < 35" } } }]))
            .unwrap();
        page.take(Action::Open(origin(sofas))).unwrap();
        assert_eq!(likes(&page), json!([]));
        page.change(json!([{ "attributes": [{ "term": "width", "way": "high" }] }, { "like": 1 }]))
            .unwrap();

        page.take(Action::Open(origin("name,price,lumen\nGia,15,400\nAlba,10,300\n"))).unwrap();
        assert_eq!((likes(&page), page.conditions()), (json!([1]), vec!["price < 35".into()]));
        page.change(json!([{ "like": 0 }])).unwrap();
        page.take(Action::Open(origin(sofas))).unwrap();
        assert_eq!(likes(&page), json!([1]));
    }
    assert_eq!([desk.likes(), desk.saved("a-2.json")["like"].take()], [json!([2, 1]), json!([2])]);

    let mut page = Explorer::new(Some(&desk.path), Vec::new()).unwrap();
    page.take(Action::Open(origin(sofas))).unwrap();
    assert_eq!(page.state()["spec"]["said"]["like"], json!([1]));
}

#[test]
fn an_earlier_table_does_not_bring_back_an_earlier_state_of_the_answers() {
    let desk = Desk::new();
    let mut page = desk.serve(LAMPS, &[]);
    let wider = "name,price,lumen,hours\nAlba,10,300,1\nBora,20,500,2\n";
    page.take(Action::Open(origin(wider))).unwrap();
    let hours = json!({ "attribute": { "new": { "term": "hours", "way": "high" } } });
    page.change(json!([hours, { "like": 1 }])).unwrap();
    page.take(Action::Open(origin(LAMPS))).unwrap();
    assert_eq!(desk.likes(), json!([2]));
    page.take(Action::Open(origin(wider))).unwrap();
    assert_eq!(page.state()["spec"]["said"]["like"], json!([1]));
}

#[test]
fn a_way_of_reading_that_is_taken_over_is_named() {
    let desk = Desk::new();
    let mut page = desk.serve(LAMPS, &[]);
    page.change(json!([{ "reading": { "lastRow": 2 } }])).unwrap();
    assert_eq!(page.state()["notes"], json!([]));
    page.take(Action::Open(origin(LAMPS))).unwrap();
    assert!(page.state()["notes"][0].as_str().unwrap().contains("last-row"));
}

#[test]
fn a_bare_limit_is_set_aside_where_it_would_count_in_another_unit() {
    let (desk, limits) = (Desk::new(), ["lumen <= 600", "lumen >= 400 GB"]);
    let [in_gb, in_tb] = [["500 GB", "2000 GB"], ["0.5 TB", "2 TB"]]
        .map(|[small, large]| format!("price,lumen\n1,{small}\n2,{large}\n"));
    let mut page = desk.serve(&in_gb, &[]);
    page.change(limits.map(|own| json!({ "setting": { "new": { "limit": own } } })).into())
        .unwrap();
    page.take(Action::Open(origin(&in_tb))).unwrap();
    for page in [page, desk.serve(&in_tb, &[])] {
        assert_eq!(page.conditions(), limits[1..]);
        assert!(page.state()["notes"].to_string().contains("meant in GB"));
    }
    assert_eq!(desk.serve(&in_gb, &[]).conditions().len(), 2);
}

#[test]
fn a_target_an_arrangement_and_a_like_follow_their_column_into_another_unit() {
    let desk = Desk::new();
    let [in_gb, in_tb] = [["500 GB", "2000 GB", "4000 GB"], ["0.5 TB", "2 TB", "4 TB"]]
        .map(|[a, b, c]| format!("price,lumen\n1,{a}\n2,{b}\n3,{c}\n"));
    let mut page = desk.serve(&in_gb, &[]);
    let text = "around(lumen, 2000, within=100) & low(price)";
    page.change(json!([{ "like": 2 }, { "arrange": { "text": text } }])).unwrap();
    let resumed = desk.serve(&in_tb, &[]);
    let mut page = desk.serve(&in_gb, &[]);
    assert_eq!(page.state()["result"]["expression"], text);
    page.take(Action::Open(origin(&in_tb))).unwrap();
    for state in [page.state(), resumed.state()] {
        assert_eq!(state["result"]["expression"], "around(lumen, 2, within=0.1) & low(price)");
        assert_eq!(state["spec"]["said"]["like"], json!([2]));
        assert!(state["notes"].to_string().contains("meant in GB"));
    }
}

/// The same three rows with these cells for `lumen`.
fn lamps_with(cells: [&str; 3]) -> String {
    let [a, b, c] = cells;
    format!("name;price;lumen\nAlba;1;{a}\nBora;2;{b}\nCira;3;{c}\n")
}

const IN_GB: [&str; 3] = ["500 GB", "2000 GB", "4000 GB"];
const IN_TB: [&str; 3] = ["0.5 TB", "2 TB", "4 TB"];

fn limit(text: &str) -> Value {
    json!([{ "setting": { "new": { "limit": text } } }])
}

#[test]
fn a_limit_holds_in_the_next_table_only_if_it_means_the_same() {
    let (commas, points) = (["1,2 kg", "1,4 kg", "2,3 kg"], ["1.2 kg", "1.4 kg", "2.3 kg"]);
    for (text, then, now, holds, note) in [
        ("lumen <= 1,250", commas, points, false, "1,250 meant something else"),
        ("lumen <= 2", commas, points, true, ""),
        ("lumen < 1/2/2024", ["13/1/2024"; 3], ["1/13/2024"; 3], false, "something else"),
        ("lumen / price <= 900", IN_GB, IN_TB, false, "meant in GB"),
        ("lumen >= 1 TB or price <= 1", IN_GB, IN_TB, true, ""),
        ("lumen <= 2", ["$1", "$2", "$3"], ["USD 1", "USD 2", "USD 3"], true, ""),
        ("lumen <= 2", ["$1", "$2", "$3"], ["€1", "€2", "€3"], false, "meant in $"),
        ("lumen <= 600", IN_GB, ["0.5", "2", "4"], true, "names no unit"),
    ] {
        let desk = Desk::new();
        desk.serve(&lamps_with(then), &[]).change(limit(text)).unwrap();
        let page = desk.serve(&lamps_with(now), &[]);
        let notes = page.view().spec.notes().concat();
        assert_eq!(page.conditions() == [text], holds, "{text}");
        assert!(notes.contains(note) && notes.is_empty() == note.is_empty(), "{text}: {notes}");
        assert_eq!(desk.serve(&lamps_with(then), &[]).conditions(), [text]);
    }
}

#[test]
fn a_limit_that_is_stated_again_counts_in_the_new_unit() {
    let desk = Desk::new();
    desk.serve(&lamps_with(IN_GB), &[]).change(limit("lumen >= 2")).unwrap();
    let mut page = desk.serve(&lamps_with(IN_TB), &[]);
    page.change(limit("lumen >= 2")).unwrap();
    for page in [page, desk.serve(&lamps_with(IN_TB), &[])] {
        assert!(page.conditions() == ["lumen >= 2"] && page.view().spec.set_aside.is_empty());
    }
}

#[test]
fn what_cannot_be_converted_gets_a_note_each_time() {
    let attribute = |text: &str| json!([{ "arrange": { "text": format!("{text} * low(price)") } }]);
    let typed = json!([{ "arrange": { "text": "high(lumen - 3 * price)" } }]);
    for changes in [attribute("true(lumen >= 1000)"), attribute("low(abs(lumen - 500))"), typed] {
        let desk = Desk::new();
        desk.serve(&lamps_with(IN_GB), &[]).change(changes.clone()).unwrap();
        for _ in 0..2 {
            let notes = desk.serve_with(&lamps_with(IN_TB), Flags::default()).view().spec.notes();
            assert!(notes[0].ends_with("this table counts in TB; check it"), "{changes}");
        }
    }
    let mut page = Explorer::default();
    let flags = json!({ "attributes": "low(price)", "where": ["lumen <= 600"] });
    let flags = serde_json::from_value(flags).unwrap();
    page.start(origin(&lamps_with(IN_GB)), flags, &Budget::unlimited()).unwrap();
    page.take(Action::Open(origin(&lamps_with(IN_TB)))).unwrap();
    assert!(page.view().spec.notes()[0].starts_with("lumen <= 600 was meant in GB"));
}

#[test]
fn a_table_with_no_unit_or_an_unreadable_cell_takes_no_amount_from_the_file() {
    for cells in [["500", "2000", "4000"], ["500 GB", "2000 GB", "call"]] {
        let desk = Desk::new();
        let mut page = desk.serve(&lamps_with(IN_GB), &[]);
        page.change(json!([{ "like": 0 }])).unwrap();
        page.take(Action::Open(origin(&lamps_with(cells)))).unwrap();
        page.take(Action::Open(origin(&lamps_with(IN_TB)))).unwrap();
        assert_eq!(page.state()["spec"]["said"]["like"], json!([0]));
        assert_eq!(desk.saved("a.json")["seen"]["like"][0]["lumen"], "500 GB");
    }
}

#[test]
fn long_ids_that_round_to_one_float_are_two_rows() {
    let desk = Desk::new();
    let table = |id: &str| format!("id,price,lumen\n{id},1,5\n7,2,9\n");
    desk.serve(&table("1234567890123456789"), &[]).change(json!([{ "like": 0 }])).unwrap();
    let page = desk.serve(&table("1234567890123456790"), &[]);
    assert_eq!(page.state()["spec"]["said"]["like"], json!([2]));
}

#[test]
fn a_stated_limit_outlasts_a_flag_with_its_text() {
    let desk = Desk::new();
    desk.serve(LAMPS, &["price < 35"]);
    desk.serve(LAMPS, &[]).change(limit("price < 35")).unwrap();
    assert_eq!(desk.serve(LAMPS, &["lumen > 400"]).conditions(), ["lumen > 400", "price < 35"]);
}

#[test]
fn the_likely_method_takes_no_cells_from_the_file() {
    let desk = Desk::new();
    desk.serve(LAMPS, &[]).change(json!([{ "like": 0 }])).unwrap();
    desk.serve(LAMPS, &[]).change(json!([{ "method": "likely" }])).unwrap();
    assert_eq!(desk.saved("a.json")["seen"]["like"][0]["name"], "Alba");
}

#[test]
fn a_flag_that_repeats_itself_yields_to_the_page_and_a_new_one_drops_no_limit() {
    let desk = Desk::new();
    let edit = json!({ "old": { "limit": "price < 35" }, "new": { "limit": "name != Alba" } });
    desk.serve(LAMPS, &["price < 35"]).change(json!([{ "setting": edit }])).unwrap();
    let conditions = |given: &[&str]| desk.serve(LAMPS, given).conditions();
    assert_eq!([conditions(&["price < 35"]), conditions(&[])], [["name != Alba"]; 2]);
    assert_eq!(conditions(&["name != Bora"]), ["name != Bora", "name != Alba"]);
    assert!(desk.serve(LAMPS, &[]).state()["notes"].to_string().contains("where name != Bora"));

    let page = desk.serve(&LAMPS.replace("name", "title"), &[]);
    assert!(
        page.conditions().is_empty() && page.state()["notes"].to_string().contains("set aside")
    );
    assert_eq!(conditions(&[]), ["name != Alba"]);
}

#[test]
fn an_unreadable_cell_erases_nothing_and_its_remedy_brings_all_back() {
    let desk = Desk::new();
    let mut page = desk.serve(LAMPS, &[]);
    let settings = [json!({ "limit": "price < 35" }), json!({ "by": "name" })];
    page.change(json!([{ "like": 1 }, { "arrange": { "tiers": [[1], [0]] } }])).unwrap();
    page.change(settings.map(|new| json!({ "setting": { "new": new } })).into()).unwrap();
    let (before, rows) = (desk.saved("a.json"), page.view().list().unwrap().rows.clone());

    let mut page = desk.serve_with(&LAMPS.replace("40", "call"), Flags::default());
    assert!(page.state()["fault"].as_str().unwrap().contains("call"));
    assert_eq!(desk.saved("a.json"), before);
    page.change(json!([{ "reading": { "na": ["call"] } }])).unwrap();
    assert_eq!(page.view().list().unwrap().rows, rows);
    assert!(page.view().spec.is_arranged && page.conditions() == ["price < 35"]);
}

/// As 063ad07 wrote them. Every later release must open them.
#[test]
fn the_settings_of_version_3_open_whole() {
    let desk = Desk::new();
    desk.serve(LAMPS, &[]);
    let mut file = desk.saved("a.json");
    (file["version"], file["page"]) =
        (3.into(), include_str!("page_version_3.json").parse().unwrap());
    std::fs::write(&desk.path, file.to_string()).unwrap();
    let view = desk.serve(LAMPS, &[]).view();
    let Spec { limits, by, missing, reading, .. } = &view.spec;
    assert_eq!(
        (&*limits[0], &*by[0], *missing, reading.last_row),
        ("price < 35", "name", Missing::Drop, Some(3))
    );
    assert_eq!(view.spec.arranged(), Some(&Arrangement::Weights(vec![0.25, 0.5])));
    assert_eq!(desk.saved("a.json")["page"], file["page"]);

    // That release kept the conditions of flags among the limits, and new flags replaced them.
    file["page"]["given"]["where"] = json!(["price < 35"]);
    std::fs::write(&desk.path, file.to_string()).unwrap();
    assert_eq!(desk.serve(LAMPS, &["price < 99"]).conditions(), ["price < 99"]);
}
