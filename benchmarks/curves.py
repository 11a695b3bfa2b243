"""The three forms on published tests: each test is predicted from a curve fitted to the rest of its mix.

    python -m benchmarks.curves SI_Table_S1_strength_maturity.csv

The file is in `Supplementary_Dataset` of github.com/RIK-GH/Concrete_Maturity_Cube (Park, Choe, Kim & Rhee, CC BY 4.0).
"""

import sys

import numpy as np
import pandas as pd

from core.errors import BadInput
from qc.curing.strength import Form, fit

FEWEST = 8


def main(path: str) -> None:
    table = pd.read_csv(path)
    groups = table.groupby(["ref", "mix_family", "WC"])
    mixes = {name: rows[["t_eq", "f_c"]].to_numpy() for name, rows in groups if len(rows) >= FEWEST}
    sources = "; ".join(sorted({name[0] for name in mixes}))
    print(f"{len(mixes)} mixes, {sum(map(len, mixes.values()))} tests, from: {sources}")
    print("| form | median R² | tests left out | median error | inside the band | fits refused |")
    print("| --- " * 6 + "|")
    for form in Form:
        r_squared, errors, inside, refused = [], [], [], 0
        for tests in mixes.values():
            for left_out in (None, *range(len(tests))):
                try:
                    found = fit(form, [pair for index, pair in enumerate(tests.tolist()) if index != left_out])
                except BadInput:
                    refused += 1
                    continue
                if left_out is None:
                    r_squared.append(found.r_squared)
                    continue
                age, strength = tests[left_out]
                low, middle, high = found.band(age)
                # A mix's first and last tests are outside the range of the rest.
                if np.isfinite(middle):
                    errors.append(abs(middle / strength - 1))
                    inside.append(low <= strength <= high)
        figures = f"{np.median(r_squared):.3f} | {len(errors)} | {np.median(errors):.1%} | {np.mean(inside):.1%}"
        print(f"| {form} | {figures} | {refused} |")


if __name__ == "__main__":
    main(*sys.argv[1:2] or sys.exit(__doc__))
