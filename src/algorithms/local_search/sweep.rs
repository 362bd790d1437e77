//! Searches every ball of a cover of A^|P| × {0,1}^(n − k|P|). With pairs, this is the paper's DLS.
//!
//! Invariant: every model lies in that space, and so in some ball; and the search of a ball that holds a model ends
//! with a model. The cover is a product of block covers, in which centres concatenate and radii add. It is streamed.

use std::sync::Arc;

use super::codes::{Alphabet, Ball, Cover, Space, split};
use super::meter::{Meter, TimedOut, Verdict};
use super::search::{Searcher, Stop};
use super::tuning::Tuning;
use crate::formula::{Formula, Lit};

/// All that the cover and the worst case of a sweep depend on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Sweep {
    pub(super) tuning: Tuning,
    /// The length of the longest clause.
    pub(super) k: usize,
    pub(super) nae: bool,
    /// The solutions of the independent clauses.
    pub(super) independent: Space,
    /// The number of other variables.
    pub(super) free: usize,
}

impl Sweep {
    /// The factors of the cover: first those of the independent clauses, then those of the free variables.
    pub(super) fn blocks(self) -> Vec<Arc<Cover>> {
        let recipe = self.tuning.recipe(self.k);
        [split(self.independent, recipe), split(Space::new(Alphabet::Bit, self.free), recipe)].concat()
    }

    /// `independent` has the positions of the independent clauses in `formula`.
    pub(super) fn run(self, formula: &Formula, independent: &[usize], meter: &mut Meter) -> Verdict {
        meter.poll(1)?;
        let slots = slots(formula, independent);
        let mut all_false = vec![false; formula.variables()];
        slots.iter().for_each(|literal| all_false[literal.var()] = literal.is_negated());
        let mut searcher = Searcher::new(formula, self.nae, all_false, self.tuning.method, *meter);
        let outcome = visit_balls(&self.blocks(), &slots, &mut searcher);
        *meter = searcher.meter;
        match outcome {
            Ok(()) => Ok(None),
            Err(Stop::Solved) => Ok(Some(searcher.into_assignment())),
            Err(Stop::TimedOut) => Err(TimedOut),
        }
    }
}

/// The literal whose value each bit of a centre gives.
fn slots(formula: &Formula, independent: &[usize]) -> Vec<Lit> {
    let mut slots: Vec<Lit> = independent.iter().flat_map(|&index| formula.clause(index).literals).copied().collect();
    let mut taken = vec![false; formula.variables()];
    slots.iter().for_each(|literal| taken[literal.var()] = true);
    slots.extend((0..formula.variables()).filter(|&var| !taken[var]).map(|var| Lit::new(var, false)));
    slots
}

/// One wheel of the odometer that runs through a product.
struct Wheel<'a, Balls> {
    cover: &'a Cover,
    slots: &'a [Lit],
    rest: Balls,
    shown: Ball,
}

/// Runs through the product, the first block fastest. The searcher starts with every slot false.
fn visit_balls(blocks: &[Arc<Cover>], mut slots: &[Lit], searcher: &mut Searcher) -> Result<(), Stop> {
    let mut wheels = Vec::new();
    for cover in blocks {
        let own;
        (own, slots) = slots.split_at(cover.space.bits());
        // A wheel that has run out turns to its first ball, and turns the next wheel.
        let mut rest = cover.balls();
        rest.finish();
        wheels.push(Wheel { cover, slots: own, rest, shown: Ball { centre: 0, radius: 0 } });
    }
    let (mut radius, mut started) = (0, false);
    loop {
        let mut carry = true;
        for wheel in &mut wheels {
            let next = wheel.rest.next();
            carry = next.is_none();
            let ball = next.unwrap_or_else(|| {
                wheel.rest = wheel.cover.balls();
                wheel.rest.next().expect("a cover has a ball")
            });
            let mut changed = ball.centre ^ wheel.shown.centre;
            while changed != 0 {
                searcher.flip(wheel.slots[changed.trailing_zeros() as usize].var());
                changed &= changed - 1;
            }
            radius = radius + ball.radius - wheel.shown.radius;
            wheel.shown = ball;
            if !carry {
                break;
            }
        }
        if carry && started {
            return Ok(());
        }
        started = true;
        searcher.search(radius)?;
    }
}
