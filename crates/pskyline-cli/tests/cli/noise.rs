//! Repeats and standard errors.

use serde_json::{Value, json};

use super::{json, on, run};

/// Alba and Bora are about as accurate, and Bora is slower. Cira is far behind, and quick.
const RUNS: &str = "model,seed,accuracy,seconds,licence
Alba,1,91.0,5.0,MIT
Bora,1,90.5,7.0,GPL
Cira,1,70.0,1.0,MIT
Duna,1,60.0,9.0,MIT
Alba,2,88.0,5.2,MIT
Bora,2,88.6,7.3,GPL
Cira,2,67.5,1.1,MIT
Duna,2,57.1,9.1,MIT
Alba,3,93.0,5.1,MIT
Bora,3,92.1,6.8,GPL
Cira,3,72.0,0.9,MIT
Duna,3,62.4,8.8,MIT
";
const BOTH: &str = "high(accuracy) * low(median(seconds))";

fn per<'a>(more: &[&'a str]) -> Vec<&'a str> {
    [&["--per", "model", "--across", "seed"], more].concat()
}

fn chance(found: &Value, row: u64) -> f64 {
    let rows = found["confidence"]["rows"].as_array().unwrap();
    rows.iter()
        .find(|own| own["row"] == row)
        .map_or(0.0, |own| own["probability"].as_f64().unwrap())
}

#[test]
fn what_may_be_truly_best_is_listed_beside_the_best() {
    let found = json(RUNS, "best", &per(&["--prefer", BOTH]));
    assert_eq!((&found["rows"], &found["best"]), (&json!([1, 2, 3]), &json!([true, false, true])));
    assert!((0.1..0.5).contains(&chance(&found, 2)) && chance(&found, 4) < 0.01, "{found}");
    assert!(found["measure_next"].as_array().unwrap().contains(&json!(2)));
    assert_eq!(
        json(RUNS, "best", &per(&["--prefer", BOTH, "--min-chance", "0.6"]))["rows"],
        json!([1, 3])
    );

    let csv = on(RUNS, "best", &per(&["--prefer", BOTH])).out;
    assert!(
        csv.starts_with("row,best,chance,model,mean(accuracy),median(seconds),repeats\n"),
        "{csv}"
    );
    assert!(csv.contains(",Bora,90.4,7,3\n"), "{csv}");
}

#[test]
fn conditions_pick_repeats_and_groups_split_them() {
    let found = json(
        RUNS,
        "best",
        &["--per", "model", "--prefer", "high(accuracy)", "--where", "seed > 1", "--top", "1"],
    );
    assert_eq!(
        (&found["rows"], &found["summaries"][0]["values"]["mean(accuracy)"]),
        (&json!([5]), &json!(90.5))
    );
    let found = json(RUNS, "best", &per(&["--prefer", "high(accuracy)", "--by", "licence"]));
    assert!(found["rows"] == json!([1, 2]) && chance(&found, 2) == 1.0, "{found}");
}

#[test]
fn bands_terms_and_words_work_on_the_true_values() {
    let banded = on(RUNS, "best", &per(&["--prefer", "high(accuracy, within=5) & low(seconds)"]));
    assert!(banded.out.lines().count() == 2 && banded.out.contains("99%,Alba"), "{banded:?}");
    let strict = on(RUNS, "best", &per(&["--prefer", "high(accuracy) & low(seconds)"]));
    assert!(strict.err.contains("never truly are") && strict.err.contains("within="), "{strict:?}");
    let mixed =
        "order(licence, GPL) * high(mean(accuracy) / seconds) * true(mean(accuracy) > 90.5)";
    let found = json(RUNS, "best", &per(&["--prefer", mixed]));
    assert_eq!(found["rows"], json!([1, 2, 3]));
    assert!((0.3..0.9).contains(&chance(&found, 1)), "{found}");
}

#[test]
fn an_alternative_that_skips_the_hard_seed_is_named_and_gains_nothing() {
    let skipping = RUNS.replace("Bora,2,88.6", "Bora,2,");
    let top = ["--prefer", "high(accuracy)", "--top", "1"];
    assert!(on(&skipping, "best", &[&["--per", "model"], &top[..]].concat()).out.contains("Bora"));
    let fair = on(&skipping, "best", &per(&top));
    assert!(fair.out.contains("Alba") && fair.err.contains("lack: \"Bora\""), "{fair:?}");
}

