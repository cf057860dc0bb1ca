"""The compiled kernels. They trust their arrays, which only `rcpsp.prepare` builds."""

from rcpsp._core.data.instance import VECTOR_PATH

__all__ = ["VECTOR_PATH"]
