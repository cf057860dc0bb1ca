"""The largest files that are read. Past these, a file is refused before it costs much."""

MAX_FILE_BYTES = 256 * 2**20
"""A project or schedule file, on its own or in an archive; also a workbook once unpacked."""

MAX_JSON_DEPTH = 32
