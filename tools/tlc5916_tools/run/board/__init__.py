"""The simulated board: its modules, its inputs, and the chains that are wired to it."""
