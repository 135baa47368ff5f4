"""What a command has to say, in a form that every output shares."""
