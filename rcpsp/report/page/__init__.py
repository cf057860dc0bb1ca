"""Results as HTML pages that need no network, and no library to make."""

from rcpsp.report.page.schedule import notebook_html, page

__all__ = ["notebook_html", "page"]
