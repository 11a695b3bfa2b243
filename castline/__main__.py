import sys

from castline.cli import main

sys.exit(main())
