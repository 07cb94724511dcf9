//! Snapshots of the quick suites, and the claims that a snapshot cannot make.
//!
//! The NHL tests need `PSKYLINE_NHL`, and run with `--include-ignored`.

use std::path::PathBuf;
use std::process::Command;

use pskyline_experiments::*;

fn quick() -> Setting {
    Setting::new(true, Setting::DEFAULT_SEED)
}

fn nhl() -> Nhl {
    Nhl::build(&folder("PSKYLINE_NHL")).unwrap()
}

fn folder(variable: &str) -> PathBuf {
    std::env::var_os(variable).unwrap_or_else(|| panic!("{variable} is not set")).into()
}

fn tables(findings: &Findings) -> String {
    findings.figures.iter().map(ToString::to_string).collect()
}

#[track_caller]
fn check_claims(findings: &Findings, count: usize) {
    assert_eq!(findings.claims.len(), count);
    findings.claims.iter().for_each(|claim| assert!(claim.holds, "{claim}"));
}

#[test]
fn few_constraints_are_not_redundant_on_calibrated_data() {
    let findings = Suite::Reduction.run(&quick());
    insta::assert_snapshot!("reduction", tables(&findings));
    check_claims(&findings, 6);
}

#[test]
fn synthetic_result_size_on_any_number_of_threads() {
    for threads in [1, 3] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let tables = pool.install(|| tables(&Suite::SyntheticSize.run(&quick())));
        insta::allow_duplicates!(insta::assert_snapshot!("synthetic-size", tables));
    }
}

#[test]
fn likes_that_are_more_alike_give_a_shorter_list() {
    let findings = Suite::Sensitivity.run(&quick());
    insta::assert_snapshot!("sensitivity", tables(&findings));
    let shares = ["nearest rows", "best in 2 attributes", "best in 3 attributes"]
        .map(|likes| findings.figures[0].ours(likes, 150.0).unwrap());
    assert!(shares.is_sorted_by(|less_alike, more| *less_alike > 2.0 * more), "{shares:?}");
}

#[test]
fn the_sampler_matches_the_exact_posterior() {
    check_claims(&Suite::Sampler.run(&quick()), 6);
}

#[test]
fn chances_from_simulated_repeats() {
    insta::assert_snapshot!("noise", tables(&Suite::Noise.run(&quick())));
}

#[test]
fn chances_are_honest_on_awkward_runs() {
    check_claims(&Suite::Awkward.run(&quick()), 12);
}

#[test]
#[ignore = "needs the reference data"]
fn chances_predict_the_other_half_of_a_benchmark() {
    let file = folder("PSKYLINE_REFERENCE").join("data/repeats/srbench.csv");
    check_claims(&Suite::Noise.run(&quick().with_srbench(&file).unwrap()), 1);
}

#[test]
fn the_report_is_one_page_that_keeps_names_as_text() {
    let folder = tempfile::tempdir().unwrap();
    let rows = (0..300).map(|row| {
        format!(
            "{},{},{}\n",
            row * 7 % 31,
            row * 11 % 37,
            400 - row * 7 % 31 - row * 11 % 37 + row % 3
        )
    });
    let table = folder.path().join("a&b.csv");
    std::fs::write(&table, std::iter::once("a,b,c\n".to_owned()).chain(rows).collect::<String>())
        .unwrap();
    let report = |arguments: &[&str]| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_experiments"));
        command.args(["experiments", "--quick", "--out", "."]).args(arguments);
        assert!(
            command
                .current_dir(&folder)
                .env_remove("PSKYLINE_NHL")
                .output()
                .unwrap()
                .status
                .success()
        );
        std::fs::read_to_string(folder.path().join("index.html")).unwrap()
    };

    let page = report(&["--table", "a&b.csv", "--attrs", "low(a), low(b), low(c)"]);
    assert_eq!(page.matches("<svg").count(), 2);
    assert!(page.contains("a&amp;b.csv") && !page.contains("a&b.csv") && !page.contains("src="));
    assert!(
        ["accuracy.csv", "size-table.svg"].iter().all(|name| folder.path().join(name).exists())
    );

    let page = report(&["accuracy"]);
    assert!(
        page.contains("cargo xtask download-nhl")
            && page.contains("copyrighted by the Hockey Databank project")
    );
}

