//! A feed that flips one bit at a time, each in a situation that it has not tried before.

use edp_tcon_sim::bench::Feed;
use edp_tcon_sim::source::main_link::{Channel, Encoder, Role, Transmitter};
use std::collections::{HashSet, VecDeque};

/// Symbol times that are made before they are sent. A disparity error shows within them.
const LOOKAHEAD: usize = 32;
/// Lines on either side of an SR in which an error is kept apart from all others since the SR before.
const RESET_MARGIN: usize = 64;

/// Frames at the start that are left alone.
pub const QUIET_FRAMES: usize = 6;

/// What ten bits are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Meaning {
    Control(u8),
    Data,
    Illegal,
}

/// All that the receiver's framing can tell one wrong bit from another by.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Situation {
    lane: usize,
    role: Role,
    before: Option<u8>,
    /// What the symbol becomes, and the ones in its code.
    becomes: (Meaning, u32),
    /// Where a disparity error would show: at once or later, and in what.
    shows: (bool, Role),
    /// Markers until the SR, if it is near; zero just after it.
    to_reset: Option<usize>,
    /// The attributes are sent between here and that SR.
    attributes_at_stake: bool,
    /// For a false control symbol far from an SR: the line of the frame, and the symbols since its marker.
    place: Option<(usize, usize)>,
}

/// Which situations are tried.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scope {
    /// Those that make or spoil an SR, and one kind that could be taken for it before the attributes.
    Resets,
    All,
    /// All, and each false control symbol at every place in the frame.
    Everywhere,
}

impl Situation {
    fn concerns_a_reset(&self) -> bool {
        [self.role, self.shows.1].contains(&Role::ScramblerReset)
            || Role::ScramblerReset.control().map(Meaning::Control) == Some(self.becomes.0)
            || (self.attributes_at_stake
                && self.role == Role::VbId
                && self.becomes.0 == Meaning::Illegal)
    }
}

pub struct Saboteur {
    pub transmitter: Transmitter,
    /// Markers sent. The attributes follow the first of each frame.
    pub markers: usize,
    /// The last flip, and `markers` at the time.
    pub last: Option<(Situation, usize)>,
    pub tried: HashSet<Situation>,
    scope: Scope,
    channel: Channel,
    lanes: usize,
    frame_lines: usize,
    /// For each code: its meaning, and at how many running disparities.
    codes: Vec<(Meaning, u8)>,
    coming: VecDeque<(Role, [u16; 4])>,
    before: Role,
    since_marker: usize,
    /// `markers` at the last SR.
    reset: Option<usize>,
}

fn codes() -> Vec<(Meaning, u8)> {
    let controls = (0..8).map(|y| y << 5 | 28).chain([0xF7, 0xFB, 0xFD, 0xFE]);
    let data = (0..=255).map(|byte| (byte, Meaning::Data));
    let mut codes = vec![(Meaning::Illegal, 0); 1024];
    for (byte, meaning) in data.chain(controls.map(|byte| (byte, Meaning::Control(byte)))) {
        for positive in [false, true] {
            let mut encoder = Encoder::default();
            encoder.positive = positive;
            let code = &mut codes[usize::from(encoder.encode(byte, meaning != Meaning::Data))];
            *code = (meaning, code.1 + 1);
        }
    }
    codes
}

impl Saboteur {
    pub fn new(lanes: usize, frame_lines: usize, scope: Scope) -> Self {
        Self {
            transmitter: Transmitter::default(),
            markers: 0,
            last: None,
            tried: HashSet::new(),
            scope,
            channel: Channel::new(1),
            lanes,
            frame_lines,
            codes: codes(),
            coming: VecDeque::new(),
            before: Role::Dummy,
            since_marker: 0,
            reset: None,
        }
    }

    /// The line of the frame that the last marker ended, counted from the start of vertical blanking.
    fn line(&self) -> usize {
        (self.markers + self.frame_lines - 1) % self.frame_lines
    }

    /// Markers until the next SR, or zero just after one, if the last error is far enough behind for another.
    fn opportunity(&self) -> Option<usize> {
        let (period, reset) = (self.transmitter.framer.style.reset_period, self.reset?);
        let last = self
            .last
            .map_or(QUIET_FRAMES * self.frame_lines, |(_, last)| last);
        let to_reset = (reset + period - self.markers) % period;
        let apart = to_reset > RESET_MARGIN || last + period < self.markers + to_reset;
        (apart && self.markers > last + 3 * self.frame_lines).then_some(to_reset)
    }

    fn sabotage(&mut self, role: Role, codes: &mut [u16; 4], to_reset: usize) {
        let to_reset = Some(to_reset).filter(|markers| *markers <= 2);
        for (lane, code) in codes.iter_mut().enumerate().take(self.lanes) {
            let mut coming = self.coming.iter().enumerate();
            let shows = coming.find(|(_, (_, codes))| self.codes[usize::from(codes[lane])].1 == 1);
            for wrong in (0..10).map(|bit| *code ^ 1 << bit) {
                let meaning = self.codes[usize::from(wrong)].0;
                let placed = self.scope == Scope::Everywhere
                    && to_reset.is_none()
                    && matches!(meaning, Meaning::Control(_));
                let situation = Situation {
                    lane,
                    role,
                    before: self.before.control(),
                    becomes: (meaning, wrong.count_ones()),
                    shows: shows.map_or((false, role), |(gap, (role, _))| (gap == 0, *role)),
                    to_reset,
                    attributes_at_stake: (0..to_reset.unwrap_or(0))
                        .any(|ahead| (self.line() + ahead).is_multiple_of(self.frame_lines)),
                    place: placed.then(|| (self.line(), self.since_marker)),
                };
                let wanted = self.scope != Scope::Resets || situation.concerns_a_reset();
                if wanted && self.tried.insert(situation) {
                    (*code, self.last) = (wrong, Some((situation, self.markers)));
                    return;
                }
            }
        }
    }
}

impl Feed for Saboteur {
    fn next_bits(&mut self) -> [u16; 4] {
        while self.coming.len() <= LOOKAHEAD {
            self.coming.push_back(self.transmitter.send());
        }
        let (role, mut codes) = self.coming.pop_front().unwrap();
        self.since_marker += 1;
        if matches!(role, Role::BlankingStart | Role::ScramblerReset)
            && self.before != Role::MarkerMiddle
        {
            (self.markers, self.since_marker) = (self.markers + 1, 0);
            if role == Role::ScramblerReset {
                self.reset = Some(self.markers);
            }
        }
        if let Some(to_reset) = self.opportunity() {
            self.sabotage(role, &mut codes, to_reset);
        }
        self.before = role;
        self.channel.carry(codes)
    }
}
