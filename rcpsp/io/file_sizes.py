"""The largest files that are read. Past these, a file is refused before it costs much."""

MAX_FILE_BYTES = 128 * 2**20
"""A project or schedule file, on its own or in an archive; also a workbook once unpacked."""

MAX_ARCHIVE_BYTES = 512 * 2**20
"""A set of projects, once unpacked."""

MAX_ARCHIVE_FILES = 100_000
MAX_JSON_DEPTH = 32

MAX_ROWS = 1_048_576
"""In one sheet, as in Excel."""

MAX_CELLS = 20_000_000
"""In one file, empty cells between others included."""

MAX_LINKS = 5_000_000
"""In a table, once every link of a group has become links of its tasks."""

MAX_PERIODS_PER_DAY = 1_000_000
MAX_OUTLINE_DEPTH = 100
