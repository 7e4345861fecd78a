import sys

from tlc5916_tools.cli import main

sys.exit(main())
