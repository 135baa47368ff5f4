"""Lets `python -m popcalc` run the command line."""

from popcalc.cli.app import main

main()
