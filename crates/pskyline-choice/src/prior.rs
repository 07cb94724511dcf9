//! Every tuned number of the model, its sampler and the dialogue, each with its reason.

/// What is believed of a person before any mark, and how much work goes into learning more.
///
/// `Debug` prints every number. They are tuned, and may change from release to release.
///
/// ```
/// use pskyline_choice::{Feature, Learner, Part, Prior};
///
/// // These columns are all there is to know about a row.
/// let prior = Prior::default().without(Part::Appeal);
/// let learner = Learner::with_prior(&[Feature::low(&[3, 1]), Feature::high(&[8, 2])], 0, prior)?;
/// # Ok::<(), pskyline_choice::ChoiceError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Prior {
    pub(crate) anyone: Anyone,
    pub(crate) ranker: RankerPrior,
    pub(crate) weigher: WeigherPrior,
    pub(crate) limits: LimitPrior,
    pub(crate) others: Others,
    pub(crate) table: Reading,
    pub(crate) effort: Effort,
    pub(crate) dialogue: Dialogue,
}

/// Something that a weigher may do, beside adding up differences.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Part {
    /// Feel ratios.
    Ratios,
    /// Gain ever less as a value gets better.
    Tapers,
    /// Pass over rows that miss a limit.
    Limits,
    /// Want one value of an open feature, neither more nor less.
    Ideals,
    /// Want an all-rounder.
    Balance,
    /// Like or dislike a row for what the table does not hold.
    Appeal,
}

pub(crate) const LAPSE_RATES: usize = 6;

/// The mean and the standard deviation of a logarithm.
pub(crate) type LogNormal = (f32, f32);

#[derive(Clone, Debug)]
pub(crate) struct Anyone {
    /// The chance of a ranker. Real people mostly weigh, but the paper's person must be found fast.
    pub(crate) ranks: f64,
    /// Rates of answering at random, each with its chance. Of two rows, half of such answers take the
    /// right one. The last is someone who does not look at all.
    pub(crate) lapses: [(f32, f32); LAPSE_RATES],
    /// In an answer at random, the odds of a toss-up and of "none" against any one row: for one who
    /// never means that answer, and for one who does.
    pub(crate) toss_up_by_lapse: [f32; 2],
    pub(crate) none_by_lapse: [f32; 2],
    /// The chance that a lone open feature matters, and the power of their number by which that
    /// falls. Nobody minds all the columns of a wide table.
    pub(crate) minds: (f32, f32),
    /// The same on a short list, whose columns were put there because they matter.
    pub(crate) minds_if_short: f32,
}

#[derive(Clone, Debug)]
pub(crate) struct RankerPrior {
    /// The chance that they may have bands, and then that an attribute has them.
    pub(crate) bands: [f64; 2],
    /// The widths of bands, as shares of the usual spread of the values.
    pub(crate) band_widths: [f64; 2],
    /// How often they say "neither" when neither row beats the other, each with its chance.
    pub(crate) habits: [(f32, f32); 3],
    /// How well a dislike is explained if its row is beaten, but by no liked row.
    pub(crate) beaten_by_others: f32,
}

