"""Linear creep of ageing concrete, loaded at 28 days.

Usage: python ageing.py relaxation|creep TIME_STEP

The law is a Kelvin unit whose dashpot and spring depend on the age. With phi = C0 + A1/age, the
viscosity is 1/(gamma phi), and the spring's tangent is 1/phi less the viscosity's rate of growth.
In NEML that is Chaboche's flow rule with no yield stress, and with the age as its temperature.
"""

import sys

import numpy as np
from bar import elastic, hold
from neml import general_flow, hardening, interpolate, models, surfaces, visco_flow

E0, C0, A1, GAMMA = 2e5, 9e-6, 4.82e-5, 0.026


def by_age(function):
    ages = np.linspace(27, 229, 809)
    return interpolate.PiecewiseLinearInterpolate(list(ages), list(function(ages)))


def phi(age):
    return C0 + A1 / age


viscosity = by_age(lambda age: 1 / (GAMMA * phi(age)))
spring = by_age(lambda age: 1 / phi(age) - A1 / (GAMMA * (age * phi(age)) ** 2))
no_yield = hardening.LinearIsotropicHardeningRule(0.0, 0.0)
no_recovery = [hardening.ConstantGamma(0.0)], [0.0], [1.0]
backstress = hardening.Chaboche(no_yield, [spring], *no_recovery)
flow = visco_flow.ChabocheFlowRule(
    surfaces.IsoKinJ2(), backstress, visco_flow.ConstantFluidity(viscosity), 1.0
)
model = models.GeneralIntegrator(elastic(E0), general_flow.TVPFlowRule(elastic(E0), flow))

held = {"relaxation": {"strain": 5e-4}, "creep": {"stress": 60.0}}[sys.argv[1]]
hold(model, np.linspace(28, 228, round(200 / float(sys.argv[2])) + 1), "bar.csv", **held)
