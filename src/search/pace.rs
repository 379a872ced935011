//! Follows the LP's value from round to round, to tell when cutting has stopped paying.

/// A node stops cutting once `rounds` rounds have closed less than `share` of its gap.
#[derive(Clone, Copy)]
pub(super) struct Patience {
    rounds: usize,
    share: f64,
}

impl Patience {
    pub const ROOT: Self = Self { rounds: 5, share: 0.01 };
    pub const TREE: Self = Self { rounds: 2, share: 0.05 };
    /// Cuts until nothing is violated.
    pub const ENDLESS: Self = Self { rounds: usize::MAX, share: 0.0 };
}

/// After this many rounds without a new highest value the LP only grows, so the loop cannot cycle.
const ROUNDS_OF_TRIMMING: u32 = 50;

pub(super) struct Pace {
    patience: Patience,
    value: Option<f64>,
    highest: f64,
    rounds_since_highest: u32,
    /// The sum of the value's rises and falls: new columns lower it, and that is progress too.
    movement: f64,
    /// The movement up to each round in which all families ran.
    full_rounds: Vec<f64>,
}

impl Pace {
    pub fn new(patience: Patience) -> Self {
        Self {
            patience,
            value: None,
            highest: f64::MIN,
            rounds_since_highest: 0,
            movement: 0.0,
            full_rounds: Vec::new(),
        }
    }

    /// Takes a round's value, and returns its gain.
    pub fn record(&mut self, value: f64) -> f64 {
        let gain = value - self.value.replace(value).unwrap_or(value);
        self.movement += gain.abs();
        self.rounds_since_highest += 1;
        if value > self.highest + 1e-9 * value.abs().max(1.0) {
            (self.highest, self.rounds_since_highest) = (value, 0);
        }
        gain
    }

    pub fn count_full_round(&mut self) {
        self.full_rounds.push(self.movement);
    }

    pub fn is_tailing_off(&self, gap: f64) -> bool {
        let earlier = self.full_rounds.len().checked_sub(self.patience.rounds);
        earlier.is_some_and(|earlier| self.movement - self.full_rounds[earlier] < self.patience.share * gap)
    }

    /// Whether rows and columns may leave the LP.
    pub fn allows_trimming(&self) -> bool {
        self.rounds_since_highest < ROUNDS_OF_TRIMMING
    }
}
