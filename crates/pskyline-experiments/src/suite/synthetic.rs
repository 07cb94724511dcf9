//! The paper's counts on synthetic data, 50,000 rows by 20 attributes.

use pskyline::constraints::NegativeSystem;
use pskyline::elicit::Method;

use crate::report::Series;
use crate::simulate::learn_from;
use crate::{
    Claim, Distribution, Figure, Findings, Random, Setting, Synthetic, as_dataset, random_for,
};

pub(super) const ROWS: usize = 50_000;
pub(super) const WIDTH: usize = 20;

pub(super) fn like_counts(setting: &Setting) -> Vec<usize> {
    setting.pick(vec![5, 50, 150], vec![1, 5, 10, 20, 25, 30, 40, 50, 75, 100, 125, 150])
}

pub(super) fn table(
    setting: &Setting,
    distribution: Distribution,
    rows: usize,
    width: usize,
) -> Synthetic {
    Synthetic::new(distribution, rows, width, &mut random_for(setting.seed, distribution.name()))
}

pub(super) fn reduction(setting: &Setting) -> Findings {
    let mut findings = Findings::default();
    for distribution in Distribution::ALL {
        let (name, sizes) = (distribution.name(), like_counts(setting));
        let table = table(setting, distribution, ROWS, WIDTH);
        let dataset = as_dataset(&table.columns);
        let trials =
            setting.serial_trials(&format!("constraints: {name}"), setting.pick(1, 10), |random| {
                let liked = table.similar_rows(150, random);
                let counts = |&size: &usize| {
                    let all = NegativeSystem::favoring(&dataset, &liked[..size])
                        .expect("the rows exist")
                        .len();
                    let system = NegativeSystem::favoring_in_skyline(&dataset, &liked[..size])
                        .expect("the rows exist");
                    let unique = system.without_duplicates();
                    [all, unique.len(), unique.without_redundant().len()].map(|count| count as f64)
                };
                sizes.iter().map(counts).collect::<Vec<_>>()
            });
        let series = Series::of_measures(["all", "unique", "non-redundant"], &sizes, &trials);

        let [unique, needed] = [1, 2].map(|kind| series[kind].points[sizes.len() - 1].mean);
        findings.claims.push(Claim::new(
            format!("{name}: under 2% of the unique constraints are non-redundant at 150 likes"),
            needed < 0.02 * unique,
            format!("{needed:.0} of {unique:.0}, {:.2}%", 100.0 * needed / unique),
        ));
        findings.claims.push(calibration(distribution, &table));
        let figure =
            Figure::new(&format!("constraints-{name}"), &format!("Constraints on {name} data"));
        findings.figures.push(
            figure.axes("liked rows", "constraints").logarithmic().with(series).beside_paper(),
        );
    }
    findings
}

fn calibration(distribution: Distribution, table: &Synthetic) -> Claim {
    let (ours, published) = (table.skyline.len(), distribution.published_skyline());
    let (values, correlation) = distribution.parameters();
    Claim::new(
        format!(
            "{}: the generator was calibrated to within 10% of the paper's skyline",
            distribution.name()
        ),
        10 * ours.abs_diff(published) <= published,
        format!(
            "{ours} against {published}, with {values} values a column and correlation {correlation}"
        ),
    )
}

pub(super) fn size(setting: &Setting) -> Findings {
    let series = Distribution::ALL.map(|distribution| {
        let (table, name) = (table(setting, distribution, ROWS, WIDTH), distribution.name());
        shares(setting, &table, &format!("result size: {name}"), name, |random| {
            table.similar_rows(150, random)
        })
    });
    let figure = Figure::new("synthetic-size", "Result size on synthetic data");
    let figure = figure.axes("liked rows", "best rows / skyline rows").logarithmic().with(series);
    Findings { figures: vec![figure.beside_paper()], ..Findings::default() }
}

/// How the result's size depends on how alike the liked rows are. That the paper's were very much
/// alike is a hypothesis: these ways were found by trying.
pub(super) fn sensitivity(setting: &Setting) -> Findings {
    let table = table(setting, Distribution::Uniform, ROWS, WIDTH);
    let ours = [("nearest rows", 0), ("best in 2 attributes", 2), ("best in 3 attributes", 3)];
    let ours = ours.map(|(name, shared)| {
        shares(setting, &table, &format!("sensitivity: {name}"), name, |random| match shared {
            0 => table.similar_rows(150, random),
            _ => table.rows_best_in(shared, 150, random),
        })
    });
    let published = [Distribution::Uniform, Distribution::AntiCorrelated]
        .into_iter()
        .filter_map(|distribution| Series::published("synthetic-size", distribution.name()));
    let figure = Figure::new("sensitivity", "Result size, by how alike the liked rows are")
        .axes("liked rows", "best rows / skyline rows")
        .logarithmic()
        .remarking(
            "Our data is uniform. That the paper's liked rows shared best values is a hypothesis."
                .into(),
        );
    Findings { figures: vec![figure.with(ours).with(published)], ..Findings::default() }
}

/// The learned result as a share of the skyline, for ever more of the rows that `like` gives.
fn shares(
    setting: &Setting,
    table: &Synthetic,
    task: &str,
    name: &str,
    like: impl Fn(&mut Random) -> Vec<usize> + Sync,
) -> Series {
    let sizes: Vec<_> = like_counts(setting).into_iter().filter(|&size| size >= 5).collect();
    let dataset = as_dataset(&table.columns);
    let trials = setting.trials(task, setting.pick(2, 20), |random| {
        let liked = like(random);
        let share = |&size: &usize| {
            let learned = learn_from(&dataset, &liked[..size], Method::Maximal, random);
            learned.best().count_ones(..) as f64 / table.skyline.len() as f64
        };
        sizes.iter().map(share).collect::<Vec<_>>()
    });
    Series::of_trials(name, &sizes, &trials)
}
