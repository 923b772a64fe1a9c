//! The search for block prediction.

use super::distance::Distance;
use super::{Components, MIDPOINT};
use crate::dsc::step::Step;
use crate::kit::prelude::*;

/// Finds the distance at which the line above best repeats itself, and whether a group should copy from it. Pixel clock.
///
/// Candidate 0 is distance 1, which stands for no block prediction; candidate `n` from 1 to 8 is distance `n + 2`.
#[gateware]
pub struct BlockSearch {
    /// The pixel clock.
    pub clock: Signal<In, Clock>,
    /// Steps 0 to 15.
    pub steps: [Signal<In, Step>; 16],
    /// Level: the PPS allows block prediction.
    pub enabled: Signal<In, Bit>,
    /// At step 2: the pixel above.
    pub above: Signal<In, Bits<32>>,
    /// At step 12: the candidate that the group uses.
    pub choice: Signal<Out, Bits<4>>,
    #[value(MIDPOINT)]
    midpoint: Constant<Bits<32>>,
    /// For each component, the largest difference that is not an edge.
    gentle: Vec<Constant<Bits<12>>>,
    /// The ten pixels to the left of `above`.
    earlier: [DFF<Bits<32>>; 10],
    distances: [Distance; 9],
    /// A group's costs. They move down by three in each clock, to be ranked three at a time.
    costs: [DFF<Bits<10>>; 9],
    ranking: Ranking,
    /// Whether the pixels at steps 3 to 11 are at an edge.
    edges: DFF<Bits<9>>,
    /// Groups in a row that a distance other than 1 has won, stopping at 2.
    streak: DFF<Bits<2>>,
    chosen: DFF<Bits<4>>,
    samples: [Components; 2],
    searching: Signal<Local, Bit>,
    neighbours: [Signal<Local, Bits<11>>; 2],
    jump: Signal<Local, Bits<12>>,
    at_edge: Signal<Local, Bit>,
}

impl BlockSearch {
    /// With its thresholds: 32 levels of 8-bit colour.
    pub fn new() -> Self {
        Self {
            gentle: [256, 128, 128].map(constant).into(),
            ..Self::blank()
        }
    }
}

impl Logic for BlockSearch {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, edges, streak, chosen);
        clock!(self, clock, ranking);
        self.searching.next = self.enabled.val() && self.steps[2].val().valid;
        for n in 0..10 {
            clock!(self, clock, earlier[n]);
            self.earlier[n].d.next = self.midpoint.val();
        }
        if self.searching.val() {
            self.earlier[0].d.next = self.above.val();
            for n in 1..10 {
                self.earlier[n].d.next = self.earlier[n - 1].q.val();
            }
        }
        self.distances[0].then.next = self.earlier[0].q.val();
        for n in 1..9 {
            self.distances[n].then.next = self.earlier[n + 1].q.val();
        }
        for n in 0..9 {
            clock!(self, clock, distances[n], costs[n]);
            self.distances[n].searching.next = self.searching.val();
            self.distances[n].now.next = self.above.val();
            self.distances[n].clear.next = self.steps[2].val().first || !self.steps[2].val().valid;
            self.costs[n].d.next = self.distances[n].cost.val();
        }
        if !self.steps[3].val().third {
            for n in 0..6 {
                self.costs[n].d.next = self.costs[n + 3].q.val();
            }
        }
        for n in 0..3 {
            self.ranking.costs[n].next = self.costs[n].q.val();
        }
        self.ranking.step_8.next = self.steps[8].val();

        self.samples[0].colour.next = self.above.val();
        self.samples[1].colour.next = self.earlier[0].q.val();
        self.at_edge.next = false;
        for c in 0..3 {
            self.neighbours[0].next = self.samples[0].each[c].val();
            self.neighbours[1].next = self.samples[1].each[c].val();
            self.jump.next = bit_cast::<12, 11>(self.neighbours[0].val())
                - bit_cast::<12, 11>(self.neighbours[1].val());
            if self.jump.val().get_bit(11) {
                self.jump.next = !self.jump.val();
                self.at_edge.next = self.at_edge.val() || self.jump.val() >= self.gentle[c].val();
            } else {
                self.at_edge.next = self.at_edge.val() || self.jump.val() > self.gentle[c].val();
            }
        }
        self.edges.d.next = (self.edges.q.val() << 1) | bit_cast::<9, 1>(self.at_edge.val().into());

        if self.steps[11].val().first {
            self.chosen.d.next = 0.into();
            if !self.enabled.val()
                || self.steps[11].val().top
                || self.steps[11].val().early
                || self.ranking.winner.val() == 0
            {
                self.streak.d.next = 0.into();
            } else if self.streak.q.val() != 2 {
                self.streak.d.next = self.streak.q.val() + 1;
            } else if self.edges.q.val().get_bits::<3>(6).any() && self.steps[11].val().pixels == 3
            {
                self.chosen.d.next = self.ranking.winner.val();
            }
        }
        self.choice.next = self.chosen.q.val();
    }
}

