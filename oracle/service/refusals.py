"""Turns an error into one line and a status: JSON for the API, a page for people."""

import logging
from collections.abc import Iterable, Mapping
from typing import Any

from fastapi import Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from starlette.exceptions import HTTPException

from oracle.errors import CatalogueError, OracleError, UnknownNameError
from oracle.reports.text import printable
from oracle.service.pool import BusyError
from oracle.service.rendering import page

_LOG = logging.getLogger(__name__)
_LONGEST_MESSAGE = 2000
_MOST_FAULTS = 5

HANDLED = (OracleError, HTTPException, RequestValidationError, Exception)


def explain(error: Exception) -> tuple[int, str]:
    status, message = _explain(error)
    return status, printable(" ".join(message.splitlines()))[:_LONGEST_MESSAGE]


def _explain(error: Exception) -> tuple[int, str]:
    match error:
        case HTTPException():
            return error.status_code, error.detail
        case RequestValidationError():
            return 422, _faults(error.errors()[:_MOST_FAULTS])
        case CatalogueError():
            # The message names the database, which is the operator's business.
            _LOG.error("%s", error)
            return 503, "the database cannot be used; the service's log says why"
        case UnknownNameError():
            return 404, str(error)
        case BusyError():
            return 429, str(error)
        case OracleError():
            return 422, str(error)
    return 500, "the service failed; its log says where"


def _faults(faults: Iterable[Mapping[str, Any]]) -> str:
    return "; ".join(
        f"{'.'.join(map(str, fault['loc'][1:] or fault['loc']))}: {fault['msg']}"
        for fault in faults
    )


async def refuse(request: Request, error: Exception) -> Response:
    status, message = explain(error)
    response: Response
    if request.scope["path"].startswith("/api/"):
        response = JSONResponse({"detail": message}, status)
    else:
        response = page("refusal.html", status, message=message)
    response.headers.update(getattr(error, "headers", None) or {})
    if status == 429:
        response.headers["Retry-After"] = "5"
    return response
