"""`tlc5916 deploy`: puts the library, a wiring file and a program on a board."""
