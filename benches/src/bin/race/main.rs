//! Races shiftmatch against its peers on the same inputs, for `cargo xtask bench --peers`.
//!
//! The arguments are a Python with SciPy, the peers' script, a seed and a filter. Each entrant
//! prints one line of JSON for each workload.

mod alignment;
mod assignment;
mod diagram;
mod index;
mod similarity;
mod track;

use track::Track;

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Each makes one table, which is named by the contest that it gives to [`Track::heat`].
const CONTESTS: [fn(&Track) -> Result; 8] = [
    alignment::race,
    alignment::frames,
    alignment::shapes,
    alignment::two_way,
    similarity::race,
    diagram::race,
    assignment::race,
    index::race,
];

fn main() -> Result {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [python, script, seed, filter] = <[String; 4]>::try_from(arguments)
        .map_err(|_| "run this through `cargo xtask bench --peers`")?;
    let track = Track { python, script, seed: seed.parse()?, filter };
    CONTESTS.iter().try_for_each(|contest| contest(&track))
}
