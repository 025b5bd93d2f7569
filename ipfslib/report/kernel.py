"""The surroundings in which a lesson's kernel starts."""

import os
from collections.abc import Mapping

from ipfslib._resources import checkout


def kernel_environment(context: Mapping[str, str]) -> dict[str, str]:
    """Environment variables under which a kernel, in any folder, imports this copy of ipfslib."""
    environment = {**os.environ, **context}
    if root := checkout():
        search = [str(root), *filter(None, [environment.get("PYTHONPATH")])]
        environment["PYTHONPATH"] = os.pathsep.join(search)
    return environment
