"""No answer shows that a prefetch is gone, so this reads the compiler's output."""

import re
import subprocess

import pytest

PROGRAM = """
#include "kernels/base/words.hpp"
[[gnu::noinline]] static void only_prefetch(const char* at) { sufsync::detail::prefetch_line(at); }
void caller(const char* at) { only_prefetch(at); }
"""


@pytest.mark.unsanitized
def test_a_call_that_only_prefetches_is_kept(root):
    command = ["c++", "-std=c++20", "-O3", "-S", f"-I{root}", "-xc++", "-", "-o", "-"]
    code = subprocess.run(command, input=PROGRAM, check=True, capture_output=True, text=True).stdout
    assert re.search(r"^\s+(prefetch\w*|prfm)\s", code, re.MULTILINE)
