//! The best choice at each of a row of towers: a multiple-choice knapsack, in which a tower's
//! outages may also hang on its two neighbours' choices.
//!
//! At a price on outages, one pass along the row finds the best plan. The price is moved until two
//! such plans lie on either side of the goal. That bounds the optimum, and a second pass follows
//! every partial plan that could still beat the better of the two.

/// Partial plans that the exact pass may keep in all.
const MOST_LABELS: usize = 1_500_000;
/// Sums in another order differ by less than this part.
const ROUNDING: f64 = 1e-11;

/// Choice 0 leaves a tower as it is, at no cost.
pub type Choice = u8;

#[derive(Clone, Copy, Debug)]
pub enum Goal {
    /// The least cost for at most so many outages a year.
    Target(f64),
    /// The fewest outages for at most this cost.
    Budget(f64),
}

#[derive(Clone, Debug)]
pub struct Chain {
    pub choices: usize,
    /// For each tower and choice; infinite where it cannot be done.
    pub costs: Vec<f64>,
    /// Whether a tower feels its neighbours.
    pub is_coupled: bool,
    /// For each tower and its choice or, if coupled, the three choices around it.
    pub outages_per_yr: Vec<f64>,
}

#[derive(Clone, Debug)]
pub struct Solution {
    pub choices: Vec<Choice>,
    pub cost: f64,
    pub outages_per_yr: f64,
}

/// A plan for the towers so far.
#[derive(Clone, Copy)]
struct Label {
    state: usize,
    cost: f64,
    outages_per_yr: f64,
    /// Its place in the record of steps.
    last: u32,
    choice: Choice,
}

impl Goal {
    pub fn is_met(self, cost: f64, outages_per_yr: f64) -> bool {
        match self {
            Self::Target(most_per_yr) => outages_per_yr <= most_per_yr * (1.0 + ROUNDING),
            Self::Budget(most) => cost <= most * (1.0 + ROUNDING),
        }
    }

    /// The better plan has the lower one. Short of a target, only the outages count.
    fn rank(self, cost: f64, outages_per_yr: f64) -> (bool, f64, f64) {
        match (self, self.is_met(cost, outages_per_yr)) {
            (Self::Target(_), true) => (false, cost, outages_per_yr),
            (_, is_met) => (!is_met, outages_per_yr, cost),
        }
    }

    pub fn better(self, one: Solution, other: Solution) -> Solution {
        let rank = |plan: &Solution| self.rank(plan.cost, plan.outages_per_yr);
        if rank(&other) < rank(&one) { other } else { one }
    }
}

impl Chain {
    pub fn towers(&self) -> usize {
        self.costs.len() / self.choices
    }

    pub fn cost(&self, tower: usize, choice: Choice) -> f64 {
        self.costs[tower * self.choices + usize::from(choice)]
    }

    /// The place among the outages of a tower under these choices: the one's before it, its own,
    /// and the next one's.
    pub fn place(&self, tower: usize, [before, own, next]: [usize; 3]) -> usize {
        match self.is_coupled {
            true => ((tower * self.choices + before) * self.choices + own) * self.choices + next,
            false => tower * self.choices + own,
        }
    }

    pub fn place_in(&self, tower: usize, plan: &[Choice]) -> usize {
        let at = |tower: usize| plan.get(tower).map_or(0, |&choice| usize::from(choice));
        self.place(tower, [tower.wrapping_sub(1), tower, tower + 1].map(at))
    }

    pub fn solution(&self, choices: Vec<Choice>) -> Solution {
        let towers = || 0..self.towers();
        Solution {
            cost: towers().map(|tower| self.cost(tower, choices[tower])).sum(),
            outages_per_yr: towers()
                .map(|tower| self.outages_per_yr[self.place_in(tower, &choices)])
                .sum(),
            choices,
        }
    }

    /// What a pass must remember: if coupled, the last two choices.
    fn states(&self) -> usize {
        if self.is_coupled { self.choices.pow(2) } else { 1 }
    }

