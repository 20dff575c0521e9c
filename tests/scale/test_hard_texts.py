"""Texts that make suffix sorters slow. `./run bench hard` times them."""

import pytest
from generated import HARD_TEXTS


@pytest.mark.parametrize("kind", HARD_TEXTS)
@pytest.mark.parametrize("size", [1_000_000, pytest.param(100_000_000, marks=pytest.mark.slow)])
def test_every_answer_is_right(cli, tmp_path, size, kind):
    index = cli.index(HARD_TEXTS[kind](size))
    assert b"every answer is right" in cli.run("verify", index, "text.txt").stderr
    for path in tmp_path.iterdir():
        path.unlink()
