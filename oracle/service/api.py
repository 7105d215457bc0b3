"""The catalogue, `eval` and `diff` under /api/v1, in the command line's JSON."""

import csv
import io
import re
from functools import partial
from typing import Annotated

from fastapi import APIRouter, Form, Path, Query, Response
from fastapi.responses import JSONResponse

from oracle.catalogue.evaluation import Evaluation, evaluate
from oracle.catalogue.records import FAULTS, KINDS, STATUSES
from oracle.reports.text import spreadsheet_safe
from oracle.service import answers, jobs
from oracle.service.answers import responses
from oracle.service.inputs import DiffForm, EvalBody, EvalQuery, pairs, points
from oracle.service.limits import LONGEST_NAME
from oracle.service.state import Shared

router = APIRouter()

Id = Annotated[str, Path(max_length=LONGEST_NAME, description="It may hold slashes.")]
Paper = Annotated[str, Query(max_length=LONGEST_NAME, description="A paper's id.")]
_SEARCH = 'Words and "quoted phrases" that must all occur.'
Search = Annotated[str, Query(max_length=LONGEST_NAME, description=_SEARCH)]
Status = Annotated[str, Query(max_length=LONGEST_NAME, description=", ".join(STATUSES))]
Kind = Annotated[str, Query(max_length=LONGEST_NAME, description=", ".join(KINDS))]
Fault = Annotated[str, Query(max_length=LONGEST_NAME, description=", ".join(FAULTS))]
_READING = (404, 422, 503)
_COMPUTING = (404, 422, 429)


@router.get("/papers", responses=responses(list[answers.Paper], 422, 503))
def list_papers(state: Shared, search: Search = "") -> Response:
    """The papers, as `creep-oracle list papers` gives them."""
    return JSONResponse(state.listing("papers", search=search))


@router.get("/problems", responses=responses(list[answers.ProblemEntry], *_READING))
def list_problems(state: Shared, paper: Paper = "", search: Search = "") -> Response:
    """The problems, as `creep-oracle list problems` gives them."""
    return JSONResponse(state.listing("problems", paper=paper, search=search))


@router.get("/problems/{id:path}", responses=responses(answers.Problem, *_READING))
def show_problem(state: Shared, id: Id) -> Response:
    """How to model a problem, as `creep-oracle show` gives it."""
    return JSONResponse(state.describe("problem", id))


@router.get("/cases", responses=responses(list[answers.CaseEntry], *_READING))
def list_cases(state: Shared, paper: Paper = "", search: Search = "") -> Response:
    """The cases, as `creep-oracle list cases` gives them."""
    return JSONResponse(state.listing("cases", paper=paper, search=search))


@router.get("/cases/{id:path}", responses=responses(answers.Case, *_READING))
def show_case(state: Shared, id: Id) -> Response:
    """A case with its certified values, as `creep-oracle show` gives it."""
    return JSONResponse(state.describe("case", id))


@router.get("/statements", responses=responses(list[answers.StatementEntry], *_READING))
def list_statements(
    state: Shared,
    paper: Paper = "",
    status: Status = "",
    kind: Kind = "",
    search: Search = "",
    fault: Fault = "",
) -> Response:
    """The statements, as `creep-oracle list statements` gives them."""
    filters = {"paper": paper, "status": status, "kind": kind, "fault": fault, "search": search}
    return JSONResponse(state.listing("statements", **filters))


@router.get("/statements/{id:path}", responses=responses(answers.Statement, *_READING))
def show_statement(state: Shared, id: Id) -> Response:
    """A statement with its evidence, as `creep-oracle show` gives it."""
    return JSONResponse(state.describe("statement", id))


@router.get(
    "/eval",
    responses=responses(Evaluation, *_COMPUTING)
    | {200: {"model": Evaluation, "content": {"text/csv": {}}}},
)
async def eval_by_query(state: Shared, asked: Annotated[EvalQuery, Query()]) -> Response:
    """Reference values, as `creep-oracle eval` gives them."""
    target = (asked.id, pairs("set", asked.set), asked.variant)
    result = await state.pool.run(partial(evaluate, *target, points(asked.at), asked.digits))
    return csv_download(result) if asked.format == "csv" else JSONResponse(result.to_json())


@router.post("/eval", responses=responses(Evaluation, 400, 413, *_COMPUTING))
async def eval_by_body(state: Shared, asked: EvalBody) -> Response:
    """The same, asked in JSON. Numbers are strings, so that no float rounds them."""
    target = (asked.id, asked.set, asked.variant)
    result = await state.pool.run(partial(evaluate, *target, points(asked.at), asked.digits))
    return JSONResponse(result.to_json())


@router.post("/diff", responses=responses(answers.Verdict, 400, 413, *_COMPUTING))
async def diff(
    state: Shared, form: Annotated[DiffForm, Form(media_type="multipart/form-data")]
) -> Response:
    """Judge an uploaded output, as `creep-oracle diff` does. Every verdict has the status 200."""
    job = partial(jobs.verdict, await form.job(state.limits))
    return JSONResponse(await state.pool.run(job))


def csv_download(result: Evaluation, *, is_labelled: bool = False) -> Response:
    """A caveat goes in a header, as programs expect only numbers; for people, in a column too."""
    rows = [row | result.scalars for row in result.rows or [{}]]
    if result.caveat and is_labelled:
        rows = [row | {"caveat": "" if n else result.caveat} for n, row in enumerate(rows)]
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(rows[0])
    writer.writerows(map(spreadsheet_safe, row.values()) for row in rows)
    name = re.sub(r"[^\w.]", "-", result.id, flags=re.ASCII)
    headers = {"Content-Disposition": f'attachment; filename="{name}.csv"'}
    if result.caveat:
        headers["Caveat"] = result.caveat.encode("ascii", "backslashreplace").decode()
    return Response(text.getvalue(), media_type="text/csv", headers=headers)
