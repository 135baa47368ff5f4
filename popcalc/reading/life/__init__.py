"""From a table, or typed lists, to life tables."""
