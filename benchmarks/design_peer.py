"""The peer's side of `benchmarks.design`, run in its own environment. Each line read asks for one round of timing."""

import json
import sys
import time
from importlib.metadata import version
from statistics import median

from concreteproperties import stress_strain_profile as profiles
from concreteproperties.material import Concrete, SteelStrand
from concreteproperties.pre import add_bar
from concreteproperties.prestressed_section import PrestressedSection
from sectionproperties.pre.geometry import Geometry
from shapely import Polygon

problem = json.loads(sys.argv[1])
concrete = Concrete(
    name="Concrete",
    density=1,
    stress_strain_profile=profiles.ConcreteLinear(elastic_modulus=problem["modulus"]),
    ultimate_stress_strain_profile=profiles.RectangularStressBlock(5.8, alpha=0.85, gamma=0.76, ultimate_strain=0.003),
    flexural_tensile_strength=0.57,
    colour="grey",
)
strand = SteelStrand(
    name="Strand",
    density=1,
    stress_strain_profile=profiles.StrandHardening(
        yield_strength=243, elastic_modulus=28_500, fracture_strain=0.035, breaking_strength=270
    ),
    colour="black",
    prestress_stress=problem["stress"],
)
geometry = Geometry(Polygon(problem["outline"]), material=concrete)
for x, y, area in problem["bars"]:
    geometry = add_bar(geometry, area=area, material=strand, x=x, y=y)
# Building the section is not timed, as reading the mark is not.
section = PrestressedSection(geometry)

for _ in sys.stdin:
    taken = []
    for _ in range(20):
        start = time.process_time()
        result = section.calculate_uncracked_stress(m=problem["moment"])
        taken.append(1000 * (time.process_time() - start))
    top, bottom = (float(pick(pick(part) for part in result.concrete_stresses)) for pick in (min, max))
    answer = {"ms": median(taken), "top": top, "bottom": bottom, "version": version("concreteproperties")}
    print(json.dumps(answer), flush=True)
