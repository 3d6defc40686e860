"""Prints the versions of the modules named on the command line, and the OpenBLAS kernels that they run."""

import importlib
import json
import sys
from importlib.metadata import packages_distributions, version

from threadpoolctl import threadpool_info

for module in sys.argv[1:]:
    importlib.import_module(module)
distributions = packages_distributions()
versions = [version(distributions[module][0]) for module in sys.argv[1:]]
kernels = {library["architecture"] for library in threadpool_info() if library["internal_api"] == "openblas"}
print(json.dumps({"versions": versions, "blasKernels": sorted(kernels)}))
