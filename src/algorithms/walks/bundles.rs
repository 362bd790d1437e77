//! Groups of labelled lists of literals, laid out so that a few vector instructions find the lists
//! of a group whose literals all have one value.
//!
//! A *bundle* holds 16 lists, one in each lane of its rows. A literal is stored as the place of its
//! variable for [`Simd::look_up`]. The lane's top bit says whether its sign differs from that of
//! the list's first literal.

use crate::algorithms::vector::{BitTable, Row, Simd};
use crate::formula::Lit;

pub(super) const LANES: usize = 16;
const PLACE_BITS: u32 = BitTable::BITS.ilog2();
const TOP_BIT: u32 = 1 << 31;

fn place(literal: Lit) -> u32 {
    literal.var() as u32 ^ 31
}

fn opposition(one: Lit, other: Lit) -> u32 {
    TOP_BIT * u32::from(one.is_negated() != other.is_negated())
}

/// The first two literals of a list share a lane.
fn pair(first: Lit, second: Lit) -> u32 {
    place(first) | place(second) << PLACE_BITS | opposition(first, second)
}

fn set_lane(row: &mut Row, lane: usize, value: u32) {
    bytemuck::cast_mut::<_, [u32; LANES]>(row)[lane] = value;
}

/// The rows that a bundle has at any length.
struct Head {
    labels: Row,
    pairs: Row,
}

/// How far a group has been filled.
struct Group {
    lists: usize,
    last_bundle: usize,
}

pub(super) struct Bundles {
    groups: Vec<Group>,
    /// Bundle g is the first of group g.
    heads: Vec<Head>,
    /// For each bundle the next of its group, or else 0.
    next: Vec<u16>,
    /// The literals from the third on, in `tail` rows for each bundle.
    tails: Vec<Row>,
    tail: usize,
}

impl Bundles {
    /// Empty groups, for lists of at most `length` literals. They may grow to 2¹⁶ bundles in all.
    pub(super) fn new(groups: usize, length: usize) -> Self {
        let mut bundles = Self {
            groups: Vec::with_capacity(groups),
            heads: Vec::with_capacity(groups),
            next: Vec::with_capacity(groups),
            tails: Vec::new(),
            tail: length.saturating_sub(2),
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
        // An unused lane holds a literal and its negation, which never have one value.
        let any = Lit::new(0, false);
        self.heads.push(Head {
            labels: Row::ZERO,
            pairs: bytemuck::cast([pair(any, !any); LANES]),
        });
        self.next.push(0);
        self.tails.resize(self.heads.len() * self.tail, Row::ZERO);
    }

    /// Adds a list, which must not be empty. A short one repeats its last literal.
    pub(super) fn push(&mut self, group: usize, label: u32, list: &[Lit]) {
        let Group { lists, last_bundle } = self.groups[group];
        let (mut bundle, lane) = (last_bundle, lists % LANES);
        if lists > 0 && lane == 0 {
            bundle = self.heads.len();
            self.add_bundle();
            self.next[last_bundle] = bundle.try_into().expect("there are not too many");
        }
        self.groups[group] = Group {
            lists: lists + 1,
            last_bundle: bundle,
        };
        let literal = |at: usize| list[at.min(list.len() - 1)];
        set_lane(&mut self.heads[bundle].labels, lane, label);
        set_lane(
            &mut self.heads[bundle].pairs,
            lane,
            pair(list[0], literal(1)),
        );
        for at in 0..self.tail {
            let encoded = place(literal(2 + at)) | opposition(list[0], literal(2 + at));
            set_lane(&mut self.tails[bundle * self.tail + at], lane, encoded);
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
    /// `assignments[w]`. Writes their labels, plus w times `step`, to the front of `found`, and
    /// returns their number.
    #[inline(always)]
    pub(super) fn find_unanimous<S: Simd>(
        &self,
        simd: S,
        groups: &[u32],
        assignments: &[BitTable],
        step: u32,
        found: &mut [u32],
    ) -> usize {
        // NAE-3 has no tails, and gets code of its own without a loop over them.
        match self.tail {
            0 => self.find_with_tail(simd, 0, groups, assignments, step, found),
            tail => self.find_with_tail(simd, tail, groups, assignments, step, found),
        }
    }

    #[inline(always)]
    fn find_with_tail<S: Simd>(
        &self,
        simd: S,
        tail: usize,
        groups: &[u32],
        assignments: &[BitTable],
        step: u32,
        found: &mut [u32],
    ) -> usize {
        let (heads, next) = (&self.heads[..], &self.next[..self.heads.len()]);
        let (mut listed, mut offsets) = (0u32, simd.splat::<4>(0));
        for (&group, assignment) in groups.iter().zip(assignments) {
            let mut bundle = group as usize;
            loop {
                let (head, mut labels) = (&heads[bundle], Row::ZERO);
                for part in 0..S::PARTS {
                    let label = simd.add::<4>(simd.load(&head.labels, part), offsets);
                    simd.store(&mut labels, part, label);
                }
                let tails = &self.tails[bundle * tail..][..tail];
                let dissents = head.dissents(simd, tails, assignment);
                let room = &mut found[listed as usize..listed as usize + LANES];
                let room = room.try_into().expect("it has that length");
                listed +=
                    simd.pack_where_zero(bytemuck::cast(labels), bytemuck::cast(dissents), room)
                        as u32;
                bundle = next[bundle].into();
                if bundle == 0 {
                    break;
                }
            }
            offsets = simd.add::<4>(offsets, simd.splat::<4>(step.into()));
        }
        listed as usize
    }
}

impl Head {
    /// A lane is zero if the literals of its list all have one value.
    #[inline(always)]
    fn dissents<S: Simd>(&self, simd: S, tails: &[Row], assignment: &BitTable) -> Row {
        let mut dissents = Row::ZERO;
        for part in 0..S::PARTS {
            let pairs = simd.load(&self.pairs, part);
            let first = simd.look_up::<0>(assignment, pairs);
            let second = simd.look_up::<PLACE_BITS>(assignment, pairs);
            let mut dissent = simd.xor(simd.xor(first, second), pairs);
            for literals in tails {
                let literals = simd.load(literals, part);
                let other = simd.look_up::<0>(assignment, literals);
                dissent = simd.or(dissent, simd.xor(simd.xor(first, other), literals));
            }
            let dissent = simd.and(dissent, simd.splat::<4>(TOP_BIT.into()));
            simd.store(&mut dissents, part, dissent);
        }
        dissents
    }
}
