import pytest

from sage_sgcodes.cli._main import main


@pytest.fixture
def sgcodes(capsys):
    """Run the command, and return its status, its output and its complaints."""

    def run(*arguments):
        status = main(list(map(str, arguments)))
        return (status, *capsys.readouterr())

    return run
