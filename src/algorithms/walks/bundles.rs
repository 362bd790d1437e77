//! Groups of labelled lists of literals, laid out so that a few vector instructions find the lists
//! of a group whose literals all have one value.
//!
//! A *bundle* holds 16 lists, each in one lane. Their literals come in *layers* of two, since
//! [`Simd::look_up`] reads 32 at once: one in the low half of its lanes, and one in the high half.

use super::progress::{ByWalk, MOST_WALKS};
use crate::algorithms::vector::{BitTable, Level, Places, Row, Simd};
use crate::formula::Lit;

pub(super) const LANES: usize = Places::LANES / 2;

/// How far a group has been filled.
struct Group {
    lists: usize,
    last_bundle: usize,
}

pub(super) struct Bundles {
    level: Level,
    groups: Vec<Group>,
    /// By bundle. Bundle g is the first of group g.
    labels: Vec<Row>,
    /// For each bundle the next of its group, or else 0.
    next: Vec<u16>,
    /// By layer and bundle.
    layers: Vec<Vec<Places>>,
    /// The low half holds a literal and the high half its negation, so no unused list is unanimous.
    unused: Places,
}

impl Bundles {
    /// Empty groups, for lists of at most `length` literals. They may grow to 2¹⁶ bundles in all.
    pub(super) fn new(level: Level, groups: usize, length: usize) -> Self {
        let mut unused = Places::UNSET;
        for lane in 0..Places::LANES {
            unused.set(level, lane, 0, lane >= LANES);
        }
        let mut bundles = Self {
            level,
            groups: Vec::new(),
            labels: Vec::new(),
            next: Vec::new(),
            layers: vec![Vec::new(); length.div_ceil(2).max(1)],
            unused,
        };
        for last_bundle in 0..groups {
            bundles.add_bundle();
            bundles.groups.push(Group {
                lists: 0,
                last_bundle,
            });
        }
        bundles
    }

    fn add_bundle(&mut self) {
        self.labels.push(Row::ZERO);
        self.next.push(0);
        for layer in &mut self.layers {
            layer.push(self.unused);
        }
    }

    /// Adds a list, which must not be empty. A short one repeats its last literal.
    pub(super) fn push(&mut self, group: usize, label: u32, list: &[Lit]) {
        let Group { lists, last_bundle } = self.groups[group];
        let (mut bundle, lane) = (last_bundle, lists % LANES);
        if lists > 0 && lane == 0 {
            bundle = self.labels.len();
            self.add_bundle();
            self.next[last_bundle] = bundle.try_into().expect("there are not too many");
        }
        self.groups[group] = Group {
            lists: lists + 1,
            last_bundle: bundle,
        };
        Row::set_lane::<4>(&mut self.labels, bundle * LANES + lane, label);
        for at in 0..2 * self.layers.len() {
            let literal = list[at.min(list.len() - 1)];
            let (places, lane) = (&mut self.layers[at / 2][bundle], at % 2 * LANES + lane);
            places.set(self.level, lane, literal.var(), literal.is_negated());
        }
    }

    pub(super) fn groups(&self) -> usize {
        self.groups.len()
    }

    /// The room that [`Self::find_unanimous`] needs for each walk.
    pub(super) fn room(&self) -> usize {
        let most = self
            .groups
            .iter()
            .map(|group| group.lists)
            .fold(1, usize::max);
        most.next_multiple_of(LANES)
    }

    /// For each walk w, finds the lists of `groups[w]` whose literals all have one value in
    /// `assignments[w]`. Writes their labels, plus w, to the front of `found`, and returns their
    /// number.
    ///
    /// Each stage is a short loop over the walks, whose turns the processor can overlap.
    #[inline(always)]
    pub(super) fn find_unanimous<S: Simd>(
        &self,
        simd: S,
        groups: &[u32],
        assignments: &[BitTable; MOST_WALKS],
        found: &mut [u32],
    ) -> usize {
        let (labels, next) = (&self.labels[..], &self.next[..self.labels.len()]);
        let mut round = Round::first(groups);
        let mut listed = 0u32;
        loop {
            let unanimous = self.unanimous_lanes(simd, &round, assignments);
            let mut has_more = false;
            for (at, (walk, bundle)) in round.visits().enumerate() {
                let lanes = unanimous[at] as u16;
                let room = &mut found[listed as usize..listed as usize + LANES];
                let room = room.try_into().expect("it has that length");
                simd.pack(bytemuck::cast(labels[bundle]), lanes, walk as u32, room);
                listed += lanes.count_ones();
                has_more |= next[bundle] != 0;
            }
            if !has_more {
                return listed as usize;
            }
            round.advance(next);
        }
    }

    /// For each visit of a round, the low 16 bits say which lists of its bundle are unanimous.
    #[inline(always)]
    fn unanimous_lanes<S: Simd>(
        &self,
        simd: S,
        round: &Round,
        assignments: &[BitTable; MOST_WALKS],
    ) -> ByWalk {
        let (mut all, mut any) = ([u32::MAX; MOST_WALKS], [0; MOST_WALKS]);
        let mut values = [0; MOST_WALKS];
        for layer in &self.layers {
            let layer = layer.as_slice();
            for (at, (walk, bundle)) in round.visits().enumerate() {
                values[at] = simd.look_up(&assignments[walk % MOST_WALKS], &layer[bundle]);
            }
            for at in 0..MOST_WALKS {
                all[at] &= values[at];
                any[at] |= values[at];
            }
        }
        let mut unanimous = [0; MOST_WALKS];
        for at in 0..MOST_WALKS {
            let all_true = all[at] & (all[at] >> LANES);
            let all_false = !(any[at] | (any[at] >> LANES));
            unanimous[at] = all_true | all_false;
        }
        unanimous
    }
}

/// One bundle for each walk that has not come to the end of its group.
struct Round {
    count: usize,
    walks: ByWalk,
    bundles: ByWalk,
}

impl Round {
    #[inline(always)]
    fn first(groups: &[u32]) -> Self {
        let mut bundles = [0; MOST_WALKS];
        bundles[..groups.len()].copy_from_slice(groups);
        Self {
            count: groups.len(),
            walks: std::array::from_fn(|walk| walk as u32),
            bundles,
        }
    }

    /// Each walk with its bundle.
    #[inline(always)]
    fn visits(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.count.min(MOST_WALKS))
            .map(|at| (self.walks[at] as usize, self.bundles[at] as usize))
    }

    #[inline(always)]
    fn advance(&mut self, next: &[u16]) {
        let mut kept = 0;
        for at in 0..self.count {
            let bundle = next[self.bundles[at] as usize];
            (self.walks[kept], self.bundles[kept]) = (self.walks[at], bundle.into());
            kept += usize::from(bundle != 0);
        }
        self.count = kept;
    }
}
