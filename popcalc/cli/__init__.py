"""The command line: options in, a Report out."""
