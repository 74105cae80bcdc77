"""Threads for solves that release the GIL."""

import os
from concurrent.futures import ThreadPoolExecutor

# Beyond this the threads only queue for the GIL.
MOST_THREADS = 8


def thread_pool() -> ThreadPoolExecutor:
    return ThreadPoolExecutor(min(os.cpu_count() or 1, MOST_THREADS), thread_name_prefix="solver")
