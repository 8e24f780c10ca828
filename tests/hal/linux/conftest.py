import pytest


@pytest.fixture
def board(tmp_path, monkeypatch):
    """A fake board, on which nothing may stay claimed after the test."""
    from tests.hal.linux.fakes import FakeBoard

    board = FakeBoard(tmp_path, monkeypatch)
    yield board
    assert (board.requests, board.spi) == ([], {})
