"""How fast the plant in CASTLINE_HOME is verified, without the time to start: `python -m benchmarks.verify`."""

import sys
import time

from castline.commands import site

if __name__ == "__main__":
    site.open_plant()
    from core.ledger.verify import verify

    start = time.process_time()
    audit = verify()
    taken = time.process_time() - start
    print(f"{audit.entries:,} entries in {taken:.2f} s of CPU, {audit.entries / taken:,.0f} a second")
    sys.exit(audit.problems[0] if audit.problems else 0)
