"""Text and files in, numbers out: bytes → grid → table → census, life table or matrix."""