/// Scores three candidates a clock over the last three groups, and keeps the best.
#[gateware]
struct Ranking {
    clock: Signal<In, Clock>,
    /// At step 6: the group's costs for candidates 0 to 2, then 3 to 5, then 6 to 8.
    costs: [Signal<In, Bits<10>>; 3],
    step_8: Signal<In, Step>,
    /// At the group's first step 11. The lowest candidate wins a tie.
    winner: Signal<Out, Bits<4>>,
    /// Each of these holds three clocks, so its top is the same candidate's a group ago: the cost of one group, and of two.
    singles: [DFF<Bits<27>>; 3],
    pairs: [DFF<Bits<30>>; 3],
    scores: [DFF<Bits<8>>; 3],
    round_score: DFF<Bits<8>>,
    round_winner: DFF<Bits<2>>,
    best_score: DFF<Bits<8>>,
    best: DFF<Bits<4>>,
    capped: Signal<Local, Bits<9>>,
    pair: Signal<Local, Bits<10>>,
    older: Signal<Local, Bits<10>>,
    triple: Signal<Local, Bits<11>>,
    lowest: Signal<Local, Bits<8>>,
    round_start: Signal<Local, Bits<4>>,
}

impl Logic for Ranking {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, round_score, round_winner, best_score, best);
        for n in 0..3 {
            clock!(self, clock, singles[n], pairs[n], scores[n]);
            self.capped.next = self.costs[n].val().get_bits::<9>(0);
            if self.costs[n].val().get_bit(9) {
                self.capped.next = 511.into();
            }
            self.older.next = self.singles[n].q.val().get_bits::<10>(17) >> 1;
            self.pair.next = self.older.val() + bit_cast::<10, 9>(self.capped.val());
            self.older.next = self.pairs[n].q.val().get_bits::<10>(20);
            self.triple.next =
                bit_cast::<11, 10>(self.older.val()) + bit_cast::<11, 9>(self.capped.val());
            self.singles[n].d.next =
                (self.singles[n].q.val() << 9) | bit_cast::<27, 9>(self.capped.val());
            self.pairs[n].d.next =
                (self.pairs[n].q.val() << 10) | bit_cast::<30, 10>(self.pair.val());
            self.scores[n].d.next = self.triple.val().get_bits::<8>(3);
        }

        self.lowest.next = self.scores[0].q.val();
        self.round_winner.d.next = 0.into();
        for n in 1..3 {
            if self.scores[n].q.val() < self.lowest.val() {
                self.lowest.next = self.scores[n].q.val();
                self.round_winner.d.next = n.to_bits();
            }
        }
        self.round_score.d.next = self.lowest.val();

        self.round_start.next = 0.into();
        if self.step_8.val().second {
            self.round_start.next = 3.into();
        } else if self.step_8.val().third {
            self.round_start.next = 6.into();
        }
        if self.step_8.val().first || self.round_score.q.val() < self.best_score.q.val() {
            self.best_score.d.next = self.round_score.q.val();
            self.best.d.next = self.round_start.val() + bit_cast::<4, 2>(self.round_winner.q.val());
        }
        self.winner.next = self.best.q.val();
    }
}
