#!/usr/bin/python3
"""Prints lib/time/members.c: the members of the paired Runge-Kutta family. Needs NumPy.

A member's stability polynomial has third order, and is stable on the largest multiple of one convex
region. That holds the spectra of dG of degrees 1 to 4, each times the limit of ssp3; for a
viscous cell they are shrunk, and drawn out along the negative axis. The flux of a slow flow
leaves some waves undamped, so it has a larger region and a family of its own.
"""
from collections.abc import Callable

import numpy as np
from numpy.polynomial import Polynomial, legendre

STAGES = 16
TIMES = [*np.linspace(0, 1, STAGES - 1), 0.5]
COURANT_LIMITS = {1: 0.409, 2: 0.209, 3: 0.130, 4: 0.089}
REAL_AXIS_LIMIT = 2.5

# Above a half the stages grow erratic, and members that lie side by side become unstable.
VISCOUS_SHARES = 0, 0.25, 0.5
TAYLOR = Polynomial([1, 1, 1 / 2, 1 / 6])

# On that region a member damps by this much, or by less in proportion to |z|^4 near the origin.
# Without such a margin the rough modes would live for ever.
DAMPING = 0.04


def fourier_symbols(degree: int, angle: float) -> tuple[np.ndarray, np.ndarray]:
    """Of -d/dx with the central flux, and of the upwind penalty, on cells of unit width."""
    modes = np.eye(degree + 1)
    nodes, weights = legendre.leggauss(degree + 1)
    volume = legendre.legval(nodes, legendre.legder(modes)) * weights @ legendre.legvander(nodes, degree)
    inner, outer = legendre.legval(1, modes), np.exp(1j * angle) * legendre.legval(-1, modes)
    test = (inner - outer).conj() / 2
    inverse_mass = np.diag(2 * np.arange(degree + 1) + 1)
    return (inverse_mass @ (volume - np.outer(test, inner + outer)),
            inverse_mass @ -np.outer(test, inner - outer))


def spectra(degree: int, is_slow: bool) -> np.ndarray:
    """Of a wave that is slower than its penalty, as under Rusanov's flux; and in a slow flow, of
    sound whose velocity has only a share of its penalty."""
    found = []
    for angle in np.linspace(0, np.pi, 120):
        wave, penalty = fourier_symbols(degree, angle)
        for share in np.linspace(0, 1, 5):
            found.append(np.linalg.eigvals(share * wave + penalty))
            if is_slow:
                found.append(np.linalg.eigvals(np.block([[penalty, wave], [wave, share * penalty]])))
    return np.concatenate(found)


def outline(points: np.ndarray, count: int) -> np.ndarray:
    """So many points along the upper half of the convex hull, from the origin on."""
    corners = [0j]
    upper = np.minimum(points.real, 0) + 1j * abs(points.imag)
    for point in sorted(upper, key=lambda z: (-z.real, z.imag)):
        while len(corners) > 1 and ((corners[-1] - corners[-2]).conjugate() * (point - corners[-1])).imag <= 0:
            corners.pop()
        corners.append(point)
    path = np.array([*corners, corners[-1].real])
    length = np.r_[0, np.cumsum(abs(np.diff(path)))]
    return np.interp(np.linspace(0, length[-1], count + 1)[1:], length, path)


def best_polynomial(evaluations: int, z: np.ndarray) -> tuple[Polynomial, float]:
    """The R that has the largest t in |R(z)|^2 <= 1 - t min(2 |z|/max |z|, 1)^4, with that t. The problem is
    convex, and Newton's method follows the path of its logarithmic barrier."""
    scaled = Polynomial([0, 2 / abs(z).max()])
    terms = [scaled**4 * (1 + scaled)**k for k in range(evaluations - 3)]
    fixed, weight = TAYLOR(z), np.minimum(abs(scaled(z)), 1)**4
    free = np.array([scaled(z)**4 * (1 + scaled(z))**k for k in range(len(terms))]).T

    def slack(x: np.ndarray) -> np.ndarray:
        return 1 - abs(fixed + free @ x[:-1])**2 - x[-1] * weight

    x = np.r_[np.linalg.lstsq(np.r_[free.real, free.imag], -np.r_[fixed.real, fixed.imag], rcond=None)[0], 0]
    x[-1] = 2 * min((slack(x) / weight).min(), -1)
    for pull in np.geomspace(-len(z) / x[-1], 1e7, 20):
        for _ in range(100):
            room = slack(x)
            slope = np.c_[2 * ((fixed + free @ x[:-1]).conj()[:, None] * free).real, weight] / room[:, None]
            hessian = slope.T @ slope
            hessian[:-1, :-1] += 2 * (free.conj().T @ (free / room[:, None])).real
            gradient = slope.sum(0) - pull * np.eye(len(x))[-1]
            step = -np.linalg.solve(hessian, gradient)
            while (slack(x + step) < room / 2).any():
                step /= 2
            x = x + step
            if abs(gradient @ step) < 1e-6:
                break
    return TAYLOR + sum(factor * term for factor, term in zip(x, terms)), x[-1]