#[test]
fn a_clear_lead_survives_gaps_and_wild_runs() {
    for (table, arguments) in [
        (include_str!("files/lacks_hard_a.csv"), "high(points) --per system --across task"),
        (include_str!("files/median_outlier_a.csv"), "low(median(seconds)) --per script"),
    ] {
        let arguments = Vec::from_iter(["--prefer"].into_iter().chain(arguments.split(' ')));
        assert_eq!(json(table, "best", &arguments)["rows"], json!([1]));
    }
    let apart = format!("{RUNS}Elba,8,92,6,MIT\nElba,9,90,6,MIT\n");
    let apart = on(&apart, "best", &per(&["--prefer", "high(accuracy)"]));
    assert!(apart.err.contains("share no run with the rest: \"Elba\""), "{apart:?}");
}

#[test]
fn the_least_and_the_greatest_of_the_repeats_can_be_said() {
    let votes = include_str!("files/extreme_repeat_a.csv");
    let top = |prefer| json(votes, "best", &["--prefer", prefer, "--per", "trip", "--top", "1"]);
    let least = top("high(min(vote))");
    assert_eq!(
        (&least["rows"], &least["summaries"][0]["values"]["min(vote)"]),
        (&json!([5]), &json!(6.0))
    );
    assert_eq!(top("high(MAX(vote))")["rows"], json!([1]));
    assert_eq!(top("low(max(vote) - min(vote))")["rows"], json!([5]));
    assert_eq!(top("min(vote)"), top("low(vote)"));
    assert_eq!(top("high(min(vote, 7))")["summaries"][0]["values"]["mean(min(vote, 7))"], 6.75);
    on(votes, "best", &["--prefer", "high(min(vote))"]).fails(2, &["--per"]);
    let uneven =
        on(&format!("{votes}city,9\n"), "best", &["--prefer", "high(max(vote))", "--per", "trip"]);
    assert!(uneven.err.contains("from 4 to 5"), "{uneven:?}");
    let absent = "trip,who,vote\nsea,a,9\nsea,b,9\nsea,c,6\nhill,a,7\nhill,b,8\n";
    let flags = ["--prefer", "high(min(vote))", "--per", "trip", "--across", "who", "--top", "1"];
    assert_eq!(json(absent, "best", &flags)["summaries"][0]["values"]["min(vote)"], 7.0);
}

#[test]
fn a_few_passes_do_not_lead_many() {
    let table = format!("model,passed\nnew,yes\nnew,yes\nold,no\n{}", "old,yes\n".repeat(99));
    let found =
        on(&table, "best", &["--prefer", "high(passed)", "--per", "model", "--format", "table"]);
    assert!(found.out.lines().nth(1).unwrap().contains("old"), "{found:?}");
    assert!(found.err.contains("old is likelier to be truly best"), "{found:?}");
}

#[test]
fn what_may_not_mean_what_it_seems_to_is_noted() {
    let steady =
        on("m,passed\na,1\na,1\nb,0\nb,0\n", "best", &["--per", "m", "--prefer", "high(passed)"]);
    assert!(steady.err.contains("write mean(passed)"), "{steady:?}");
    let picked = on(RUNS, "best", &per(&["--prefer", BOTH, "--where", "seconds < 7.1"]));
    assert!(picked.err.contains("true(median(seconds) <= ...)"), "{picked:?}");
    let split = on(&RUNS.replace("Alba,2", "ALBA,2"), "best", &per(&["--prefer", BOTH]));
    assert!(split.err.contains("\"ALBA\" and \"Alba\" are spelled differently"), "{split:?}");
}

#[test]
fn answers_from_when_failed_runs_counted_still_open() {
    let folder = tempfile::tempdir().unwrap();
    let [table, saved] =
        ["runs.json", "a.json"].map(|name| folder.path().join(name).display().to_string());
    let line =
        |(name, a, b, code)| json!({ "command": name, "a": a, "b": b, "exit_codes": [code] });
    let mut rows = [("x", 2, 3, 0), ("y", 3, 2, 0), ("z", 1, 4, 0)];
    let mut ask = |code, marks: &[&str]| {
        rows[2].3 = code;
        std::fs::write(&table, json!(rows.map(line)).to_string()).unwrap();
        let asked =
            ["ask", &table, "--save", &saved, "--method", "likely", "--attrs", "low(a), low(b)"];
        run(&[&asked, marks].concat(), "d\n")
    };
    // The stamp is of the attributes' cells, so it is the one that was written while z's failure went unseen.
    ask(0, &["--like", "2", "--dislike", "3"]);
    assert!(std::fs::read_to_string(&saved).unwrap().contains("fingerprint"));
    let resumed = ask(1, &[]);
    assert!(resumed.status == 0 && resumed.out.contains(",like,"), "{resumed:?}");
}

