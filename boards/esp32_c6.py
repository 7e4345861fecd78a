# ESP32-C6 DevKitC
# Where the TLC5916 is wired, as GPIO numbers. Write None for an OE or SDO that is not.
CLK = 6  # IO6
SDI = 7  # IO7
LE = 18  # IO18
OE = 19  # IO19
SDO = 2  # IO2

# Any other keyword of from_pins() can follow, in upper case:
# CHIPS = 2
# REXT = 1000
