"""CalculiX: Norton creep under time hardening, linear viscoelasticity in shear, and plasticity."""

from collections.abc import Sequence
from dataclasses import replace

from oracle.validation.code import Code, Column, Deck
from oracle.validation.decks.calculix import bars, members, points, solids
from oracle.validation.decks.calculix.cards import Part, comment
from oracle.validation.decks.calculix.limits import FLOOR, stress_unit, with_short_increments
from oracle.validation.decks.calculix.materials import layers_of
from oracle.validation.decks.calculix.steps import step_cards
from oracle.validation.parts.bodies import Bar, Lattice, Member, Point, Shaft, Vessel
from oracle.validation.parts.materials import Norton
from oracle.validation.parts.model import Model, Unsupported
from oracle.validation.parts.steps import Run
from oracle.validation.parts.units import in_stress_unit, is_force

_SLOW_INCREMENTS = 100


def _part(model: Model, run: Run, stretch: int) -> Part:
    match model.body:
        case Point() as point:
            return points.point(point, model, run)
        case Lattice() as lattice:
            return points.lattice(lattice, model)
        case Vessel() as vessel:
            return solids.vessel(vessel, run.level)
        case Shaft() as shaft if isinstance(model.material, Norton):
            return solids.shaft(shaft, model.material.E, run.level)
        case Bar() as bar:
            return bars.bar(bar, model, run, stretch)
        case Member() as member:
            return members.member(member, run.level)
    raise Unsupported("no deck of this body is written")


def write(model: Model, runs: Sequence[Run]) -> Deck:
    model, stretch = bars.with_small_strains(model)
    layers, note = layers_of(model), model.note
    if (unit := stress_unit(model, runs[-1])) != 1:
        model = in_stress_unit(model, unit)
        layers = layers_of(model)
        note += (
            f" The unit of stress here is {unit:g} of the case's, since CalculiX would raise a "
            f"B t^k below {FLOOR} to that value, and takes a stress below 1e-10 for none."
        )
    files, runs = {}, with_short_increments(model, runs)
    for run in runs:
        part = _part(model, run, stretch)
        cards = [*comment(f"{model.title}. {part.about} {note}"), *part.model_cards(layers)]
        files[f"step-{run.step}.inp"] = "\n".join([*cards, *step_cards(part, run), ""])
        if len(files) == part.levels:
            break
    columns = {
        reading: replace(column, scale=column.scale * unit) if is_force(reading) else column
        for reading, column in part.columns.items()
    }
    slow = part.is_slow or sum(stage.count for stage in runs[0].stages) > _SLOW_INCREMENTS
    time = Column("time", offset=model.start) if model.start or part.is_timeless else None
    return Deck(files, ["step-{step}"], "step-{step}.dat", columns, time, len(files), slow)


CODE = Code(
    title="CalculiX",
    install="sudo apt-get install calculix-ccx, or calculix from conda-forge",
    write=write,
    programs=("ccx",),
    version_arguments=("-v",),
    # Jobs run side by side, and each is too small to gain from threads.
    environment=lambda program: {"OMP_NUM_THREADS": "1"},
    caution=f"CalculiX 2.20 silently raises B t^k to {FLOOR}, so a law in pascals creeps far too "
    "fast. These inputs avoid that; in your own, use a larger unit of stress, such as MPa.",
)
