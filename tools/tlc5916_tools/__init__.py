"""What runs on a computer only: the simulator, the command line and the calculator."""
