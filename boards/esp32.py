# ESP32 DevKitC
# Where the TLC5916 is wired, as GPIO numbers. Write None for an OE or SDO that is not.
CLK = 18  # IO18
SDI = 23  # IO23
LE = 25  # IO25
OE = 26  # IO26
SDO = 19  # IO19

# Any other keyword of from_pins() can follow, in upper case:
# CHIPS = 2
# REXT = 1000
