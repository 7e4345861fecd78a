"""What this board's wiring file says, for a program that needs to know (docs/wiring.md).

from tlc5916.wiring import load

print(load().get("rext"))
"""

from .core.wiring_file import load as load
