"""One module a command. Its `run` takes groups of options, and its docstring is the help."""
