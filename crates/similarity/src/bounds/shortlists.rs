//! The scene points that each term can have as its nearest in a region.

/// A term that is not listed has nothing within the cap. An empty list stands for too many.
#[derive(Debug, Default)]
pub(crate) struct Shortlists {
    /// How many terms pay the cap throughout.
    pub(super) unpaired: usize,
    /// Each listed term, and where its slots end.
    terms: Vec<(u32, u32)>,
    pub(super) slots: Vec<u32>,
}

impl Shortlists {
    /// Lists that hold anywhere.
    pub(crate) fn unknown(terms: usize) -> Self {
        Self { terms: (0..terms as u32).map(|term| (term, 0)).collect(), ..Self::default() }
    }

    /// Empty lists for a part of the region of these.
    pub(super) fn successor(&self) -> Self {
        Self {
            unpaired: self.unpaired,
            terms: Vec::with_capacity(self.len()),
            slots: Vec::with_capacity(self.slots.len().max(self.len())),
        }
    }

    /// How many terms are listed.
    pub(crate) fn len(&self) -> usize {
        self.terms.len()
    }

    /// Gives `term` the slots that were added since the last one.
    #[inline]
    pub(super) fn close(&mut self, term: usize) {
        self.terms.push((term as u32, self.slots.len() as u32));
    }

    /// The term in this `row`, and its slots.
    #[inline]
    pub(super) fn row(&self, row: usize) -> (usize, &[u32]) {
        let start = row.checked_sub(1).map_or(0, |before| self.terms[before].1);
        let (term, end) = self.terms[row];
        (term as usize, &self.slots[start as usize..end as usize])
    }

    pub(crate) fn terms(&self) -> impl Iterator<Item = usize> {
        self.terms.iter().map(|&(term, _)| term as usize)
    }

    /// The lists of the rows that are not `left_out`.
    pub(super) fn without(&self, left_out: &[bool]) -> Self {
        let mut rest = self.successor();
        for (term, slots) in (0..self.len()).filter(|&row| !left_out[row]).map(|row| self.row(row))
        {
            rest.slots.extend_from_slice(slots);
            rest.close(term);
        }
        rest
    }
}
