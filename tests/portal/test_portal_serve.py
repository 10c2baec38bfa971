"""The command itself."""

import socket

import pytest

from benchmarks.portal_load import measure
from grader.cli import main


def test_a_killed_server_loses_nothing_and_agrees_with_grade(tmp_path):
    figures = measure(tmp_path, students=6, seconds=0, exercises=["kebab"])
    assert figures["acknowledged"] == figures["totals equal to grade's"] == 6
    assert figures["acknowledged but lost"] == 0


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "or give --practice"),
        (["nowhere"], "not an assignment"),
        (["--practice", "--port", "70000"], "65535"),
    ],
)
def test_a_wrong_call_gets_one_message(arguments, cause, capsys):
    assert main(["serve", *arguments]) == 2
    assert cause in capsys.readouterr().err


def test_a_port_in_use_is_named(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert main(["serve", "--practice", "--port", str(port)]) == 2
    assert f"Cannot listen on 127.0.0.1, port {port}" in capsys.readouterr().err
