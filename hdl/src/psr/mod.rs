//! Panel self refresh (PSR1): the glass is refreshed from the frame store while the main link rests.

mod check;
mod replay;
mod self_refresh;
mod states;

pub(crate) use replay::Replay;
pub(crate) use self_refresh::SelfRefresh;
