//! Which rows of a pane are in view.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Scroll {
    pub first: usize,
    /// Whether the user put it there. Otherwise it follows what matters in the pane.
    pub held: bool,
}

impl Scroll {
    pub fn by(self, rows: isize) -> Self {
        Self {
            first: self.first.saturating_add_signed(rows),
            held: true,
        }
    }

    /// Stays if it can, and else puts the row that matters a third of the way down.
    pub fn settle(self, matters: usize, total: usize, height: usize) -> Self {
        let margin = usize::from(height > 4);
        let comfortable = self.first + margin..(self.first + height).saturating_sub(margin);
        let first = match self.held || comfortable.contains(&matters) {
            true => self.first,
            false => matters.saturating_sub(height / 3),
        };
        Self {
            first: first.min(total.saturating_sub(height)),
            ..self
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_moves_only_when_the_row_that_matters_leaves_the_view() {
        let top = Scroll::default();
        assert_eq!(top.settle(7, 100, 9).first, 0);
        assert_eq!(top.settle(20, 100, 9).first, 17);
        assert_eq!(top.settle(99, 100, 9).first, 91);
    }

    #[test]
    fn it_stays_where_the_user_put_it() {
        assert_eq!(Scroll::default().by(40).settle(0, 100, 9).first, 40);
        assert_eq!(Scroll::default().by(400).settle(0, 100, 9).first, 91);
    }
}
