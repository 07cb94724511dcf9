//! Tables that invite a wrong answer, beside those that only look like them.

use crate::*;

/// The best rows of a table whose lines end in `;`, and what was said of it.
#[track_caller]
fn best(table: &str, preference: &str, flags: &[&str]) -> (String, String) {
    let table = table.replace(';', "\n").replace('|', "\t");
    let run = on(&table, "best", &[&["--format", "json", "--prefer", preference], flags].concat());
    let rows = serde_json::from_str::<Value>(&run.out).map(|all| all["rows"].to_string());
    (rows.unwrap_or("refused".into()), run.err)
}

#[track_caller]
fn check(table: &str, preference: &str, rows: &str, said: &str) {
    let (found, notes) = best(table, preference, &[]);
    assert!(found == rows && notes.contains(said), "{found} {notes}");
    assert_eq!(said.is_empty(), notes.is_empty(), "{notes}");
}

#[test]
fn a_comma_after_a_dollar_or_pound_sign_is_for_thousands() {
    let lowest = |cells: &str| best(&format!("a|x;a|{}", cells.replace(';', ";a|")), "low(x)", &[]);
    for cells in ["$1,200;$950", "£1,200;£950", "$1,200;-$1,500;$950", "US$1,200;US$950"] {
        assert_eq!(lowest(cells).0, "[2]", "{cells}");
    }
    for cells in ["$1,200;$1.300;$950", "R$5,499;R$6", "€1,200;€950", "1,200 $;950 $"] {
        assert_eq!(lowest(cells).0, "refused", "{cells}");
    }
    on("a;x\na;$1,200\nb;$950\n", "best", &["--prefer", "low(x)"]).fails(2, &["two ways"]);
}

#[test]
fn an_odd_cell_changes_no_other() {
    let phones: String = (0..130).map(|at| format!("a|USD 1,{:03};", 49 + at)).collect();
    for odd in ["USD 410,5", "USD 1,0499", "USD 12,34"] {
        let table = format!("name|price;a|USD 700;{phones}a|{odd}");
        let (rows, notes) = best(&table, "low(number(price))", &[]);
        assert!(["[1]", "refused"].contains(&&*rows) && notes.contains(odd), "{rows} {notes}");
        let (rows, notes) = best(&table, "low(number(price))", &["--decimal", "."]);
        assert!(rows == "[1]" && notes.contains(odd), "{rows} {notes}");
    }
    check(
        "a|clock;a|2,5 GHz;a|3,1 GHz;a|2,9 GHz;a|2.4 GHz",
        "high(number(clock))",
        "[2]",
        "2.4 GHz",
    );
    // Nor does it change another column.
    check("rent|fee;1,450|800;900|980,5", "low(rent)", "refused", "1,450");
    check("rent|fee;1,450|80,5;900|980,5", "low(rent)", "[1]", "");
    let german =
        on("a;rent\na;1.450\na;2.100\na;980.5\na;800\n", "best", &["--prefer", "low(rent)"]);
    german.fails(2, &["980.5"]);
    check("a|size;a|1920,1080;a|800,600", "low(number(size, 2))", "[2]", "");
}

