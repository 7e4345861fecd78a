"""`tlc5916 run`: a board program, the simulator beneath it, and a drawing of its LEDs."""