def bisect(holds: Callable[[float], bool], low: float, high: float, halvings: int) -> float:
    """Where a condition that is true at `low` stops being so."""
    for _ in range(halvings):
        middle = (low + high) / 2
        low, high = (middle, high) if holds(middle) else (low, middle)
    return low


def last_stages(polynomial: Polynomial) -> tuple[float, Polynomial]:
    """The last a, and the G for which the stage before is 1 + z + z^2 G. The result is then
    1 + z + z^2/2 + 2/3 a z^3 + (z^3/6 + 2/3 a z^4) G. That is solved for G from the highest power
    down, which keeps the digits, and with the a that leaves no remainder."""
    def quotient(a: float) -> list[float]:
        g = [0.0]
        for coefficient in polynomial.coef[:3:-1]:
            g.insert(0, (coefficient - g[0] / 6) / (2 / 3 * a))
        return g[:-1]

    last = bisect(lambda a: 4 * a + quotient(a)[0] < 1, 0.15, 0.25, 60)
    return last, Polynomial(quotient(last))


def early_stages(g: Polynomial, radii: np.ndarray) -> list[tuple[float, float]]:
    """The (b_i, a_i) that evaluate G by Horner's rule, in Newton's basis with a factor 1 + z/radius
    for each stage but the first."""
    stages, product = [], 1.0
    for k, radius in enumerate(radii):
        g, remainder = divmod(g, Polynomial([1, 1 / radius]))
        a = remainder.coef[0] / (TIMES[-3 - k] * product)
        stages.insert(0, (a * radius, a))
        product *= a * radius
    return [(0, g.coef[0] / (TIMES[-3 - len(radii)] * product)), *stages]


def magnification(stages: list[tuple[float, float]], z: np.ndarray) -> float:
    """The sum over the early stages of their size, times the factor by which a flaw in them grows
    on its way to the last of them."""
    departure, total = 0 * z, 0 * z.real
    for (b, a), time, later in zip(stages, TIMES[-2 - len(stages):], TIMES[-1 - len(stages):]):
        departure = (b + a * z) * departure + a * time * z**2
        total = abs(b + a * z) * total + abs(1 + later * z + departure)
    return total.max()


def gentlest_stages(g: Polynomial, z: np.ndarray) -> list[tuple[float, float]]:
    """Those with the least magnification: from the best of equal radii, by a compass search."""
    def cost(radii: np.ndarray) -> float:
        return magnification(early_stages(g, radii), z)

    radii = min((np.full(g.degree(), share * abs(z).max()) for share in np.linspace(0.2, 1, 41)), key=cost)
    for step in 0.1, 0.03, 0.01:
        moves = [np.exp(sign * step * row) for sign in (-1, 1) for row in np.eye(len(radii))]
        for _ in range(100):
            best = min([radii, *(radii * move for move in moves)], key=cost)
            if best is radii:
                break
            radii = best
    return early_stages(g, radii)


def c_array(values: list[float], end: int) -> str:
    rows = [", ".join(f"{value:.15g}" for value in values[k:k + 5]) for k in range(0, len(values), 5)]
    return f"{{[{end - len(values)}] =\n    " + ",\n    ".join(rows) + "}"


def print_series(waves: np.ndarray, viscous_share: float) -> None:
    waves = (1 - viscous_share) * waves
    region = outline(np.concatenate([[-REAL_AXIS_LIMIT], waves, waves - viscous_share * REAL_AXIS_LIMIT]), 400)
    print(f"{{{viscous_share}, {{\n  [3] = {{1, .a = {{[{STAGES - 1}] = 0.25}}}},")
    for count in range(4, STAGES + 1):
        reach = bisect(lambda r: best_polynomial(count, r * region)[1] > 2 * DAMPING, 1, 2 * count, 14)
        reach = np.floor(100 * reach) / 100
        last, g = last_stages(best_polynomial(count, reach * region)[0])
        stages = gentlest_stages(g, reach * region[::4])
        b, a = zip(*stages)
        print(f"  [{count}] = {{{reach:.2f}, .a = {c_array([*a, last], STAGES)}, .b = {c_array([*b], STAGES - 1)}}},")
    print("}},")


def main() -> None:
    print("/* Made by pipelines/building/members.py. */")
    print('#include "time/members.h"\n\n// clang-format off')
    for name, is_slow in ("FOR_UPWIND_FLUX", False), ("FOR_SLOW_FLUX", True):
        waves = np.concatenate([limit * spectra(degree, is_slow) for degree, limit in COURANT_LIMITS.items()])
        print(f"const Family {name} = {{{{")
        for share in VISCOUS_SHARES:
            print_series(waves, share)
        print("}};")
    print("// clang-format on")


if __name__ == "__main__":
    main()
