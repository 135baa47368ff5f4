"""From a table to series of counts."""
