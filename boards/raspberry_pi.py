# Raspberry Pi, 40-pin header
# Where the TLC5916 is wired, as GPIO numbers. Write None for an OE or SDO that is not.
CLK = 23  # pin 16
SDI = 22  # pin 15
LE = 25  # pin 22
OE = 5  # pin 29
SDO = 24  # pin 18

# Any other keyword of from_pins() can follow, in upper case:
# CHIPS = 2
# REXT = 1000