#[test]
fn units_are_converted_or_refused() {
    let jobs = "build|test|fee|tax;2 min|90 s|$5|€1;3 min|5 s|$4|€3";
    check(jobs, "low(build + test)", "[2]", "worked out in s");
    check(jobs, "low(min(test, build) - build)", "[2]", "worked out in s");
    check(jobs, "low(60 * build + test)", "[2]", "");
    check(jobs, "low(2 * build + test)", "[2]", "each is taken in its own");
    check(jobs, "low(fee + tax)", "refused", "multiply one by the rate");
    check(jobs, "low(fee + 1.1 * tax)", "[1]", "");
    check("a|b;$5/mo|$9/yr;$4/mo|$9/yr", "low(a + b)", "refused", "$/yr");
    check("a|took|wait;a|0:02:00|1 min;a|0:01:30|2 min", "low(took + wait)", "[1]", "seconds");
    check(
        "a|rent;a|$90 per week;a|$300/month",
        "low(number(rent))",
        "[1]",
        "\"$/month\", \"$/week\"",
    );
    check("a|size;a|128 Mbit;a|64 MB", "high(size)", "[2]", "1 MB = 8 Mbit");
    check("a|size;a|8 gb;a|16 GB", "high(size)", "[2]", "");

    let prices = "price|stars|currency;5|1|USD;900|3|JPY;4|2|USD";
    check(prices, "low(price)", "refused", "--where 'currency = JPY'");
    check(prices, "high(stars)", "[2]", "");
    assert_eq!(best(prices, "low(price)", &["--by", "currency"]).0, "[2,3]");
    assert_eq!(
        best(prices, "low(price)", &["--where", "currency = USD"]),
        ("[3]".into(), "".into())
    );
    check(
        "real_time|cpu_time|time_unit;900|1|us;1|1|ms",
        "low(real_time)",
        "[1]",
        "1 ms = 1000 us",
    );
    check("rent|unit;900|4B;700|2A", "low(rent)", "[2]", "");
}

#[test]
fn rows_that_sum_up_others_are_known_by_their_numbers() {
    let regions = "region|sales;east|10;east|25;East Total|35;west|7;west|9;West Total|16;north|1";
    check(regions, "high(sales)", "[2]", "East Total");
    let trips = "line|wait|km;a|5 min|10;a|9 min|25;A Total||35;b|4 min|7;b|6 min|9;B Total||16";
    check(&format!("{trips};c|8 min|1"), "high(km)", "[2]", "A Total");
    check("pooling|score;max|0.7;none|0.6;mean|0.9;sum|0.8;last|0.5", "high(score)", "[3]", "kept");
    check("firm|sales;Shell|10;BP|25;Total|30;Eni|7", "high(sales)", "[3]", "row 3 is labelled");
    check("firm|sales;Shell|10;BP|25;Total|30;Eni|7", "low(sales)", "[4]", "");
    check("firm|sales;Shell|10;BP|25;Eni|7;Total|30", "high(sales)", "[4]", "row 4 is labelled");
    check("state|people;Total|4213;Ohio|1180;Utah|3033", "high(people)", "[3]", "\"Total\"");
    check("model|sold;Mini|113;Pro Max|259;Total|372", "high(sold)", "[2]", "left out row 3");
    check("year|sold;2023|113;2024|259;Total|372", "high(year)", "[2]", "left out row 3");
    check("option|a|b;Importance|5|4;x|3|1;y|1|3", "high(a) * high(b)", "[2,3]", "as the weights");
    let quarters = "id|period|v;1|Q1 2023|113;2|Q2 2023|127;3|Total 2023|240;\
                    4|Q1 2024|103;5|Q2 2024|109;6|Total 2024|212";
    check(quarters, "high(v)", "[2]", "Total 2023");
    check("shop|a;e|113;w|259;n|77;Grand Total 2024|449", "high(a)", "[2]", "Grand Total 2024");
    let hotels = "poor|1;good|5;average|3;".repeat(10);
    let (rows, said) = best(&format!("grade|stars;{hotels}"), "around(stars, 3)", &[]);
    assert_eq!((&*rows, &*said), ("[3,6,9,12,15,18,21,24,27,30]", ""));
    let run = |at: usize| format!("r|{};r|{};mean|{};", 10 + at % 3, 20 + at % 3, 15 + at % 3);
    let means = format!("run|time;{}", (0..20).map(run).collect::<String>());
    check(&means, "around(time, 16) & low(time)", "[7,16,25,34,43,52]", "mean");
    let east: String = (0..2500).map(|at| format!("e|{};", at % 7)).collect();
    check(&format!("r|n;{east}East Total|7497;w|9"), "high(n)", "[2502]", "East Total");
    let runs: String = (0..3000).map(|at| format!("r|{};", 10 + at % 2 * 2)).collect();
    assert_eq!(
        best(&format!("run|time;{runs}mean|11;std|1"), "low(time)", &["--top", "1"]).0,
        "[1]"
    );
}

