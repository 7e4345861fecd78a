# ESP32-C3 DevKitM
# Where the TLC5916 is wired, as GPIO numbers. Write None for an OE or SDO that is not.
CLK = 6  # IO6
SDI = 7  # IO7
LE = 10  # IO10
OE = 5  # IO5
SDO = 4  # IO4

# Any other keyword of from_pins() can follow, in upper case:
# CHIPS = 2
# REXT = 1000