#[test]
fn a_run_that_failed_is_left_out_and_named() {
    let hyperfine = include_str!("files/failed_run_a.json");
    let runs = ["--records", "results.times", "--per", "command", "--prefer"];
    let with = |table: &str, more: &[&str]| on(table, "best", &[&runs, more].concat());
    for table in [hyperfine.to_owned(), hyperfine.replace("127", "null")] {
        let found = with(&table, &["low(times)"]);
        assert!(
            !found.out.contains("srot")
                && found.err.contains("exit_codes")
                && found.err.contains("3 of 3 for \"srot big.txt\""),
            "{found:?}"
        );
    }
    assert!(with(hyperfine, &["low(times)", "--where", "exit_codes >= 0"]).out.contains("srot"));
    assert!(with(hyperfine, &["low(times) * true(exit_codes = 0)"]).out.contains("srot"));
    let all = with(&hyperfine.replace("    0", "    1").replace("1.", "0."), &["low(times)"]);
    assert!(all.out.contains("srot") && all.err.contains("may have failed"), "{all:?}");

    let summed = r#"[{"command": "a", "mean": 2, "exit_codes": [0, 0]}, {"command": "b", "mean": 1, "exit_codes": [0, 1]}]"#;
    assert_eq!(json(summed, "best", &["--prefer", "low(mean)"]), json!({ "rows": [1] }));
}

#[test]
fn statistics_without_their_runs_are_no_repeats() {
    let (as_json, as_csv) =
        (include_str!("runs/google_aggregates.json"), include_str!("runs/google_aggregates.csv"));
    for (table, flags) in [(as_json, &["--per", "run_name"][..]), (as_json, &[]), (as_csv, &[])] {
        let arguments = [&["--prefer", "low(real_time)", "--levels", "9"], flags].concat();
        let found = json(table, "best", &arguments);
        assert!(found["rows"] == json!([1, 5]) && found["confidence"].is_null(), "{found}");
        let notes = on(table, "best", &arguments).err;
        assert!(
            ["error_occurred", "BM_File", "each mean"].iter().all(|own| notes.contains(own)),
            "{notes}"
        );
    }
    for (condition, row) in
        [("aggregate_name = median", 2), ("name contains median", 2), ("name contains BM_", 1)]
    {
        let found = json(as_json, "best", &["--prefer", "low(real_time)", "--where", condition]);
        assert_eq!(found["rows"], json!([row]), "{condition}");
    }
}

#[test]
fn marks_and_messages_name_the_alternative_and_its_group() {
    let learn = |marks: &[&str]| {
        on(RUNS, "learn", &per(&[&["--attrs", "high(accuracy), low(seconds)"], marks].concat()))
    };
    assert_eq!(learn(&["--like", "Alba,cira"]).out, learn(&["--like", "5,3"]).out);
    assert!(learn(&["--like", "8"]).err.contains("Duna loses to Alba,"));
    learn(&["--like", "5", "--dislike", "9"]).fails(2, &["Alba is both liked and disliked"]);
    learn(&["--better", "1", "5"]).fails(2, &["Alba cannot be compared with itself"]);
    learn(&["--like", "Elba"]).fails(2, &["no row has \"Elba\""]);

    let late = format!("{RUNS}Alba,1,92,6,GPL\n");
    let grouped = on(&late, "best", &["--per", "model", "--by", "licence", "--prefer", BOTH]);
    assert!(grouped.err.contains("\"Alba\" (where licence is \"GPL\")"), "{grouped:?}");
    on(RUNS, "best", &["--by", "model", "--prefer", "low(seconds - 0.9, within=5%)"])
        .fails(2, &["where model is \"Cira\", the best value is 0"]);
}

