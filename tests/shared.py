"""The public benchmark sets, which a user's clone does not have."""

from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
SHARED = ROOT.parent / "shared"
INSTANCES = SHARED / "instances"

needs_shared = pytest.mark.skipif(
    not INSTANCES.is_dir(), reason="the benchmark sets are not in ../shared"
)
