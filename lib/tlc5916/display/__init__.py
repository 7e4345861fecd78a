"""The insides of `segments` and `bargraph`. Each module loads when it is first needed."""
