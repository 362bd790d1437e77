//! For each variable, labelled lists of literals, laid out so that a few vector instructions find
//! the lists whose literals all have one value.
//!
//! A *bundle* holds 16 lists, each in one lane. Their literals come in *layers* of two, since
//! [`Simd::look_up`] reads 32 at once: one in the low half of its lanes, and one in the high half.

use super::progress::MOST_WALKS;
use super::stage::{Each, for_first};
use super::tally::in_walk;
use crate::algorithms::vector::{BitTable, Level, Places, Row, Simd};
use crate::formula::Lit;

const LANES: usize = Places::LANES / 2;

/// A variable's bundles after its first.
#[derive(Clone, Default)]
struct Later {
    labels: Vec<Row>,
    /// By bundle and layer.
    layers: Vec<Places>,
}

pub(super) struct Bundles {
    level: Level,
    /// The low half holds a literal and the high half its negation, so no unused list is unanimous.
    unused: Places,
    /// By layer and variable.
    first_layers: Vec<Vec<Places>>,
    /// These are by variable.
    first_labels: Vec<Row>,
    later: Vec<Later>,
    has_later: Vec<bool>,
    lists: Vec<usize>,
    /// What each walk adds to a label. A vector is filled faster from memory than from a register.
    offsets: Each<u32>,
}

impl Bundles {
    /// Without any list yet. Those to come have at most `length` literals.
    pub(super) fn new(level: Level, variables: usize, length: usize) -> Self {
        let mut unused = Places::UNSET;
        for lane in 0..Places::LANES {
            unused.set(level, lane, 0, lane >= LANES);
        }
        Self {
            level,
            unused,
            first_layers: vec![vec![unused; variables]; length.div_ceil(2).max(1)],
            first_labels: vec![Row::ZERO; variables],
            later: vec![Later::default(); variables],
            has_later: vec![false; variables],
            lists: vec![0; variables],
            offsets: Each(std::array::from_fn(in_walk)),
        }
    }

    /// Adds a list, which must not be empty. A short one repeats its last literal.
    pub(super) fn push(&mut self, var: usize, label: u32, list: &[Lit]) {
        let (bundle, lane) = (self.lists[var] / LANES, self.lists[var] % LANES);
        self.lists[var] += 1;
        let (later, layers) = (&mut self.later[var], self.first_layers.len());
        if bundle > 0 && lane == 0 {
            self.has_later[var] = true;
            later.labels.push(Row::ZERO);
            later.layers.resize(bundle * layers, self.unused);
        }
        match bundle {
            0 => Row::set_lane::<4>(&mut self.first_labels, var * LANES + lane, label),
            _ => Row::set_lane::<4>(&mut later.labels, (bundle - 1) * LANES + lane, label),
        }
        for at in 0..2 * layers {
            let places = match bundle {
                0 => &mut self.first_layers[at / 2][var],
                _ => &mut later.layers[(bundle - 1) * layers + at / 2],
            };
            let (literal, lane) = (list[at.min(list.len() - 1)], at % 2 * LANES + lane);
            places.set(self.level, lane, literal.var(), literal.is_negated());
        }
    }

    /// The room that [`Self::find_unanimous`] needs for each walk.
    pub(super) fn room(&self) -> usize {
        let most = self.lists.iter().copied().fold(1, usize::max);
        most.next_multiple_of(LANES)
    }

    /// For each walk w that [`for_first`] takes of `walks`, finds the lists of `variables[w]` whose
    /// literals all have one value in `assignments[w]`. Writes their labels in that walk to the front
    /// of `found`, and returns their number.
    #[inline(always)]
    pub(super) fn find_unanimous<S: Simd>(
        &self,
        simd: S,
        walks: usize,
        variables: &Each<u32>,
        assignments: &[BitTable; MOST_WALKS],
        found: &mut [u32],
    ) -> usize {
        let unanimous = self.unanimous_in_first(simd, walks, variables, assignments);
        let labels = &self.first_labels[..];
        let has_later = &self.has_later[..labels.len()];
        let (mut listed, mut any_has_later) = (0, false);
        for_first(
            walks,
            #[inline(always)]
            |walk| {
                let (var, lanes) = (variables[walk] as usize, unanimous[walk] as u16);
                listed = append(simd, found, listed, &labels[var], lanes, self.offsets[walk]);
                any_has_later |= has_later[var];
            },
        );
        if !any_has_later {
            return listed as usize;
        }

        let mut waiting = 0u32;
        for_first(walks, |walk| {
            waiting |= u32::from(has_later[variables[walk] as usize]) << walk;
        });
        while waiting != 0 {
            let walk = waiting.trailing_zeros() as usize;
            waiting &= waiting - 1;
            let later = &self.later[variables[walk] as usize];
            let mut layers = later.layers.iter();
            for labels in &later.labels {
                let (mut all, mut any) = (u32::MAX, 0);
                for places in layers.by_ref().take(self.first_layers.len()) {
                    let values = simd.look_up(&assignments[walk], places);
                    all &= values;
                    any |= values;
                }
                let lanes = unanimous_lanes(all, any) as u16;
                listed = append(simd, found, listed, labels, lanes, self.offsets[walk]);
            }
        }
        listed as usize
    }

    /// For each walk, the [`unanimous_lanes`] of its variable's first bundle.
    #[inline(always)]
    fn unanimous_in_first<S: Simd>(
        &self,
        simd: S,
        walks: usize,
        variables: &Each<u32>,
        assignments: &[BitTable; MOST_WALKS],
    ) -> Each<u32> {
        let (mut all, mut any) = ([u32::MAX; MOST_WALKS], [0; MOST_WALKS]);
        let mut values = Each::<u32>::zeros();
        for layer in &self.first_layers {
            let layer = layer.as_slice();
            for_first(
                walks,
                #[inline(always)]
                |walk| {
                    let var = variables[walk] as usize;
                    values[walk] = simd.look_up(&assignments[walk], &layer[var]);
                },
            );
            for walk in 0..MOST_WALKS {
                all[walk] &= values[walk];
                any[walk] |= values[walk];
            }
        }
        let mut unanimous = Each::zeros();
        for walk in 0..MOST_WALKS {
            unanimous[walk] = unanimous_lanes(all[walk], any[walk]);
        }
        unanimous
    }
}

/// The low 16 bits say which lists of a bundle are unanimous, given the lanes that are true in `all`
/// of its layers and in `any`.
#[inline(always)]
fn unanimous_lanes(all: u32, any: u32) -> u32 {
    let all_true = all & (all >> LANES);
    let all_false = !(any | (any >> LANES));
    all_true | all_false
}

/// Writes the `labels` of `lanes`, plus `offset`, after the first `listed` of `found`, and returns
/// the new number of those.
#[inline(always)]
fn append<S: Simd>(
    simd: S,
    found: &mut [u32],
    listed: u32,
    labels: &Row,
    lanes: u16,
    offset: u32,
) -> u32 {
    let room = &mut found[listed as usize..listed as usize + LANES];
    let room = room.try_into().expect("it has that length");
    simd.pack(bytemuck::cast(*labels), lanes, offset, room);
    listed + lanes.count_ones()
}
