"""The insides of the displays: their channels, fonts, layout and scrolling."""