#[test]
#[ignore = "needs the Hockey Databank files and the reference data"]
fn nhl_is_built_as_the_reference_table() {
    let nhl = nhl();
    assert!(
        nhl.csv()
            == std::fs::read(folder("PSKYLINE_REFERENCE").join("data/nhl_skaters.csv")).unwrap()
    );
    assert_eq!(
        [6, 9, 12].map(|width| nhl.dataset(width).unwrap().skyline().count_ones(..)),
        [33, 112, 620]
    );
}

#[test]
#[ignore = "needs the Hockey Databank files"]
fn nhl_suites_bear_out_the_paper() {
    let setting = quick().with_nhl(&nhl()).unwrap();
    for (name, suite, claims) in [
        ("accuracy", Suite::Accuracy, 3),
        ("size", Suite::Size, 3),
        ("families", Suite::Families, 0),
    ] {
        let findings = suite.run(&setting);
        insta::assert_snapshot!(name, tables(&findings));
        check_claims(&findings, claims);
    }

    let full = Setting::new(false, Setting::DEFAULT_SEED).with_nhl(&nhl()).unwrap();
    let twelve_attributes = &Suite::Accuracy.run(&full).figures[2];
    for likes in [5.0, 10.0, 20.0, 50.0] {
        let (ours, published) = twelve_attributes.ours_and_published("F", likes).unwrap();
        assert!((ours - published).abs() <= 0.1, "{ours} against {published} at {likes} likes");
    }
}

#[test]
#[ignore = "needs the Hockey Databank files"]
fn nhl_suites_beyond_the_paper() {
    let setting = quick().with_nhl(&nhl()).unwrap();
    insta::assert_snapshot!("likely", tables(&Suite::Likely.run(&setting)));
    insta::assert_snapshot!("questions", tables(&Suite::Questions.run(&setting)));
}

#[test]
#[ignore = "needs the Hockey Databank files"]
fn the_documented_number_of_questions_is_the_measured_one() {
    let full = Setting::new(false, Setting::DEFAULT_SEED).with_nhl(&nhl()).unwrap();
    let needed = full.questions_needed(12).expect("twelve questions are enough");
    let readme = include_str!("../../../README.md").replace("\n  ", " ");
    let sentence =
        format!("`--method likely` reaches an F-measure of 0.9 in {needed:.0} questions");
    assert!(readme.contains(&sentence), "{sentence}");
}

#[test]
fn the_robust_method_on_simulated_buyers_of_cars() {
    insta::assert_snapshot!("weighers", tables(&Suite::Weighers.run(&quick())));
    insta::assert_snapshot!("outsiders", tables(&Suite::Outsiders.run(&quick())));
}

#[test]
#[ignore = "needs the Hockey Databank files and the reference data"]
fn the_robust_method_on_real_tables_and_people() {
    check_on_real_data(&[
        ("people", Suite::People),
        ("rankers", Suite::Rankers),
        ("shoppers", Suite::Shoppers),
        ("buyers", Suite::Buyers),
        ("rated", Suite::Rated),
    ]);
}

#[test]
#[ignore = "needs the Hockey Databank files and the reference data"]
fn the_robust_method_in_parts_and_for_several_people() {
    check_on_real_data(&[
        ("parts", Suite::Parts),
        ("others", Suite::Others),
        ("together", Suite::Together),
    ]);
}

fn check_on_real_data(suites: &[(&str, Suite)]) {
    let data = folder("PSKYLINE_REFERENCE").join("data");
    let shops = ["monitors.csv", "diamonds.csv", "laptops_messy.csv"].map(|name| data.join(name));
    let setting = (quick().with_nhl(&nhl()))
        .and_then(|setting| setting.with_people(&data.join("people")))
        .and_then(|setting| setting.with_rated(&data.join("rated")))
        .and_then(|setting| setting.with_shops(shops.each_ref().map(|path| Some(path.as_path()))))
        .unwrap();
    for &(name, suite) in suites {
        let findings = suite.run(&setting);
        assert!(findings.skipped.is_empty() && !findings.figures.is_empty());
        insta::assert_snapshot!(name, tables(&findings));
    }
}
