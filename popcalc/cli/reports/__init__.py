"""The figures, notes, working and plots of each kind of answer."""
