import shutil

import pytest

from tests.service.server import serving


@pytest.fixture(scope="session")
def served_file(built_catalogue, tmp_path_factory):
    return shutil.copyfile(built_catalogue, tmp_path_factory.mktemp("served") / "team.sqlite")


@pytest.fixture(scope="session")
def service(served_file):
    """A client of one server, shared by the tests. It has a token, and takes uploads of 2 MiB."""
    with serving(served_file, served_file.parent, "--upload-limit", "2") as client:
        yield client
    assert "Traceback" not in client.log.read_text()
