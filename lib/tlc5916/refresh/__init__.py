"""Binary code modulation on OE: what Grayscale and Matrix are made of.

A refresh takes the rows in turn, and for each row the bit planes. It shifts and latches a plane
with OE high, then holds OE low for a time in proportion to the plane's weight. CLK never runs
while OE is low, so no pulse can be taken for a mode switch.
"""