/// Utilities are in units of the sum of the weights, so that a table spans about 1.
#[derive(Clone, Debug)]
pub(crate) struct WeigherPrior {
    /// How far weights go by a column's usual spread (1) and not its range (0): mean and deviation.
    /// One dear monitor should not make all other prices seem alike.
    pub(crate) yardstick: (f32, f32),
    /// The deviation between people in the log-odds of minding a column of words, and how far the
    /// log-odds lean away from words and towards numbers. Some mind every grade, and many none.
    pub(crate) choosiness: (f32, f32),
    /// The power of an exponential that gives the weight of an open column that matters. Below 1,
    /// slight weights are rare: what matters at all mostly matters clearly.
    pub(crate) minded: f32,
    /// The chance that a gain follows ratios, at least in part, and that it tapers off.
    pub(crate) ratios: f32,
    pub(crate) tapers: f32,
    /// The share of those two that lie between that form and a straight gain.
    pub(crate) blends: f32,
    /// How many ideals a person is expected to have among open features. That does not grow with the
    /// table's width, or a wide table would hide a plain taste.
    pub(crate) ideals: f32,
    /// The correlation between a person's attributes in their curves, and in having ideals.
    pub(crate) alike: [f32; 2],
    /// How much more an attribute with an ideal weighs: who wants a size usually minds it.
    pub(crate) ideal_weight: f32,
    /// The deviation of a word's worth, as a share of its column's weight.
    pub(crate) word_spread: f32,
    /// How far below the worst value a missing one is, as a share of its column's weight.
    pub(crate) blank_cost: f32,
    /// The chance that they want an all-rounder.
    pub(crate) balance: f32,
    /// The deviation of a row's own appeal on a short list. It shrinks with the square of a table's
    /// length: people know the rows of a short list, and only the columns of a long one. It varies
    /// widely, since a holiday has much to it that its columns leave out, and a train ticket little.
    pub(crate) appeal: LogNormal,
    /// What its logarithm gains if all columns are words, and in proportion if some are. Words go well
    /// or badly together in ways that a sum of worths misses.
    pub(crate) appeal_of_words: f32,
    /// A marked row stands out if its appeal is past so many deviations, and then by this much more
    /// for each further one. So a few answers can lift or sink any row.
    pub(crate) stands_out: (f32, f32),
    /// The share of people for whom rows may stand out: those with the largest deviations.
    pub(crate) whims: f32,
    /// Rows within so many deviations of the top are joint favourites. Most people who rate a short
    /// list give their top rating more than once.
    pub(crate) joint: f32,
    /// How sharply they choose on a short list. It is divided by the root of a table's shortness: the
    /// best rows of a long one lie closer together, and people attend to the differences that there are.
    pub(crate) sharpness: LogNormal,
    /// The chance that they tell even a narrow gap, and how many times as sharply they then choose.
    pub(crate) decisive: (f32, f32),
    /// The chance that they ever call a toss-up, its least log-odds, and the gap that they call even.
    pub(crate) says_toss_up: f32,
    pub(crate) least_threshold: f32,
    pub(crate) even_gap: LogNormal,
    /// The chance that they ever say "none".
    pub(crate) says_none: f32,
    /// How often they then do when every row breaks a hard limit, each with its chance. Some take the
    /// least bad row at one time, and refuse it at another.
    pub(crate) refusals: [(f32, f32); 2],
    /// One who never does answers at random at this rate among such rows, since they hardly care.
    pub(crate) careless: f32,
    /// How fast the chance of a like falls with a row's utility.
    pub(crate) pickiness: LogNormal,
    /// The log-odds against disliking a row that is as good as the liked ones.
    pub(crate) reluctance: f32,
}

/// The limits that a weigher has not stated.
#[derive(Clone, Debug)]
pub(crate) struct LimitPrior {
    /// How many they are expected to have, however wide the table, and the most chance of any one.
    pub(crate) expected: f32,
    pub(crate) likeliest: f32,
    /// The relative odds of one on a number with a direction, on each side of an open number, and on words.
    pub(crate) odds: [f32; 3],
    /// The correlation between having one and having another. Many people have none, and some several.
    pub(crate) correlation: f32,
    /// The chance that one is hard, and else the least and the most that missing it costs.
    pub(crate) hard: f32,
    pub(crate) soft_costs: [f32; 2],
    /// The chance that a wide miss costs more than a narrow one, and the most for each unit of place.
    pub(crate) slope: (f32, f32),
    /// The chance that a stated limit had a part in their earlier answers. Some only narrow a search.
    pub(crate) stated: f32,
}

