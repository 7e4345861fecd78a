# Adafruit Feather RP2040
# Where the TLC5916 is wired, as GPIO numbers. Write None for an OE or SDO that is not.
CLK = 18  # SCK
SDI = 19  # MO
LE = 24  # D24
OE = 25  # D25
SDO = 20  # MI

# Any other keyword of from_pins() can follow, in upper case:
# CHIPS = 2
# REXT = 1000
