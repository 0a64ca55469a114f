"""Waiting on other processes, by condition and never by time."""

import time

import psutil

# One FLINT call that would take years.
STUCK = "ifactor(nextprime(10^90)*nextprime(3*10^91))"


def wait_until(condition, describe=lambda: "", pause=lambda: time.sleep(0.02)):
    deadline = time.monotonic() + 90
    while not condition():
        assert time.monotonic() < deadline, describe()
        pause()


def is_alive(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def wait_until_busy(pid):
    """Until the process is well past the Python code that leads up to a FLINT call."""
    process = psutil.Process(pid)
    before = process.cpu_times().user
    wait_until(lambda: process.cpu_times().user > before + 0.2)
