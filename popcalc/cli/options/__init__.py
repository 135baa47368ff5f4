"""Groups of options that commands share, and the means of declaring them."""