    /// Makes a tower's choice, and gives the next state and the outages that are then known.
    fn step(&self, tower: usize, state: usize, choice: usize) -> (usize, f64) {
        let of = |tower: usize, around: [usize; 3]| self.outages_per_yr[self.place(tower, around)];
        if !self.is_coupled {
            return (0, of(tower, [0, choice, 0]));
        }
        let (earlier, last) = (state / self.choices, state % self.choices);
        let behind = tower.checked_sub(1).map_or(0.0, |behind| of(behind, [earlier, last, choice]));
        let own = if tower + 1 == self.towers() { of(tower, [last, choice, 0]) } else { 0.0 };
        (last * self.choices + choice, behind + own)
    }

    /// For each tower and state, the least that the rest can add to the cost plus the priced
    /// outages; and the plan that does so from the start.
    fn at_price(&self, price: f64) -> (Vec<f64>, Solution) {
        let (towers, states) = (self.towers(), self.states());
        let mut rest = vec![0.0; (towers + 1) * states];
        let best = |rest: &[f64], tower: usize, state: usize| {
            let each = (0..self.choices).map(|choice| {
                let (next, outages_per_yr) = self.step(tower, state, choice);
                let own = self.cost(tower, choice as Choice) + price * outages_per_yr;
                (own + rest[(tower + 1) * states + next], choice, next)
            });
            each.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default()
        };
        for place in (0..towers * states).rev() {
            rest[place] = best(&rest, place / states, place % states).0;
        }
        let walk = (0..towers).scan(0, |state, tower| {
            let (_, choice, next) = best(&rest, tower, *state);
            *state = next;
            Some(choice as Choice)
        });
        let solution = self.solution(walk.collect());
        (rest, solution)
    }

    /// The plan that does nothing, and the one with the fewest outages.
    fn ends(&self) -> [Solution; 2] {
        let nothing = self.solution(vec![0; self.towers()]);
        let dearest =
            self.costs.iter().copied().filter(|cost| cost.is_finite()).fold(1.0, f64::max);
        let price = 1e9 * dearest * self.towers() as f64 / nothing.outages_per_yr.max(1e-100);
        [nothing, self.at_price(price).1]
    }

    /// The price at which two plans are as good, and a plan that is better at it, if any is.
    fn between(&self, cheap: &Solution, dear: &Solution) -> (f64, Option<Solution>) {
        let saved_per_yr = cheap.outages_per_yr - dear.outages_per_yr;
        if saved_per_yr <= 0.0 || dear.cost <= cheap.cost {
            return (0.0, None);
        }
        let price = (dear.cost - cheap.cost) / saved_per_yr;
        let (found, priced) =
            (self.at_price(price).1, |one: &Solution| one.cost + price * one.outages_per_yr);
        (price, (priced(&found) < priced(cheap) * (1.0 - ROUNDING)).then_some(found))
    }

    /// Up to so many plans from nothing to everything, each the best at some price.
    pub fn frontier(&self, most: usize) -> Vec<Solution> {
        let mut plans: Vec<(Solution, bool)> = self.ends().map(|plan| (plan, true)).into();
        while plans.len() < most {
            let area = |&at: &usize| {
                let (cheap, dear) = (&plans[at].0, &plans[at + 1].0);
                (dear.cost - cheap.cost) * (cheap.outages_per_yr - dear.outages_per_yr)
            };
            let open = (0..plans.len() - 1).filter(|&at| plans[at].1);
            let Some(at) = open.max_by(|a, b| area(a).total_cmp(&area(b))) else { break };
            match self.between(&plans[at].0, &plans[at + 1].0).1 {
                Some(found) => plans.insert(at + 1, (found, true)),
                None => plans[at].1 = false,
            }
        }
        plans.into_iter().map(|(plan, _)| plan).collect()
    }

