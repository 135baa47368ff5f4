"""The mathematics: numbers in, frozen results out. Nothing here knows of flags or files."""
