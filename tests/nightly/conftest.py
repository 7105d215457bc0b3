import pytest

from tests.nightly.suites import write_suite


@pytest.fixture
def night(cli, tmp_path):
    """Run these jobs as a suite, and give the JSON report with the exit status added."""

    def run(*jobs, options=(), **solver):
        ended = cli("run", write_suite(tmp_path, *jobs, **solver), "--format", "json", *options)
        return ended.json() | {"exit": ended.status, "stderr": ended.stderr}

    return run
