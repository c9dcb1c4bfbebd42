"""Seeded problems with exact solutions, for the estimates of dyma-converge."""

import math
import random


class Problem:
    """`sections` is the case, and `reference` the options of dyma-compare for its solution."""

    def __init__(self, seed):
        self.dice = dice = random.Random(seed)
        self.degree = dice.choice([1, 1, 2, 3])
        self.dim = dice.choice([1, 1, 2])
        self.cells = (dice.randint(60, 160) if self.dim == 1 else dice.randint(24, 40)) // (self.degree + 1)
        kinds = [self.carried_waves, self.carried_front, self.burgers_front, self.burgers_jump,
                 self.gas_waves, self.gas_jump, self.water_jump]
        kinds += ([self.steepening_wave, self.gas_shock_layer, self.isothermal_jump] if self.dim == 1
                  else [self.gas_vortex, self.water_vortex])
        kind = dice.choice(kinds)
        self.kind = kind.__name__
        self.sections = {"mesh": {**{axis: "0, 1" for axis in "xy"[:self.dim]}, "cells": self.cells},
                         "scheme": {"degree": self.degree}}
        kind()

    def between(self, low, high):
        return round(self.dice.uniform(low, high), 4)

    def across(self, low, high):
        return float("%.3g" % math.exp(self.dice.uniform(math.log(low), math.log(high))))

    def pose(self, model, initial, end, field, reference):
        self.sections.update(model=model, initial=initial, time={"end": end})
        self.field, self.reference = field, reference

    def pose_solution(self, model, exact, end, periodic=False):
        """The formulas of `exact` have T for the time. The first is the one that is compared."""
        now = {key: value.replace("T", "t") for key, value in exact.items()}
        field = next(iter(exact))
        self.pose(model, {key: value.replace("T", "0") for key, value in exact.items()}, end, field,
                  "--exact=%s=%s" % (field, now[field]))
        if periodic:
            self.sections["mesh"]["periodic"] = ", ".join("xy"[:self.dim])
        else:
            self.sections["boundary"] = now

    def pose_jump(self, model, states, fastest):
        place = self.between(0.42, 0.58)
        self.pose(model, {key: "x < %r ? %r : %r" % (place, *pair) for key, pair in states.items()},
                  0.35 / fastest, next(iter(states)), "--solution=riemann")
        self.sections["boundary"] = {"type": "farfield"}
        if self.dim == 2:
            self.sections["mesh"].update(y="0, 0.25", periodic="y", cells="%d, 4" % (2 * self.cells))

    def velocity(self):
        return [self.between(0.4, 1), self.between(-0.7, 0.7) * (self.dim - 1)]

    def waves(self, velocity, viscosity):
        def wave():
            k = [self.dice.randint(1, 4 - self.dim), self.dice.randint(-1, 2) * (self.dim - 1)]
            return "%r*exp(-%r*T)*sin(2*pi*(%d*x + %d*y - %r*T) + %r)" % (
                self.between(0.1, 0.4), 4 * math.pi**2 * viscosity * (k[0]**2 + k[1]**2), *k,
                k[0] * velocity[0] + k[1] * velocity[1], self.between(0, 6))
        return "%s + %s" % (wave(), wave())

    def advection(self, velocity, viscosity):
        return {"equations": "advection", "viscosity": viscosity,
                "velocity": ", ".join(map(str, velocity[:self.dim]))}

    def carried_waves(self):
        velocity, viscosity = self.velocity(), self.dice.choice([0, self.across(1e-4, 1e-2)])
        self.pose_solution(self.advection(velocity, viscosity), {"u": self.waves(velocity, viscosity)},
                           self.between(0.3, 2 / self.dim), periodic=True)

    def carried_front(self):
        velocity, viscosity, angle = self.velocity(), self.across(1e-4, 1e-2), self.between(-0.5, 0.5) * (self.dim - 1)
        front = "erf((%r*(x - 0.3 - %r*T) + %r*(y - 0.5 - %r*T))/sqrt(%r*(T + 0.05)))" % (
            math.cos(angle), velocity[0], math.sin(angle), velocity[1], 4 * viscosity)
        self.pose_solution(self.advection(velocity, viscosity), {"u": front}, 0.4)

    def burgers_front(self):
        viscosity, speed, height = self.across(2e-3, 3e-2), self.between(0.2, 0.8), self.between(0.4, 1)
        front = "%r - %r*tanh((x + y - 0.3*%d - %r*T)*%r)" % (
            speed, height, self.dim, self.dim * speed, height / (2 * viscosity))
        self.pose_solution({"equations": "burgers", "viscosity": viscosity}, {"u": front}, 0.4)

    def steepening_wave(self):
        self.pose({"equations": "burgers", "viscosity": self.across(1e-3, 2e-2)},
                  {"u": "%r*sin(2*pi*x + %r) + %r" % (self.between(0.5, 1), self.between(0, 6), self.between(0, 0.5))},
                  self.between(0.1, 0.5), "u", "--solution=cole-hopf")
        self.sections["mesh"]["periodic"] = "x"

    def burgers_jump(self):
        states = [self.between(0.7, 1), self.between(-0.5, 0.3)]
        self.dice.shuffle(states)
        self.pose_jump({"equations": "burgers"}, {"u": states}, 1)

    def gas_waves(self):
        velocity = self.velocity()
        self.pose_solution({"equations": "euler"},
                           {"density": "1 + " + self.waves(velocity, 0), "pressure": "1",
                            **{"velocity_" + axis: repr(v) for axis, v in zip("xy"[:self.dim], velocity)}},
                           self.between(0.3, 1 / self.dim), periodic=True)

    def gas_jump(self):
        self.pose_jump({"equations": "euler"},
                       {"density": (1, self.across(0.1, 1)), "pressure": (1, self.across(0.05, 0.6)),
                        "velocity_x": (self.between(0, 0.7), 0)}, 2.6)

    def isothermal_jump(self):
        self.pose_jump({"equations": "isothermal", "sound_speed": 1},
                       {"density": (1, self.across(0.1, 0.7)), "velocity_x": (self.between(-0.3, 0.7), 0)}, 2)

    def water_jump(self):
        self.pose_jump({"equations": "shallow_water", "gravity": 1},
                       {"height": (1, self.across(0.05, 0.7)), "velocity_x": (self.between(-0.2, 0.5), 0)}, 1.5)

    def gas_shock_layer(self):
        """An isothermal viscous shock. Its true profile is implicit, so a source makes a tanh exact."""
        mach, viscosity, drift = self.between(1.2, 2), self.across(1e-3, 1e-2), self.between(-0.3, 0.3)
        width = 8 * viscosity / (3 * mach * (mach - 1 / mach))
        s = "tanh((x - 0.5 - %r*T)/%r)" % (drift, width)
        half = (mach - 1 / mach) / 2
        v = "(%r - %r*%s)" % ((mach + 1 / mach) / 2, half, s)
        slope = "(-%r*(1 - %s^2))" % (half / width, s)
        bend = "(%r*%s*(1 - %s^2))" % (2 * half / width**2, s, s)
        self.pose_solution({"equations": "isothermal", "sound_speed": 1, "viscosity": viscosity},
                           {"density": "%r/%s" % (mach, v), "velocity_x": "%r + %s" % (drift, v)}, 0.2)
        self.sections["source"] = {"momentum_x": ("%r*%s*(1 - 1/%s^2) - %r*%s" % (
            mach, slope, v, 4 * viscosity / 3, bend)).replace("T", "t")}

    def vortex(self):
        """The velocity of a carried vortex, and the fall of its enthalpy."""
        velocity, radius, swirl = self.velocity(), self.between(0.07, 0.12), self.between(0.2, 0.5)
        x, y = ("((%s - 0.45 - %r*T)/%r)" % (axis, v, radius) for axis, v in zip("xy", velocity))
        bell = "exp((1 - %s^2 - %s^2)/2)" % (x, y)
        return ({"velocity_x": "%r - %r*%s*%s" % (velocity[0], swirl, y, bell),
                 "velocity_y": "%r + %r*%s*%s" % (velocity[1], swirl, x, bell)}, "%r*%s^2" % (swirl**2 / 2, bell))

    def gas_vortex(self):
        velocity, fall = self.vortex()
        self.pose_solution({"equations": "euler"}, {"density": "(1 - %s/3.5)^2.5" % fall,
                                                    "pressure": "(1 - %s/3.5)^3.5" % fall, **velocity}, 0.2)

    def water_vortex(self):
        velocity, fall = self.vortex()
        self.pose_solution({"equations": "shallow_water", "gravity": 1}, {**velocity, "height": "1 - " + fall}, 0.2)

    def text(self):
        return "".join("[%s]\n" % name + "".join("%s = %s\n" % item for item in keys.items())
                       for name, keys in self.sections.items())
