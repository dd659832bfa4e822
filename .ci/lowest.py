"""Print each requirement of revtool pinned to the lowest version that pyproject.toml allows."""

import re
import tomllib
from pathlib import Path

project = tomllib.loads(Path("pyproject.toml").read_text(encoding="utf-8"))["project"]
extras = project["optional-dependencies"]
for requirement in (*project["dependencies"], *extras["dask"], *extras["qiskit"]):
    print(re.sub(r">=([^,;]*)[^;]*", r"==\1", requirement, count=1))
