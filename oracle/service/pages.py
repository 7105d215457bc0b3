"""The catalogue's pages, and the form that judges a file."""

import asyncio
from collections import Counter
from collections.abc import Callable
from functools import partial
from typing import Annotated, Any

from fastapi import APIRouter, Form, Request, Response
from fastapi.concurrency import run_in_threadpool

from oracle.catalogue.records import FAULTS, KINDS, STATUSES
from oracle.errors import OracleError
from oracle.service import jobs
from oracle.service.api import Fault, Id, Kind, Paper, Search, Status, csv_download
from oracle.service.calculator import Calculator
from oracle.service.inputs import DiffForm
from oracle.service.refusals import explain
from oracle.service.rendering import address_of, page
from oracle.service.state import Shared, State
from oracle.service.typesetting import typeset

router = APIRouter()

#: A page waits this long for its plots. Slower ones follow by script, or by a link with `wait`.
_PATIENCE_SECONDS = 1.5


def _audited_papers(state: Shared) -> list[dict[str, Any]]:
    audited = {row["paper"] for row in state.listing("statements")}
    return [paper for paper in state.listing("papers") if paper["id"] in audited]


@router.get("/")
def home(state: Shared) -> Response:
    statements = state.listing("statements")
    return page(
        "home.html",
        papers=_audited_papers(state),
        problems=state.listing("problems"),
        cases=state.listing("cases"),
        statements=statements,
        statuses=STATUSES,
        counts=Counter((row["paper"], row["status"]) for row in statements),
    )


@router.get("/statements")
def statements(
    state: Shared,
    paper: Paper = "",
    status: Status = "",
    kind: Kind = "",
    search: Search = "",
    fault: Fault = "",
) -> Response:
    chosen = {"paper": paper, "status": status, "kind": kind, "fault": fault, "search": search}
    papers = [row["id"] for row in _audited_papers(state)]
    rows = state.listing("statements", **chosen)
    if status == "corrected":
        rows.sort(key=lambda row: list(FAULTS).index(row["fault"]))
    return page(
        "statements.html",
        rows=rows,
        chosen=chosen,
        choices={"paper": papers, "status": STATUSES, "kind": KINDS, "fault": list(FAULTS)},
    )


@router.get("/problems")
def problems(state: Shared) -> Response:
    rows = state.listing("problems")
    drawings = {row["id"]: Calculator.of(row["id"], {}).drawing for row in rows}
    return page("problems.html", rows=rows, drawings=drawings)


@router.get("/statements/{id:path}")
async def statement(state: Shared, request: Request, id: Id) -> Response:
    item = await run_in_threadpool(state.describe, "statement", id)
    drawn = state.remembered(jobs.paper_figure, id) if item["has_figure"] else None
    context = await _calculated(state, request, id) if item["cases"] else {"calculator": None}
    return page(
        "statement.html",
        item=item,
        forms=typeset(item["printed"], item["corrected"]),
        figure=drawn and await _outcome(request, lambda: drawn),
        **context,
    )


@router.get("/problems/{id:path}")
async def problem(state: Shared, request: Request, id: Id) -> Response:
    item = await run_in_threadpool(state.describe, "problem", id)
    return page("problem.html", item=item, **await _calculated(state, request, id))


@router.get("/cases/{id:path}")
async def case(state: Shared, request: Request, id: Id) -> Response:
    item = await run_in_threadpool(state.describe, "case", id)
    return page("case.html", item=item, **await _calculated(state, request, id))


@router.get("/csv/{id:path}")
async def download(state: Shared, request: Request, id: Id) -> Response:
    calculator = await run_in_threadpool(Calculator.of, id, request.query_params)
    task = state.remembered(jobs.plotted_evaluation, *calculator.arguments())
    result, _ = await asyncio.shield(task)
    return csv_download(result, is_labelled="labelled" in request.query_params)


async def _calculated(state: State, request: Request, target_id: str) -> dict[str, Any]:
    calculator = await run_in_threadpool(Calculator.of, target_id, request.query_params)
    outcome = await _outcome(
        request, lambda: state.remembered(jobs.plotted_evaluation, *calculator.arguments())
    )
    return {"calculator": calculator, "calculated": outcome}


async def _outcome(request: Request, start: Callable[[], "asyncio.Task[Any]"]) -> dict[str, Any]:
    """Give a computation's `value`, its `fault`, or the address that waits for it as `later`."""
    try:
        task = start()
        waits = "wait" in request.query_params
        await asyncio.wait([task], timeout=None if waits else _PATIENCE_SECONDS)
        if task.done():
            return {"value": task.result()}
    except OracleError as error:
        return {"fault": explain(error)[1]}
    return {"later": "?" + request.url.include_query_params(wait=1).query}


def _diff_page(state: State, status: int, sent: dict[str, str], **outcome: Any) -> Response:
    targets = state.listing("problems") + state.listing("cases")
    return page("diff.html", status, sent=sent, targets=targets, limits=state.limits, **outcome)


@router.get("/diff")
def diff_form(state: Shared, request: Request) -> Response:
    return _diff_page(state, 200, dict(request.query_params))


@router.post("/diff")
async def diff(state: Shared, request: Request, form: Annotated[DiffForm, Form()]) -> Response:
    sent = {name: text for name, text in (await request.form()).items() if isinstance(text, str)}
    status = 200
    try:
        job = partial(jobs.plotted_verdict, await form.job(state.limits))
        outcome = dict(zip(("result", "plot"), await state.pool.run(job), strict=True))
    except OracleError as error:
        status, fault = explain(error)
        outcome = {"fault": fault}
    return await run_in_threadpool(_diff_page, state, status, sent, **outcome)


@router.get("/api")
def api_manual(state: Shared, request: Request) -> Response:
    spec = request.app.openapi()

    def options(operation: dict[str, Any]) -> list[str]:
        names = [parameter["name"] for parameter in operation.get("parameters", [])]
        for body in operation.get("requestBody", {}).get("content", {}).values():
            model = body["schema"]["$ref"].rpartition("/")[2]
            names += spec["components"]["schemas"][model]["properties"]
        return names

    limits, address = state.limits.stated(), address_of(request)
    return page("api.html", spec=spec, options=options, limits=limits, address=address)