#[test]
fn weights_are_left_out_only_if_they_look_like_weights() {
    let both = "high(a) * high(b)";
    check("o|a|b;x|3|1;y|1|3;Criteria weights|60%|40%", both, "[1,2]", "as the weights");
    check("o|a|b;x|3|1;y|1|3;Weight|5|4;Max|5|5", both, "[1,2]", "as the weights");
    check("feature|a|b;weight|0.52|0.04;height|0.31|0.03;age|0.17|0.01", both, "[1]", "kept");
    check("class|a|b;Cardio|25|4;Yoga|20|3;Weights|30|5", both, "[3]", "kept");
    check("criterion|a|b;Price|7|4;Battery|6|7;Weight|8|8", both, "[3]", "kept");
    check("tent|a|b;x|3|1;y|1|3;Light Weight|5|4", both, "[3]", "kept");
    check("tent|a|b;x|30|1;y|10|3;Light Weight|50|4", both, "[3]", "");
}

#[test]
fn a_row_that_may_be_a_summary_never_wins_in_silence() {
    check("region|a|b;East|113|5;West|259|7;All|372|12", "high(a)", "[2]", "left out row 3");
    for label in ["World", "", "Yhteensä"] {
        let table = format!("land|people;a|113;b|259;c|77;{label}|449");
        check(&table, "high(people)", "[4]", "row 4 has the sum of all rows above it");
        check(&table, "low(people)", "[3]", "");
        check(&format!("{table};Source: census|"), "high(people)", "[4]", "row 4 has the sum");
    }
    let sheet = "o|a|b;x|10.4|7.1;y|30.2|2.6;z|20.9|5.5";
    let both = "high(a) * high(b)";
    check(&format!("{sheet};Min|10.4|2.6;Max|30.2|7.1"), both, "[5]", "row 5 is labelled");
    check(&format!("{sheet};Average|20.5|5.07;Best|30.2|7.1"), both, "[1,2,3]", "\"Best\"");
    check(&format!("{sheet};Total|61.5|15.2;Total|123|30.4"), both, "[1,2,3]", "left out row 5");
    check(&format!("{sheet};Max|33.3|8.8;Total|94.8|24"), both, "[4]", "left out row 5");
    for total in ["Total", "Total|15.2", "Total||"] {
        check(&format!("{sheet};{total}"), "low(b)", "[2]", "left out row 4");
    }
    check("job|time;a|1:30;b|2:17;c|0:31;Total|4:18", "high(time)", "[2]", "left out row 4");
    let team = "player|a|b;Law|121|41;Charlton|273|53;Max|217|90;Average|203.67|61.33";
    check(team, "high(b)", "[3]", "left out row 4");
    check("plan|price;a|10;b|20;c|30;d|60", "high(price)", "[4]", "");
    let bundle = "plan|price|calls|data;Talk|12.99|500|0;Surf|17.99|0|20;Total|24.99|500|20";
    check(bundle, "high(calls) * high(data)", "[3]", "kept");
    for name in ["Max", "Pro Max", "Average Joe", "All Stars"] {
        check(&format!("plan|a;x|1;y|3;{name}|9"), "high(a)", "[3]", "");
    }
}

#[test]
fn the_first_number_is_the_amount_or_a_note_says_that_it_may_not_be() {
    let highest = |cells: &str, rows, said| {
        check(&format!("a|x;a|{}", cells.replace(';', ";a|")), "high(number(x))", rows, said);
    };
    highest("M.2 512GB;M.2 1TB", "[2]", "1 TB = 1000 GB");
    highest("DDR5-5600 16GB;DDR4-3200 32GB", "[2]", "after \"DDR4-3200\"");
    highest("$45,000 - $55,000 per year;$90k - $120k per year", "[2]", "1 k = 1000");
    highest("$60,000;$150k;$75/hr", "[2]", "\"$\", \"$/hr\"");
    highest("was $50, now $30;$40", "[1]", "only the first number");
    highest("50 to 60k;45000 to 48000", "[1]", "1 k = 1000");
    highest("$25-30 an hour;$55,000 a year", "[2]", "\"$/hour\", \"$/year\"");
    highest("500;ca.900 for 2 kg;700", "[2]", "only the first number");
    highest("2x16GB;4x4GB", "[2]", "only the first number of \"2x16GB\"");
    highest("1h 30m (direct);1h 5m (direct)", "[1,2]", "only the first number");
    highest("4.5/5;7/10", "[2]", "divide number(...) by number(..., 2)");
    highest("205/55 R16;195/65 R15", "[1]", "");
    highest("4.5/5;3 out of 5", "[1]", "");
    highest("★★★★★ (120);★★☆☆☆ (3000)", "[2]", "does not count the stars");
    highest("1920 x 1080;2560 x 1440", "[2]", "");
}