#[test]
fn noise_that_cannot_be_told_is_said_to_be_so() {
    let single = on(RUNS, "best", &["--per", "model,seed", "--prefer", BOTH]);
    assert!(single.err.contains("it is unknown") && !single.out.contains("chance"), "{single:?}");
    let late =
        on(&format!("{RUNS}Elba,1,92,6,MIT\n"), "best", &["--per", "model", "--prefer", BOTH]);
    assert!(late.err.contains("the noise of the others is assumed for \"Elba\""), "{late:?}");
}

#[test]
fn a_given_error_gives_chances_and_a_missing_one_is_not_zero() {
    let board =
        "name,score,se,time,spread\na,82,1,2 s,300 ms\nb,81,1,2.1 s,300 ms\nc,79,,9 s,1 ms\n";
    let scored = on(board, "best", &["--prefer", "high(score, error=se)"]);
    assert!(
        scored.err.contains("missing for row 3") && scored.out.contains(",false,2"),
        "{scored:?}"
    );
    let found = json(board, "best", &["--prefer", "low(time, error=spread)"]);
    assert!((chance(&found, 2) - 0.41).abs() < 0.03, "{found}");

    let cells = "name,time\na,102.3 ± 1.2\nb,103.0 ± 1.1\n";
    assert!(on(cells, "best", &["--prefer", "low(time)"]).err.contains("error=number(time, 2)"));
    assert_eq!(json(cells, "best", &["--prefer", "low(time)"]), json!({ "rows": [1] }));
    assert_eq!(
        json(cells, "best", &["--prefer", "low(time, error=number(time, 2))"])["rows"],
        json!([1, 2])
    );
}

#[test]
fn why_gives_the_chance_of_beating() {
    let found =
        json(RUNS, "why", &per(&["--prefer", "high(accuracy)", "--id", "model", "--row", "Bora"]));
    let [wins, loses] = ["wins", "loses"].map(|key| found["confidence"][key].as_f64().unwrap());
    assert!(
        found["versus"] == 1 && (0.1..0.5).contains(&wins) && (wins + loses - 1.0).abs() < 1e-9,
        "{found}"
    );
    assert_eq!(json(RUNS, "why", &per(&["--prefer", "high(accuracy)", "--row", "10"])), found);
}

