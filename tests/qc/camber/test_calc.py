import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import multivariate_normal

from benchmarks import camber as simulation
from castline.demo.designs import BULB_TEE
from core.units import System
from design import engine, specs
from qc.camber import calc, learning
from qc.camber.calc import Curve, Read, Stay

SPEC, MARK = specs.load("pci-bdm"), engine.parse_mark(BULB_TEE)
CURVE = Curve(MARK, SPEC)
quick = settings(derandomize=True, max_examples=30, deadline=None)


@quick
@given(st.floats(0, 20_000), st.floats(0, 200))
def test_on_dunnage_that_never_moves_it_is_the_designs_storage_camber(hours, dunnage):
    expected = engine.predicted_camber(MARK, SPEC, hours, dunnage=dunnage)
    assert CURVE.parts(hours, dunnage, [Stay(0, dunnage)]).total == pytest.approx(expected)


def test_moving_the_dunnage_by_hand():
    # BT-72 at 150 pcf, E = 4,617 ksi. Midspan lies w·(5L⁴ − 24aL³ + 32a³L)/(384·E·I) below the ends.
    w, stiffness, span, a = 767 * 0.150 / 1728, 4617 * 545_894, 1452, 60
    lift = w * (24 * a * span**3 - 32 * a**3 * span) / (384 * stiffness)
    assert CURVE.parts(240, a).total - CURVE.parts(240, 0).total == pytest.approx(lift, rel=0.005)
    # Moved at 10 days and read at 70: ψ = 1.9·ks·khc·kf·ktd·ti^−0.118, at 70% humidity.
    ks = 1.45 - 0.13 * MARK.section.volume_to_surface
    creep = 1.9 * ks * 1.0 * (5 / 6.8) * 60 / (12 * 76.8 / 25.8 + 60) * 11**-0.118
    moved = CURVE.parts(1680, 0, [Stay(0, 0), Stay(240, a)]).total
    assert moved - CURVE.parts(1680, 0).total == pytest.approx(lift * creep, rel=0.005)


@quick
@given(st.floats(1, 2000), st.floats(1, 1000), st.floats(6, 200))
def test_an_earlier_move_inward_adds_more(first, later, dunnage):
    early, late = (CURVE.parts(4000, 0, [Stay(0, 0), Stay(at, dunnage)]).total for at in (first, first + later))
    assert early > late > CURVE.parts(4000, 0).total


def test_concrete_released_later_creeps_less():
    assert Curve(MARK, SPEC, 72).parts(2000, 0).growth < CURVE.parts(2000, 0).growth


def test_stresses_limit_how_far_in_the_dunnage_goes():
    assert [CURVE.bears(dunnage, 240, 6.5) for dunnage in (0, 36, 290)] == [True, True, False]
    assert not CURVE.bears(0, 240, 4)


def test_where_a_piece_lay_between_readings():
    readings = [Read(3, 0), Read(500, 24), Read(600, 24), Read(900, 60, just_moved=True)]
    assert calc.stays_of(readings) == [(0, 0), (3, 24), (900, 60)]


@quick
@given(st.floats(-5, 10), st.floats(0, 1200), st.floats(-20, 20))
def test_three_levels_give_the_camber_on_any_slope(camber, datum, slope):
    heights = (datum - slope, datum + camber, datum + slope)
    assert calc.from_levels(*heights, rod=False) == pytest.approx(camber, abs=1e-9)
    assert calc.from_levels(*(1500 - one for one in heights), rod=True) == pytest.approx(camber, abs=1e-9)


@pytest.mark.parametrize(
    ("value", "expected", "system", "said"),
    [
        (0.19, 2.3, "US", "feet typed as inches"),
        (0.08, 1.0, "US", "feet typed as inches"),
        (2.3 / 25.4, 2.3, "SI", "Is it inches"),
        (-2.25, 2.3, "US", "upside down"),
        (6, 2.3, "US", "far from"),
        (1.25, 2.3, "US", ""),
        (0, 0.4, "US", ""),
    ],
)
def test_an_unlikely_camber_is_questioned(value, expected, system, said):
    words = calc.doubt(value, expected, System(system))
    assert said in words and bool(words) == bool(said)


@pytest.fixture(scope="module")
def plant():
    readings = simulation.simulate(simulation.TRUTHS[0], 12, seed=3)[0]
    return readings, learning.fit(readings)


def covariance(readings, scatter):
    """Of all the readings at once: the plain way to state the model."""
    x = readings.parts
    same_cast, same_piece = (ids[:, None] == ids for ids in (readings.cast, readings.piece))
    levels = x @ learning.PRIOR.covariance @ x.T + same_cast * (x @ scatter.of_casts @ x.T)
    return levels + same_piece * (x @ scatter.of_pieces @ x.T) + scatter.noise**2 * np.eye(len(x))


def conditioned(readings, scatter, known, index):
    matrix, off = covariance(readings, scatter), readings.camber - readings.parts[:, 0]
    weights = np.linalg.solve(matrix[np.ix_(known, known)], matrix[known, index])
    variance = matrix[index, index] - weights @ matrix[known, index]
    return pytest.approx((readings.parts[index, 0] + weights @ off[known], 1.6449 * variance**0.5))


def test_it_agrees_with_conditioning_one_big_gaussian(plant):
    readings, model = plant
    scatter, left, last = model.scatter, learning.left_out(model, readings), len(readings.camber) - 1
    others = readings.cast != readings.cast[last]
    assert (left.camber[last], left.band[last]) == conditioned(readings, scatter, others, last)
    with_first = others | (np.arange(last + 1) == last - 2)
    assert (left.updated[last], left.updated_band[last]) == conditioned(readings, scatter, with_first, last)

    mix = learning.PRIOR.told(model.by_cast.total().without(model.by_cast.at(-1)))
    known = np.arange(last + 1) != last
    *neighbours, own = (readings.where(known & (readings.piece == piece)) for piece in (9, 10, 11))
    belief = learning.for_piece(mix, scatter, (own.parts, own.camber), [(one.parts, one.camber) for one in neighbours])
    assert belief.predict(readings.parts[last], scatter.noise) == conditioned(readings, scatter, known, last)


def test_its_likelihood_is_that_gaussians(plant):
    readings, model = plant

    def both(scatter):
        plain = multivariate_normal(readings.parts[:, 0], covariance(readings, scatter)).logpdf(readings.camber)
        return plain - learning._Grouped(readings).by_cast(scatter)[1]

    assert both(model.scatter) == pytest.approx(both(learning.Scatter(0.1, 0.02, 0.05, 0.2, 0.3)))


def test_known_factors_are_found_from_many_pieces_and_drawn_toward_one_by_few():
    parts = np.array([CURVE.parts(24 * days, 0) for days in (0, 7, 28, 120)] * 90)
    camber = (parts[:, 0] - parts[:, 1] + 0.7 * parts[:, 1]) / 1.25 + np.random.default_rng(1).normal(0, 0.05, 360)
    readings = learning.Readings(np.arange(360) // 12, np.arange(360) // 4, parts, camber)
    belief = learning.fit(readings).belief
    assert (belief.stiffness, belief.creep) == pytest.approx((1.25, 0.7), abs=0.04)
    assert 1 < learning.fit(readings.where(np.arange(360) == 0)).belief.stiffness < parts[0, 0] / camber[0] - 0.02
