"""The datasheets' application arithmetic. Needs neither matplotlib nor rich.

    from tlc5916_tools.design import Circuit, calculate

    design = calculate(Circuit(current=20, supply=12, vf=3.5, leds=3))
    print(design.setting.rext, design.heat.junction, design.ok)

Units are milliamps, volts, ohms, watts and degrees Celsius. Duty and tolerances are fractions.
"""

from .circuit import Circuit, Group
from .result import Design, calculate

__all__ = ["Circuit", "Design", "Group", "calculate"]
