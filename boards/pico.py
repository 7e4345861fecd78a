# Raspberry Pi Pico
# Where the TLC5916 is wired, as GPIO numbers. Write None for an OE or SDO that is not.
CLK = 18  # GP18, pin 24
SDI = 19  # GP19, pin 25
LE = 17  # GP17, pin 22
OE = 20  # GP20, pin 26
SDO = 16  # GP16, pin 21

# Any other keyword of from_pins() can follow, in upper case:
# CHIPS = 2
# REXT = 1000
