//! Covers of pairs or clauses from a binary code on their bits, which reaches larger blocks than a greedy cover can.
//!
//! A point of the space differs somewhere from each unit of a centre that is not in the alphabet. So such a centre
//! gives way to its k neighbours in that unit, with the radius one less, or goes if its radius is 0. At β = k this never
//! raises the cost, and every centre ends in the space.

use super::cover::{Ball, Beta, Cover};
use super::linear::Ring;
use super::space::{Alphabet, Space};
use super::{Family, Recipe, split};

/// Projected covers are stored ball by ball, so they start from no more than this.
const BALLS: f64 = 100_000.0;
/// They are verified on a bit set of the whole cube.
const BITS: usize = 25;

pub(super) fn cover(space: Space, beta: Beta) -> Option<Cover> {
    // Free variables need no projection, and NAE-3 pairs have linear codes of their own.
    if Ring::of(space.alphabet).is_some() || space.bits() > BITS {
        return None;
    }
    let cube = Space { alphabet: Alphabet::Bit, units: space.bits(), ..space };
    let factors = split(cube, Recipe { family: Family::Best, beta });
    if factors.iter().map(|factor| factor.balls_by_radius().iter().sum::<f64>()).product::<f64>() > BALLS {
        return None;
    }
    let (mut pending, mut balls) = (vec![Ball { centre: 0, radius: 0 }], Vec::new());
    for factor in &factors {
        let join = |head: Ball, tail: Ball| Ball {
            centre: head.centre << factor.space.bits() | tail.centre,
            radius: head.radius + tail.radius,
        };
        pending = pending.into_iter().flat_map(|head| factor.balls().map(move |tail| join(head, tail))).collect();
    }
    while let Some(Ball { centre, radius }) = pending.pop() {
        match space.stray_unit(centre) {
            None => balls.push(Ball { centre, radius }),
            Some(_) if radius == 0 => {}
            Some(shift) => pending.extend(
                (shift..shift + space.alphabet.bits())
                    .map(|bit| Ball { centre: centre ^ 1 << bit, radius: radius - 1 }),
            ),
        }
    }
    balls.sort_unstable_by(|a, b| b.cmp(a));
    balls.dedup_by_key(|ball| ball.centre);
    Some(Cover::verified(space, balls))
}
