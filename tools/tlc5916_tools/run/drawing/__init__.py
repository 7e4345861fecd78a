"""What the LEDs did, as a live picture, as lines of text or as a waveform."""