#[test]
fn a_limit_may_name_any_unit_of_its_kind() {
    for (table, condition) in [
        ("n|latency_ms;1|500;2|1900", "latency_ms < 1 s"),
        ("n|price_usd;1|500;2|1900", "price_usd < $1,000"),
        ("n|Params (B);1|7;2|70", "\"Params (B)\" < 8B"),
        ("n|Price (Lakhs);1|72;2|130", "\"Price (Lakhs)\" < 1 Cr"),
        ("n|Pay (k€);1|72;2|130", "\"Pay (k€)\" < 100k"),
        ("n|Pay (in thousands);1|72;2|130", "\"Pay (in thousands)\" < 100k"),
        ("n|price_k;1|72;2|130", "price_k < 100k"),
        ("n|Size (B);1|500;2|2000", "\"Size (B)\" < 1k"),
        ("n|CCT (K);1|2700;2|6500", "\"CCT (K)\" < 4k"),
        ("n|top_k;1|72;2|1300", "top_k < 1k"),
        ("n|a|b;1|1 min|20 s;2|2 min|30 s", "a + b < 2 min"),
        ("n|pay;1|$53K-$91K;2|$63K-$112K", "number(pay) < 60k"),
        ("n|from|to;1|2024-01-01|2024-01-09;2|2024-01-01|2024-02-01", "to - from < 2 weeks"),
    ] {
        assert_eq!(best(table, "high(n)", &["--where", condition]).0, "[1]", "{condition}");
    }
}

#[test]
fn a_bare_number_that_may_be_in_another_unit_gets_a_note() {
    for (table, condition, said) in [
        ("n|size;1|500 g;2|2 kg", "size >= 2", "2 counts as 2 g"),
        ("n|price;1|72 Lac;2|95 Lac", "price < 8000000", "8000000 counts as 8000000 Lac"),
    ] {
        assert!(best(table, "high(n)", &["--where", condition]).1.contains(said), "{condition}");
    }
    assert_eq!(best("n|size;1|5 kg;2|2 kg", "high(n)", &["--where", "size >= 2"]).1, "");
    check("price|fee;72 Lac|500000;90 Lac|100000", "low(price + fee)", "[2]", "counts in Lac");
}

#[test]
fn a_column_of_units_is_found_or_named() {
    for name in ["currency_code", "currencyCode", "Ccy", "price.currencyCode"] {
        check(&format!("price|{name};30|USD;400|JPY"), "low(price)", "refused", "JPY");
    }
    let monthly = "price_monthly|price_currency;30|USD;400|JPY";
    check(monthly, "low(price_monthly)", "refused", "JPY");
    check("base|n|currency;9|1|USD;900|1|JPY", "high(base)", "[2]", "may hold their units");
    check("weight|UoM;500|g;2|kg", "low(weight)", "[1]", "1 kg = 1000 g");
    check("item|unit|weight;a|g|500;b|kg|2", "low(weight)", "[2]", "may hold their units");
    check("run|unit|n|score;a|ms|5|900;b|s|5|2", "low(score)", "[1]", "1 s = 1000 ms");
    check("qty|unit|rating;500|g|3;2|kg|4", "high(rating)", "[2]", "");
    check("cost_index|currency_code;30|USD;40|EUR", "low(cost_index)", "[1]", "");
    check("time_taken|time_unit;2|s;900|ms", "low(time_taken)", "[2]", "1 s = 1000 ms");
    check("mass|unit|score|bonus;2|kg|3|1 pts;5|kg|9|2 pts", "high(score + bonus)", "[2]", "");
    check("price|currency|post;10|USD|$5;12|USD|$1", "low(price + post)", "[2]", "");
}

