use super::Error;

/// The most entries in all lists together. `m` lists have at least `m²`.
pub const MAX_ENTRIES: usize = 1 << 24;

/// For each of `m` pattern points, the scene points in order of preference.
///
/// A list keeps its first `m` scene points and any that tie with the last of those. No efficient
/// matching reaches further, because one of `m` better scene points would be free.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Preferences {
    pub(super) lists: Vec<List>,
}

/// Scene points, best first, in *tiers* of equal rank. Each tier is sorted by index.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct List {
    pub(super) entries: Vec<usize>,
    /// Where each tier begins, and then where the last one ends.
    pub(super) bounds: Vec<usize>,
}

impl List {
    pub(super) fn tiers(&self) -> impl ExactSizeIterator<Item = &[usize]> {
        self.bounds.windows(2).map(|bounds| &self.entries[bounds[0]..bounds[1]])
    }

    pub(super) fn tier(&self, rank: usize) -> Option<&[usize]> {
        Some(&self.entries[self.bounds[rank]..*self.bounds.get(rank + 1)?])
    }
}

impl Preferences {
    /// Takes lists without ties: scene points by index, best first.
    ///
    /// # Errors
    /// [`Error::ListTooShort`], [`Error::Repeated`] or [`Error::TooManyEntries`].
    pub fn new(lists: &[impl AsRef<[usize]>]) -> Result<Self, Error> {
        let count = lists.len();
        check_count(count)?;
        let strict = |(list, entries): (usize, &[usize])| {
            if entries.len() < count {
                return Err(Error::ListTooShort { list, found: entries.len(), lists: count });
            }
            sorted_distinct(entries)?;
            Ok(List { entries: entries[..count].to_vec(), bounds: (0..=count).collect() })
        };
        let lists = lists.iter().map(AsRef::as_ref).enumerate().map(strict);
        Ok(Self { lists: lists.collect::<Result<_, _>>()? })
    }

    /// The paper's `m` lists whose efficient matchings have `C(m, ⌊m/2⌋)` images, which is of the
    /// order of `2ᵐ/√m`. They rank `m + ⌊m/2⌋` scene points.
    ///
    /// All lists begin with the same `⌊m/2⌋` scene points and go on with one of their own. Any
    /// `⌊m/2⌋` pattern points can take the shared ones, and the others then take their own.
    ///
    /// ```
    /// use shiftmatch_assignment::preference::Preferences;
    ///
    /// assert_eq!(Preferences::with_many_images(6)?.efficient_images(10_000)?.len(), 20);
    /// # Ok::<(), shiftmatch_assignment::preference::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::TooManyEntries`].
    pub fn with_many_images(count: usize) -> Result<Self, Error> {
        check_count(count)?;
        let shared = count / 2;
        let list = |own: usize| -> Vec<_> {
            (0..shared).chain((own..).map(|next| shared + next % count)).take(count).collect()
        };
        Self::new(&(0..count).map(list).collect::<Vec<_>>())
    }

    /// The number of lists, one for each pattern point.
    pub fn len(&self) -> usize {
        self.lists.len()
    }

    /// Whether there are no lists.
    pub fn is_empty(&self) -> bool {
        self.lists.is_empty()
    }

    /// The list of one pattern point, best first and tied points by index, or `None` past the end.
    pub fn list(&self, pattern_point: usize) -> Option<&[usize]> {
        Some(&self.lists.get(pattern_point)?.entries)
    }

    /// The place of a scene point in a list, from 0, or `None` if it is not there. Tied points
    /// share a rank, and the ranks have no gaps.
    pub fn rank(&self, pattern_point: usize, scene_point: usize) -> Option<usize> {
        self.lists.get(pattern_point)?.tiers().position(|tier| tier.contains(&scene_point))
    }

    /// Whether some list has two scene points of one rank.
    pub fn has_ties(&self) -> bool {
        self.lists.iter().any(|list| list.tiers().len() < list.entries.len())
    }
}

pub(super) fn check_count(lists: usize) -> Result<(), Error> {
    if lists.saturating_mul(lists) > MAX_ENTRIES { Err(Error::TooManyEntries) } else { Ok(()) }
}

pub(super) fn sorted_distinct(scene_points: &[usize]) -> Result<Vec<usize>, Error> {
    let mut sorted = scene_points.to_vec();
    sorted.sort_unstable();
    match sorted.windows(2).find(|pair| pair[0] == pair[1]) {
        Some(pair) => Err(Error::Repeated(pair[0])),
        None => Ok(sorted),
    }
}