    /// The best plan; where that is not proven, with a cost that no plan as good can be under. Short
    /// of a target, it is the plan with the fewest outages.
    pub fn solve(&self, goal: Goal) -> (Solution, Option<f64>) {
        let [mut cheap, mut dear] = self.ends();
        let is_cheap = |plan: &Solution| {
            goal.is_met(plan.cost, plan.outages_per_yr) == matches!(goal, Goal::Budget(_))
        };
        if !is_cheap(&cheap) || is_cheap(&dear) {
            return (goal.better(cheap, dear), None);
        }
        let price = loop {
            match self.between(&cheap, &dear) {
                (_, Some(found)) if is_cheap(&found) => cheap = found,
                (_, Some(found)) => dear = found,
                (price, None) => break price,
            }
        };
        // Like towers all turn at one price, so the two may differ at many.
        let spliced = |count: usize| {
            self.solution([&dear.choices[..count], &cheap.choices[count..]].concat())
        };
        let counts: Vec<usize> = (0..=self.towers()).collect();
        let turn =
            counts.partition_point(|&count| is_cheap(&spliced(count))).clamp(1, self.towers());
        let near = [spliced(turn - 1), spliced(turn), dear.clone()];
        let known = near.into_iter().fold(cheap.clone(), |best, plan| goal.better(best, plan));
        let (rest, _) = self.at_price(price);
        let (most_cost, most_per_yr) = match goal {
            Goal::Target(most_per_yr) => (known.cost, most_per_yr),
            Goal::Budget(most) => (most, known.outages_per_yr),
        };
        match self.best_within(goal, price, &rest, most_cost + price * most_per_yr) {
            Some(best) => {
                (best.into_iter().fold(known, |known, best| goal.better(known, best)), None)
            }
            None => {
                let least_cost = (rest[0] - price * most_per_yr).clamp(0.0, known.cost);
                (known, Some(least_cost))
            }
        }
    }

    /// Of the plans whose cost plus priced outages is within a bound, the best if there are any.
    /// `None` where they are too many to follow.
    fn best_within(
        &self,
        goal: Goal,
        price: f64,
        rest: &[f64],
        bound: f64,
    ) -> Option<Option<Solution>> {
        let mut labels =
            vec![Label { state: 0, cost: 0.0, outages_per_yr: 0.0, last: 0, choice: 0 }];
        let mut steps: Vec<(u32, Choice)> = Vec::new();
        for tower in 0..self.towers() {
            let extended = labels.iter().flat_map(|label| {
                (0..self.choices as Choice).map(move |choice| {
                    let (state, added_per_yr) = self.step(tower, label.state, choice.into());
                    let (cost, outages_per_yr) = (
                        label.cost + self.cost(tower, choice),
                        label.outages_per_yr + added_per_yr,
                    );
                    Label { state, cost, outages_per_yr, choice, ..*label }
                })
            });
            let is_hopeful = |label: &Label| {
                let least = label.cost
                    + price * label.outages_per_yr
                    + rest[(tower + 1) * self.states() + label.state];
                least <= bound * (1.0 + ROUNDING)
            };
            labels = extended.filter(is_hopeful).collect();
            let order =
                |label: &Label| (label.state, label.cost.to_bits(), label.outages_per_yr.to_bits());
            labels.sort_by_key(order);
            // A plan that costs more must save more.
            labels.dedup_by(|later, kept| {
                later.state == kept.state && later.outages_per_yr >= kept.outages_per_yr
            });
            for label in &mut labels {
                steps.push((label.last, label.choice));
                label.last = steps.len() as u32 - 1;
            }
            if steps.len() > MOST_LABELS + self.towers() || labels.len() > MOST_LABELS / 20 {
                return None;
            }
        }
        let rank = |label: &Label| goal.rank(label.cost, label.outages_per_yr);
        let best =
            labels.iter().reduce(|best, label| if rank(label) < rank(best) { label } else { best });
        Some(best.map(|best| {
            let back = std::iter::successors(Some(steps[best.last as usize]), |step| {
                Some(steps[step.0 as usize])
            });
            let mut choices: Vec<Choice> = back.take(self.towers()).map(|step| step.1).collect();
            choices.reverse();
            self.solution(choices)
        }))
    }
}