#[test]
fn words_and_signs_count_only_where_their_column_bears_them_out() {
    check("a|data;a|5 GB;a|Unlimited;a|50 GB", "high(data)", "[2]", "counted as infinite");
    check("a|post;a|$5;a|Free shipping", "low(post)", "[2]", "counted as 0");
    check("a|plan;a|Limited;a|Unlimited", "high(plan)", "refused", "order(");
    check("a|stars;a|☆☆☆;a|☆☆☆☆☆", "high(stars)", "refused", "order(");
    check("a|stars;a|★☆☆;a|☆☆☆", "low(stars)", "[2]", "");
    check("a|price;a|8500000;a|2 cr", "high(price)", "[2]", "1 cr = 10000000");
    check("a|memory;a|512Mi;a|2Gi", "high(memory)", "[2]", "1 Gi = 1024 Mi");
}

#[test]
fn a_value_keeps_its_unit() {
    check("time_cpu|time_unit;2|s;900|ms", "low(time_cpu)", "[2]", "1 s = 1000 ms");
    check("time_slot|time_unit;2|s;900|ms", "low(time_slot)", "[1]", "may hold their units");
    check("time_ms|time_unit;2|s;900|ms", "low(time_ms)", "[1]", "may hold their units");
    check("cost|unit;2|s;900|ms", "low(cost)", "[2]", "1 s = 1000 ms");
    check("BUILD_MS|TEST_S;900|1;200|3", "low(BUILD_MS + TEST_S)", "[1]", "worked out in ms");
    check("ride|walk;1h 15m|2;20 min|40", "low(ride + walk)", "[2]", "counts in seconds");
    check("build_ms|test_s;900|1;100|2", "low(build_ms / 1000 + test_s)", "[1]", "");
    let by_hand = "time_ms|sd_s;1000|0.001;1100|0.001";
    check(by_hand, "low(time_ms, error=sd_s * 1000)", "[1]", "taken to be in ms already");
    check(by_hand, "low(time_ms, error=abs(sd_s * 1000) / 32)", "[1]", "in ms already");
    let apart = "time|time_unit|sd|sd_unit;1.0|s|500|ms;1.1|s|500|ms";
    check(apart, "low(time, error=sd / 1000)", "[1,2]", "taken to be in s already");
    check("time_s|sd_ms;1.0|5;1.1|5", "low(time_s, error=sd_ms / 2)", "[1]", "converted from ms");
    check("build_ms|test_s;900|2;100|5", "low(build_ms + 2 * test_s)", "[2]", "in its own");
    check("latency_ms|tokens_s;20|50;500|51", "high(tokens_s - latency_ms)", "[1]", "");
    let offers = "Base ($k)|Bonus ($);150|2000;100|5000";
    check(offers, r#"high("Base ($k)" + "Bonus ($)")"#, "[1]", "worked out in $");
    check("mass|unit_of_mass;1|kg;512|g", "high(mass)", "[1]", "1 kg = 1000 g");
    check("price|unit;3|kg;1|g", "low(price)", "refused", "--where 'unit = g'");
    check("price|price_unit;95|L;1.2|Cr", "high(price)", "[2]", "1 Cr = 10000000");
    check("a|disk;a|512 GB;a|1 TB", "around(disk, 1)", "[1]", "which is in GB");
    check("a|disk;a|1 TB SSD;a|512 GB SSD", "high(number(disk))", "[1]", "1 TB = 1000 GB");
    check("a|pay;a|900-1.2k;a|1-2k", "high(number(pay))", "[2]", "1 k = 1000");
    check("build_ms|test_s;900|1;100|2", "low(build_ms + test_s)", "[1]", "worked out in ms");
    check("price|mass;$5|1 kg;$3|2 kg", "low(price + mass)", "[2]", "each is taken in its own");
    check("a|square_feet;a|0;a|5", "low(square_feet)", "[1]", "");
    let limited = best("time|time_unit;90|s;30|s", "high(time)", &["--where", "time < 1 min"]);
    assert_eq!(limited, ("[2]".into(), "".into()));
    // Half a second of doubt, and not half a millisecond.
    let noisy = "time|sd|time_unit;1.1|0.5|s;1000|1|ms";
    assert_eq!(best(noisy, "low(time, error=sd)", &[]).0, "[1,2]");
    let reasons =
        on("time,time_unit\n2,s\n900,ms\n", "why", &["--prefer", "low(time)", "--row", "1"]);
    assert!(reasons.out.contains("900 ms against 2 s"), "{reasons:?}");
    let flags = ["--prefer", "high(number(disk))", "--row", "1"];
    let reasons = on("disk\n512 GB SSD\n1 TB SSD\n", "why", &flags);
    assert!(reasons.out.contains("1 TB SSD against 512 GB SSD"), "{reasons:?}");
}

#[test]
fn conditions_are_read_as_people_write_them() {
    let table = "n|size|screen|name;0|Small|15.6\"|Acme;0|Small or Medium|14\"|Bolt;0|Large|13\"|";
    for (condition, rows) in [
        ("size = Small or Medium", "[2]"),
        ("size = Small or Medium or size = Large", "[2,3]"),
        ("size = Small OR screen < 14", "[1,3]"),
        ("size contains Small or colour contains red", "[]"),
        ("name not contains acme", "[2]"),
        (r#"screen = "15.6\"" or screen = 13""#, "[1,3]"),
        ("(size = Large) or (screen > 15)", "[1,3]"),
        ("(size = Large or screen > 15)", "[1,3]"),
        ("size = Small or colour = red", "refused"),
    ] {
        assert_eq!(best(table, "low(n)", &["--where", condition]).0, rows, "{condition}");
    }
    check(table, "true(name = Acme or screen < 14)", "[1,3]", "");

    for condition in ["size != Small or Large", "size contains Small and name contains Acme"] {
        let (_, said) = best(table, "low(n)", &["--where", condition]);
        assert!(said.contains("was taken as one text, which no cell has"), "{said}");
    }
    assert_eq!(best(table, "low(n)", &["--where", "size = Small or Medium"]).1, "");

    let prices = "price|fee;950,50|1;1.050,00|1;1.200,00|1";
    assert_eq!(best(prices, "high(price)", &["--where", "price <= 1.100"]).0, "[2]");
    assert_eq!(best(prices, "high(price)", &["--where", "price + fee <= 1.100"]).0, "refused");
    check(prices, "around(price, 1.100)", "[1]", "a point is a decimal mark");
    for fuel in ["1,05;1,2", "900;1200"] {
        let table = format!("fuel|other;{}|2,5;0|3,5", fuel.replace(';', "|1,5;"));
        let (rows, said) = best(&table, "high(fuel)", &["--where", "fuel < 1.100"]);
        assert!(rows == "refused" && said.contains("write 1.1000 or 1100"), "{said}");
        assert_eq!(best(&table, "high(fuel)", &["--where", "fuel < 1100"]).1, "");
    }
}

#[test]
fn printed_tables_keep_their_columns() {
    let ruled = "name         price  mass (kg);-----------  -----  ---------;Tent Alpine    310        1.4;\
                 Tent Basin     180;Tent Canyon    340        1.1";
    check(ruled, "low(price) & low(\"mass (kg)\")", "[2]", "set apart at spaces");
    let unnamed = "run   time         memory;a       12  fast       40;b       30  slow       10";
    check(unnamed, "low(time)", "[1]", "set apart at spaces");
    check(unnamed, "low(memory)", "[2]", "set apart at spaces");
    let console = "Run on 2 CPUs;------------------------------;Benchmark      Time Iterations;\
                   ------------------------------;BM_sort     1.20 ms        580;BM_find      950 us       7300";
    check(console, "low(Time)", "[2]", "lines 3 to 6");
    let groups = "name       price;Big tent     310;;Small tent   180";
    check(groups, "low(price)", "[1]", "lines 1 to 2");
    check(&format!("{groups};Mid tent     250"), "low(price)", "[2]", "below a blank");
    let boxed = "┌──────┬───────┐;│ name │ price │;╞══════╪═══════╡;│ a    │   310 │;\
                 ├──────┼───────┤;│ b    │   180 │;└──────┴───────┘";
    check(boxed, "low(price)", "[2]", "");
    let polars = "shape: (2, 2);┌──────┬───────┐;│ name ┆ price │;│ ---  ┆ ---   │;│ str  ┆ i64   │;\
                  ╞══════╪═══════╡;│ a    ┆ 310   │;│ b    ┆ 180   │;└──────┴───────┘";
    check(polars, "low(price)", "[2]", "lines 3 to 8");
    check(
        "name     price;Big tent   310;Mid tent   180;;In March, or so.;Ours, all.;Thanks, Ann.",
        "low(price)",
        "[2]",
        "lines 1 to 3",
    );
    check("Run id    17;Samples   2;;name,price;a,3;b,2", "low(price)", "[2]", "header");
    let markdown = |page: &str, flags: &[&str]| {
        json(page, "best", &[&["--prefer", "low(c)"], flags].concat())["rows"].to_string()
    };
    assert_eq!(markdown("|a|c|\n|-|-|\n|x|3|\n|y|2|\n", &[]), "[2]");
    assert_eq!(markdown("a|b|c\nx|1|2\ny|1|3\n-|-|-\nz|1|4\n", &[]), "[1]");
    assert_eq!(markdown("+---+---+\n| a | c |\n|---+---|\n| x | 3 |\n+---+---+\n", &[]), "[1]");
    let page = "|a|b|\n|---|---|\n|27\"|1|\n\n|a|c|\n|---|---|\n|x|1|\n|y|0|\n";
    assert_eq!(markdown(page, &["--header-row", "5"]), "[2]");
    check("tent|bag;a|✓;b|x;c|:white_check_mark:", "low(bag)", "[2]", "");
    check("tent|bag;a|x;b|y", "low(bag)", "refused", "order(");
    let prose = "# Notes;;We went to look at three tents, and liked none of them.;\
                 The shop had no more of the one that we wanted to buy.";
    check(prose, "low(price)", "refused", "prose");
}

#[test]
fn a_number_that_may_mean_none_is_named_where_it_wins() {
    check("a|price;a|0;a|5", "low(price)", "[1]", "--na 0");
    check("a|wait;a|-999;a|5", "low(wait)", "[1]", "--na -999");
    check("a|errors;a|0;a|5", "low(errors)", "[1]", "");
    check("a|change;a|-1;a|-0.5;a|5", "low(change)", "[1]", "");
    check("a|price;a|-1;a|5", "high(price)", "[2]", "");
}

#[test]
fn versions_and_words_with_digits() {
    check("a|version;a|1.9;a|1.10", "high(version)", "[2]", "read as versions");
    check("a|node;a|9.11.2;a|10.0.0;a|9.2.14", "high(node)", "[2]", "read as versions");
    check("a|version;a|4.2;a|5.0", "around(version, 4.5)", "[1]", "");
    check("a|version date;a|31.01.2024;a|13.02.2023", "high(\"version date\")", "[1]", "");
    check("a|ram;a|DDR4 8GB;a|DDR4 16GB", "high(number(ram))", "[2]", "");
    check("a|ram;a|DDR5 8GB;a|DDR4 16GB", "high(number(ram))", "[2]", "takes the amount after");
    check("a|ram;a|DDR5 3200;a|DDR4 4800", "high(number(ram))", "[1]", "\"DDR4\", \"DDR5\"");
    check("a|gpu;a|RTX3060;a|RTX4070", "high(number(gpu))", "[2]", "");
    check("a|time;a|1.2 ms ± 0.1 ms;a|900 ± 20 us", "low(time)", "[2]", "follows ±");
}
