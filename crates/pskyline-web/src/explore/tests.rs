//! What the random walks of `test_page_walks.py` do not reach.

use std::path::PathBuf;

use pskyline::table::Files;
use pskyline::{AnswerFile, ReadOptions};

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
        let filters = filters.iter().map(|&text| text.into()).collect();
        let (mut explorer, mut choice) =
            (Explorer::saving_to(&self.path).unwrap(), Choice { filters, ..Choice::default() });
        choice.set_attributes(&"low(price), high(lumen)".parse().unwrap());
        explorer.open(origin(table), choice, &Budget::unlimited()).unwrap();
        explorer
    }

    fn likes(&self) -> serde_json::Value {
        serde_json::from_slice::<serde_json::Value>(&std::fs::read(&self.path).unwrap()).unwrap()["like"].take()
    }
}

impl Explorer {
    fn edit(&mut self, edit: impl FnOnce(&mut Choice)) -> Result<(), Refusal> {
        let mut choice = self.view.choice.clone();
        edit(&mut choice);
        self.act(self.version, Action::Choose(choice.into()), &Budget::unlimited())
    }
}

#[test]
fn reading_the_file_differently_loses_no_mark() {
    let desk = Desk::new();
    let mut page = desk.serve(LAMPS, &[]);
    page.edit(|choice| choice.like = vec![3, 1]).unwrap();
    page.edit(|choice| choice.flags.last_row = Some(2)).unwrap();
    assert_eq!(page.view.result().unwrap().0.last(), Some(&1));
    assert_eq!(page.view.to_json()["result"]["exports"]["areOfExpression"], true);
    page.edit(|choice| choice.flags = Flags { no_header: true, ..Flags::default() }).unwrap();
    assert_eq!(desk.likes(), serde_json::json!([4, 2]));

    let mut page = desk.serve(LAMPS, &[]);
    page.edit(|choice| choice.flags = Flags::default()).unwrap();
    assert_eq!(page.view.choice.like, [3, 1]);
}

#[test]
fn two_servers_on_one_file_catch_up_with_each_other() {
    let desk = Desk::new();
    let [mut first, mut second] = [(); 2].map(|()| desk.serve(LAMPS, &[]));
    first.edit(|choice| choice.like.push(0)).unwrap();
    let refusal = second.edit(|choice| choice.like.push(2)).unwrap_err();
    assert!(refusal.to_string().contains("Another program"));
    second.edit(|choice| choice.like.push(2)).unwrap();
    assert_eq!(desk.likes(), serde_json::json!([1, 3]));
}

#[test]
fn another_table_is_not_written_over_the_answers() {
    let desk = Desk::new();
    let mut page = desk.serve(LAMPS, &[]);
    page.edit(|choice| choice.like.push(0)).unwrap();
    page.act(page.version, Action::Open(origin(LAMPS)), &Budget::unlimited()).unwrap();
    page.edit(|choice| choice.like.push(2)).unwrap();
    assert_eq!(desk.likes(), serde_json::json!([1]));
}

#[test]
fn the_command_line_overrules_the_saved_settings_only_where_it_says_something_new() {
    let desk = Desk::new();
    desk.serve(LAMPS, &["price < 35"])
        .edit(|choice| choice.filters = vec!["name != Alba".into()])
        .unwrap();
    let filters = |given: &[&str]| desk.serve(LAMPS, given).view.choice.filters.clone();
    assert_eq!([filters(&["price < 35"]), filters(&[])], [["name != Alba"]; 2]);
    assert_eq!(filters(&["name != Bora"]), ["name != Bora"]);

    let page = desk.serve(&LAMPS.replace("name", "title"), &[]);
    assert!(page.view.choice.filters.is_empty());
    assert!(format!("{:?}", page.status()).contains("did not fit"));
}

/// As this release writes it. Every later one must open it.
#[test]
fn the_saved_settings_open_whole() {
    let desk = Desk::new();
    desk.serve(LAMPS, &[]);
    let mut file: serde_json::Value =
        serde_json::from_slice(&std::fs::read(&desk.path).unwrap()).unwrap();
    file["page"] = serde_json::from_str(include_str!("page_version_3.json")).unwrap();
    std::fs::write(&desk.path, file.to_string()).unwrap();
    let page = desk.serve(LAMPS, &[]);
    let Choice { filters, by, missing, hand, flags, .. } = &page.view.choice;
    assert_eq!(
        (&*filters[0], &*by[0], *missing, flags.last_row),
        ("price < 35", "name", Missing::Drop, Some(3))
    );
    assert_eq!(*hand, Some(choice::Hand::Weights(vec![0.25, 0.5])));
    assert_eq!(AnswerFile::open(&desk.path).unwrap().page(), Some(&file["page"]));
}
