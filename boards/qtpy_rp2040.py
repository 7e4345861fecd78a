# Adafruit QT Py RP2040
# Where the TLC5916 is wired, as GPIO numbers. Write None for an OE or SDO that is not.
CLK = 6  # SCK
SDI = 3  # MO
LE = 4  # MI
OE = 5  # RX
SDO = 20  # TX

# Any other keyword of from_pins() can follow, in upper case:
# CHIPS = 2
# REXT = 1000
