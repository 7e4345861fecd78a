# ESP32-S3 DevKitC
# Where the TLC5916 is wired, as GPIO numbers. Write None for an OE or SDO that is not.
CLK = 12  # IO12
SDI = 11  # IO11
LE = 10  # IO10
OE = 14  # IO14
SDO = 13  # IO13

# Any other keyword of from_pins() can follow, in upper case:
# CHIPS = 2
# REXT = 1000