/// How a prior is learned from other people. Variances are of a weigher's scores.
#[derive(Clone, Debug)]
pub(crate) struct Others {
    /// The others count beside so many people who are like none of them, and for at most this share. So one or two
    /// say little, and no crowd can drag a person along.
    pub(crate) strangers: (f64, f64),
    /// The variance of a population's mean.
    pub(crate) of_means: f32,
    /// The usual variance within a population, and as how many people that guess counts. Real people
    /// differ about as much as strangers would: with a smaller guess their favourites are found less often.
    pub(crate) within: (f32, usize),
    /// The correlation of a new person with the one whom they resemble.
    pub(crate) likeness: f32,
    /// The sweeps of the Gibbs sampler, of which the first third is not used; each person's steps in
    /// one; and how many mixture components each gives.
    pub(crate) sweeps: usize,
    pub(crate) steps: usize,
    pub(crate) components_of_a_sweep: usize,
}

/// How the table is looked at.
#[derive(Clone, Debug)]
pub(crate) struct Reading {
    /// So many rows stand for all. An excerpt of a large file holds them.
    pub(crate) sample: usize,
    /// A table of up to so many different rows is a short list.
    pub(crate) short: f32,
    /// A value is absurd if it is so many times the spread of the middle 90% away from those, as a
    /// difference and as a ratio. Prices and counts have long tails, so both must hold.
    pub(crate) absurd: [f64; 2],
    /// So many of the commonest words have a worth of their own. The rest share one, and so do
    /// words that occur once in a table of more rows than this.
    pub(crate) words: usize,
    /// With more candidates than this, an ideal is sought only among the rows of some skyline.
    pub(crate) candidates: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Effort {
    /// The number of particles of each kind.
    pub(crate) rankers: usize,
    /// The weighers are up to twice as many from the first to the second number of candidates, since
    /// finer tastes must then be told apart. So they are with an open feature, which allows for more tastes.
    pub(crate) weighers: usize,
    pub(crate) many_candidates: [usize; 2],
    /// Metropolis steps after each resampling: some, so many more for each attribute (for rankers,
    /// each pair of them), and the most.
    pub(crate) ranker_steps: [usize; 3],
    pub(crate) weigher_steps: [usize; 3],
    /// Past so many choices the posterior is narrow, and a weigher's steps grow with them, up to
    /// so many times.
    pub(crate) many_marks: (usize, usize),
    /// Particles are resampled once their effective number is below this share.
    pub(crate) resample_below: f64,
    /// Ratings are tempered in some stages, so many more for each, and at most so many.
    pub(crate) tempering: [usize; 3],
    /// They have so many times the particles, until the first choice. A rare taste may explain a like
    /// far better than the common ones do, and some particle must find it.
    pub(crate) surplus_for_ratings: usize,
    /// A kind with less of a chance gets fewer steps, down to this share of them.
    pub(crate) unlikely: (f64, f64),
    /// A kind with less of a chance gets no draws, and no say in slips or directions.
    pub(crate) negligible: f64,
    pub(crate) ranker_draws: DrawCount,
    pub(crate) weigher_draws: DrawCount,
    /// The chance of a like is normalised over so many sampled rows, and as many strong ones.
    pub(crate) panel: usize,
    /// The strong rows are the favourites of so many weighers from the prior.
    pub(crate) pilot_draws: usize,
    /// The sizes of a weigher's steps, from a nudge to a fresh draw.
    pub(crate) strides: [f32; 4],
    /// A new limit is proposed from a prior that is shifted by so many deviations towards having it.
    pub(crate) birth_tilt: f32,
    /// A rated row's rivals are sought among so many candidates. Of each 64, so many are strong rows:
    /// with known directions, and with open ones, where nothing else tells threats apart.
    pub(crate) rivals: (usize, [usize; 2]),
    /// The one sum that stands for all weighers is fitted to so many of them, which gives a mean
    /// gain to within a few percent, on so many likely rows and as many that stand for the table.
    pub(crate) point_estimate: [usize; 2],
}

/// For each of the two samples of posterior draws: the cells that finding their best rows may look
/// at, and the fewest and most draws.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DrawCount {
    pub(crate) cells: usize,
    pub(crate) fewest: usize,
    pub(crate) most: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Dialogue {
    /// Questions are drawn from so many rows that may be best, and so many others.
    pub(crate) rows: [usize; 2],
    /// So many pairs are scored, to be shown as they are and to grow; so many rows for each further
    /// place; and so many of the first rows may then be exchanged.
    pub(crate) pairs: [usize; 2],
    pub(crate) additions: usize,
    pub(crate) exchanges: usize,
    /// The share of its worth that a question loses if none of its rows will do.
    pub(crate) refusal_cost: f32,
    /// The same on a short list, if the likeliest row is not in it. Such rows have much to them that no
    /// column holds, so only a direct comparison can show that another is better.
    pub(crate) loyalty: f32,
    /// What it is worth to learn about the person, beside learning about their best rows.
    pub(crate) curiosity: f32,
    /// Two long lists count as one outcome by their F-measure to this power.
    pub(crate) alike_lists: i32,
    /// An easier question is taken if it tells this share of what the best one does: of two rows, and of more.
    pub(crate) good_enough: [f32; 2],
    /// A question that tells fewer nats is not worth a person's time.
    pub(crate) worth_asking: f32,
    /// Fewer answers cannot tell the kinds apart, and more try anyone's patience. A pair is one bit.
    pub(crate) bits: [f64; 2],
    /// It is not sure while the chance of wholly random answers is above the first, and gives up above
    /// the second.
    pub(crate) guesses: [f64; 2],
    /// A mark is called a slip above the first chance, unless that of wholly random answers is above the second.
    pub(crate) doubt: [f64; 2],
    /// A limit is hinted at if it is this likely, and so many rows outside it were passed over.
    pub(crate) hint: (f64, usize),
    /// So many draws judge a row outside a limit, which is clearly better if it leads by so much.
    pub(crate) near_miss: (usize, f32),
    /// It stops once the person is expected to be this content, and has stayed so through so many
    /// more answers, each to the hardest question it had.
    pub(crate) sure: (f64, usize),
    /// A weigher is content if their favourite is among so many of the likeliest rows.
    pub(crate) few: usize,
    /// So many rows may be added to the list, until it covers this share, if each adds so much.
    pub(crate) added_rows: usize,
    pub(crate) covered: f64,
    pub(crate) worth_a_row: f64,
    /// A row that is best by its values leaves the list below this chance, if it lost so often.
    pub(crate) passed_over: (f64, usize),
    /// A limit or a wish for balance is told if it is this likely.
    pub(crate) has_trait: f64,
    /// A word has a worth of its own in the preference if it is this sure to be good, or bad;
    /// or failing that, and if the best rows hang on it, this sure.
    pub(crate) has_side: [f64; 2],
    /// A curve is told if it leaves at most this share of the error of a straight gain.
    pub(crate) better_fit: f32,
}

impl Default for Prior {
    fn default() -> Self {
        Self {
            anyone: Anyone {
                ranks: 0.22,
                lapses: [
                    (0.01, 0.25),
                    (0.07, 0.2),
                    (0.15, 0.25),
                    (0.23, 0.22),
                    (0.4, 0.07),
                    (1.0, 0.01),
                ],
                toss_up_by_lapse: [0.04, 1.0],
                none_by_lapse: [0.02, 0.7],
                minds: (0.8, 0.3),
                minds_if_short: 0.97,
            },
            ranker: RankerPrior {
                bands: [0.2, 0.5],
                band_widths: [0.12, 0.35],
                habits: [(0.0, 0.2), (0.6, 0.1), (1.0, 0.7)],
                beaten_by_others: 0.3,
            },
            weigher: WeigherPrior {
                yardstick: (0.35, 0.7),
                choosiness: (1.8, 0.3),
                minded: 0.6,
                ratios: 0.42,
                tapers: 0.2,
                blends: 0.15,
                ideals: 0.42,
                alike: [0.8, 0.4],
                ideal_weight: 1.7,
                word_spread: 0.3,
                blank_cost: 1.0,
                balance: 0.07,
                appeal: (-3.6, 1.2),
                appeal_of_words: 1.2,
                stands_out: (2.0, 1.0),
                whims: 0.12,
                joint: 0.7,
                sharpness: (1.9, 1.1),
                decisive: (0.7, 60.0),
                says_toss_up: 0.35,
                least_threshold: 0.3,
                even_gap: (-3.5, 1.1),
                says_none: 0.5,
                refusals: [(0.97, 0.7), (0.5, 0.3)],
                careless: 0.3,
                pickiness: (3.4, 0.7),
                reluctance: 2.0,
            },
            limits: LimitPrior {
                expected: 1.5,
                likeliest: 0.4,
                odds: [1.0, 0.5, 1.0],
                correlation: 0.35,
                hard: 0.75,
                soft_costs: [0.05, 0.8],
                slope: (0.5, 4.0),
                stated: 0.85,
            },
            others: Others {
                strangers: (3.0, 0.6),
                of_means: 0.4,
                within: (1.0, 6),
                likeness: 0.5,
                sweeps: 240,
                steps: 120,
                components_of_a_sweep: 4,
            },
            table: Reading {
                sample: 2000,
                short: 16.0,
                absurd: [20.0, 1.5],
                words: 24,
                candidates: 20_000,
            },
            effort: Effort {
                rankers: 896,
                weighers: 1280,
                many_candidates: [4000, 12_000],
                ranker_steps: [10, 1, 160],
                weigher_steps: [10, 3, 40],
                many_marks: (40, 3),
                resample_below: 0.75,
                tempering: [5, 1, 20],
                surplus_for_ratings: 3,
                unlikely: (0.05, 0.1),
                negligible: 0.002,
                ranker_draws: DrawCount { cells: 1_250_000, fewest: 8, most: 320 },
                weigher_draws: DrawCount { cells: 400_000_000, fewest: 32, most: 640 },
                panel: 48,
                pilot_draws: 192,
                strides: [0.1, 0.25, 0.6, 1.0],
                birth_tilt: 1.0,
                rivals: (8000, [12, 48]),
                point_estimate: [320, 64],
            },
            dialogue: Dialogue {
                rows: [96, 96],
                pairs: [1024, 256],
                additions: 96,
                exchanges: 2,
                refusal_cost: 0.3,
                loyalty: 0.9,
                curiosity: 0.12,
                alike_lists: 4,
                good_enough: [0.95, 0.99],
                worth_asking: 0.02,
                bits: [8.0, 40.0],
                guesses: [0.0015, 0.9],
                doubt: [0.8, 0.25],
                hint: (0.7, 3),
                near_miss: (200, 0.05),
                sure: (0.91, 2),
                few: 4,
                added_rows: 4,
                covered: 0.95,
                worth_a_row: 0.018,
                passed_over: (0.02, 3),
                has_trait: 0.6,
                has_side: [0.8, 0.55],
                better_fit: 0.6,
            },
        }
    }
}

impl Prior {
    /// Rules out that a weigher does this.
    pub fn without(mut self, part: Part) -> Self {
        let weigher = &mut self.weigher;
        match part {
            Part::Ratios => weigher.ratios = 0.0,
            Part::Tapers => weigher.tapers = 0.0,
            Part::Limits => self.limits.expected = 0.0,
            Part::Ideals => weigher.ideals = 0.0,
            Part::Balance => weigher.balance = 0.0,
            Part::Appeal => (weigher.appeal.0, weigher.stands_out.1) = (f32::NEG_INFINITY, 0.0),
        }
        self
    }
}
