/// Some rows of a dataset, without a list when they are consecutive.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Rows<'a> {
    Span { start: usize, end: usize },
    Listed(&'a [u32]),
}

impl Rows<'_> {
    pub(crate) fn all(count: usize) -> Self {
        Self::Span { start: 0, end: count }
    }

    #[inline(always)]
    pub(crate) fn len(self) -> usize {
        match self {
            Self::Span { start, end } => end - start,
            Self::Listed(rows) => rows.len(),
        }
    }

    #[inline(always)]
    pub(crate) fn get(self, position: usize) -> u32 {
        match self {
            Self::Span { start, .. } => (start + position) as u32,
            Self::Listed(rows) => rows[position],
        }
    }

    pub(crate) fn iter(self) -> impl Iterator<Item = u32> {
        (0..self.len()).map(move |position| self.get(position))
    }

    /// The `index`th run of `size` rows. The last one may be shorter.
    #[inline(always)]
    pub(crate) fn chunk(self, index: usize, size: usize) -> Self {
        let (from, to) = (index * size, self.len().min((index + 1) * size));
        match self {
            Self::Span { start, .. } => Self::Span { start: start + from, end: start + to },
            Self::Listed(rows) => Self::Listed(&rows[from..to]),
        }
    }
}