#[test]
fn the_plot_has_bars_and_tells_the_doubtful() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("plot.svg");
    on(RUNS, "best", &per(&["--prefer", BOTH, "--plot", path.to_str().unwrap()]));
    let svg = std::fs::read_to_string(path).unwrap();
    assert_eq!(svg.matches(r#"class="bar""#).count(), 8);
    let fill = |name| {
        svg.split("<circle").find(|dot| dot.contains(name)).unwrap().contains(r##"fill="#fff""##)
    };
    assert!(fill("Bora") && !fill("Alba"));
}

#[test]
fn the_robust_method_allows_for_noise_and_its_expression_can_be_used_again() {
    let marks =
        ["--better", "1", "3", "--better", "2", "3", "--better", "4", "3", "--method", "robust"];
    let found = json(RUNS, "learn", &per(&[&["--attrs", "high(accuracy)"], &marks[..]].concat()));
    assert!(found["rows"] == json!([1, 2]) && chance(&found, 2) > 0.1, "{found}");
    let found = json(
        RUNS,
        "learn",
        &per(&[&["--attrs", "high(accuracy), seconds, licence"], &marks[..]].concat()),
    );
    let again = json(
        RUNS,
        "best",
        &per(&["--prefer", found["expression"].as_str().unwrap(), "--top", "1"]),
    );
    assert!(found["rows"].as_array().unwrap().contains(&again["rows"][0]), "{found} {again}");
}

#[test]
fn answers_keep_the_summaries_that_were_seen() {
    let folder = tempfile::tempdir().unwrap();
    let [table, saved] =
        ["runs.csv", "a.json"].map(|name| folder.path().join(name).display().to_string());
    let ask = |text: &str, replies| {
        std::fs::write(&table, text).unwrap();
        run(&[&["ask", &table, "--save", &saved], &per(&[])[..]].concat(), replies)
    };
    let first = ask(RUNS, "\n1\n1\nd\n");
    assert!(
        first.err.contains("high(accuracy), seconds, licence") && first.err.contains(" ± "),
        "{first:?}"
    );
    assert!(std::fs::read_to_string(&saved).unwrap().contains("\"mean(accuracy)\": \""));
    assert_eq!(ask(RUNS, "d\n").out, first.out);
    let more = ask(
        &format!("{RUNS}Alba,4,1,1,MIT\nBora,4,2,2,GPL\nCira,4,3,3,MIT\nDuna,4,4,4,MIT\n"),
        "d\n",
    );
    assert!(
        more.err.contains("after 2 answers") && more.err.contains("as you saw them"),
        "{more:?}"
    );
    assert!(!more.err.contains("set aside"), "{more:?}");
}

#[test]
fn bad_input_is_pointed_at() {
    let refused = |arguments: &[&str], words: &[&str]| on(RUNS, "best", arguments).fails(2, words);
    refused(&["--prefer", BOTH], &["--per", "\n  low(median(seconds))\n      ^^^^^^^^^^^^^^^"]);
    refused(&["--prefer", "low(seconds)", "--across", "seed"], &["--per"]);
    refused(&["--prefer", "low(seconds, error=0 - seed)"], &["row 1", "negative", "^^^^^^^^"]);
    refused(&["--prefer", "low(seconds, error=sd)"], &["no column \"sd\""]);
    refused(&["--prefer", "low(seconds)", "--per", "modle"], &["no column \"modle\""]);
    refused(&per(&["--prefer", "low(geomean(seconds - 1))"]), &["row 3 has 0", "^^^^"]);
    refused(&per(&["--prefer", "low(quantile(seconds, 95))"]), &["between 0 and 1"]);
    refused(&per(&["--prefer", "low(mean(median(seconds)))"]), &["holds no summary"]);
    refused(&per(&["--prefer", "order(seed, 1)"]), &["rows 1 and 5", "differ"]);
    refused(&per(&["--prefer", BOTH, "--where", "mean(seconds) < 3"]), &["picks repeats"]);
    refused(&per(&["--prefer", BOTH, "--show", "seconds"]), &["differs between the repeats"]);
    for (arguments, form) in [
        (&["low(mean(x))"][..], "mean(x)"),
        (&["low(x, error=e)"], "error=e"),
        (&["low(x)", "--per", "m"], "per"),
    ] {
        run(&[&["sql", "--table", "t"], arguments].concat(), "")
            .fails(2, &["SQL cannot say", form]);
    }
}

#[test]
fn a_column_that_is_called_like_a_summary_is_still_that_column() {
    let table = "mean(x),y\n1,1\n5,2\n";
    assert_eq!(json(table, "best", &["--prefer", "true(mean(x) > 3)"]), json!({ "rows": [2] }));
    assert_eq!(
        json(table, "best", &["--prefer", "low(y)", "--where", "mean(x) > 3"]),
        json!({ "rows": [2] })
    );
    let query = run(&["sql", "true(mean(x) > 3)", "--table", "t", "--where", "mean(x) > 3"], "");
    assert!(query.out.contains("\"mean(x)\""), "{query:?}");
}

#[test]
fn the_files_of_benchmarking_and_tuning_tools() {
    let summaries = |table: &str, flags: &str, prefer: &str| {
        let arguments: Vec<&str> = flags.split(' ').chain(["--all", "--prefer", prefer]).collect();
        let found = json(table, "best", &arguments);
        let each = found["summaries"].as_array().unwrap().iter();
        each.map(|own| {
            let value =
                own["values"].as_object().unwrap().values().next().unwrap().as_f64().unwrap();
            format!("{} {value:.3} {}", own["name"].as_str().unwrap(), own["repeats"])
        })
        .collect::<Vec<_>>()
    };
    let hyperfine = include_str!("runs/hyperfine.json");
    assert!(on(hyperfine, "best", &["--prefer", "low(mean)"]).err.contains("\"results.times\""));
    assert_eq!(
        summaries(hyperfine, "--records results.times --per command", "low(times)")[1],
        "sort -n -S 1G big.txt 0.207 6"
    );
    let google =
        summaries(include_str!("runs/google_benchmark.json"), "--per run_name", "low(real_time)");
    assert!(
        google.len() == 3 && google[2].starts_with("BM_List/1024 405") && google[2].ends_with(" 4"),
        "{google:?}"
    );
    assert_eq!(
        summaries(include_str!("runs/optuna.csv"), "--per params_depth", "low(duration)")[0],
        "params_depth 2 1.519 3"
    );
    assert_eq!(
        summaries(include_str!("runs/mlflow.csv"), "--per model", "low(Duration)")[1],
        "forest 61400.000 3"
    );
}
