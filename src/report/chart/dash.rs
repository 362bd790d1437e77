//! Dashed and dotted lines. plotters' backends draw only solid paths, so for a bitmap a line is cut
//! into its dashes here.

use super::geometry::Position;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Dash {
    Solid,
    Dashed,
    Long,
    Dotted,
}

/// The lengths that repeat along a line.
pub(super) struct Rhythm {
    pub(super) dash: f64,
    pub(super) gap: f64,
}

impl Dash {
    /// `None` for a solid line.
    pub(super) fn rhythm(self) -> Option<Rhythm> {
        let (dash, gap) = match self {
            Self::Solid => return None,
            Self::Dashed => (6.0, 3.5),
            Self::Long => (18.0, 4.0),
            Self::Dotted => (1.8, 3.0),
        };
        Some(Rhythm { dash, gap })
    }

    /// The solid pieces of `path`. A dash that goes round a corner is one piece.
    pub(super) fn cut(self, path: &[Position]) -> Vec<Vec<Position>> {
        let Some(Rhythm { dash, gap }) = self.rhythm() else {
            return vec![path.to_vec()];
        };
        let mut pieces: Vec<Vec<Position>> = Vec::new();
        let mut travelled = 0.0;
        for step in path.windows(2).filter(|step| step[0] != step[1]) {
            let length = step[0].distance(step[1]);
            let at = |distance: f64| step[0].towards(step[1], (distance / length).clamp(0.0, 1.0));
            // Where the current dash starts, from the start of this step. It is negative for a
            // dash that began in an earlier step.
            let mut start = -(travelled % (dash + gap));
            while start < length {
                let end = start + dash;
                if start >= 0.0 {
                    pieces.push(vec![at(start), at(end)]);
                } else if end > 0.0
                    && let Some(begun) = pieces.last_mut()
                {
                    begun.push(at(end));
                }
                start += dash + gap;
            }
            travelled += length;
        }
        pieces
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dashes_keep_their_rhythm_round_a_corner() {
        let path = [(0.0, 0.0), (4.0, 0.0), (4.0, 0.0), (4.0, 16.0)];
        let path = path.map(|(x, y)| Position::new(x, y));
        let tenths = |piece: Vec<Position>| piece.iter().map(|at| at.scaled(10.0)).collect();
        let pieces: Vec<Vec<_>> = Dash::Dashed.cut(&path).into_iter().map(tenths).collect();
        assert_eq!(
            pieces,
            [
                vec![(0, 0), (40, 0), (40, 20)],
                vec![(40, 55), (40, 115)],
                vec![(40, 150), (40, 160)],
            ]
        );
    }
}
