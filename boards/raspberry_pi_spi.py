# Raspberry Pi, 40-pin header, on SPI0
# Where the TLC5916 is wired, as GPIO numbers. Write None for an OE or SDO that is not.
# Enable SPI with raspi-config. CLK reaches the chips' CLK through 1 kOhm, and CLOCK directly.
CLK = 11  # SCLK, pin 23
SDI = 10  # MOSI, pin 19
LE = 25  # pin 22
OE = 5  # pin 29
SDO = 24  # pin 18
CLOCK = 23  # pin 16
TRANSPORT = "spi"  # never plain pins, which would take these two from SPI0 until a reboot

# Any other keyword of from_pins() can follow, in upper case:
# CHIPS = 2
# REXT = 1000
