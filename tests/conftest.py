from hypothesis import HealthCheck, settings

from qlang.builtins import load_builtins

# The records of functions are found through the index, also by tests that start no interpreter.
load_builtins()

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
