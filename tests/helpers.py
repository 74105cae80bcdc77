"""What many tests share."""

import rtpdesk
from rtpdesk import Project, Table


def project(**tables):
    """From a list of rows, or a dict of columns, for each table."""

    def columns(rows):
        if isinstance(rows, dict):
            return rows
        return {key: [row.get(key) for row in rows] for key in dict.fromkeys(key for row in rows for key in row)}

    return Project().with_tables(*(Table.of(name, columns(rows)) for name, rows in tables.items()))


def rows(table):
    """An input or result table as a list of dicts, without its blanks."""
    columns = table.columns if isinstance(table, Table) else dict(table)
    lines = zip(*columns.values(), strict=True)
    return [{key: cell for key, cell in zip(columns, line, strict=True) if cell is not None} for line in lines]


def by_name(table, key="name"):
    return {row[key]: row for row in rows(table)}


def solved(source, study, /, **settings):
    """A result whose checks all pass."""
    result = rtpdesk.run(source, study, **settings)
    assert result.checks
    assert [check for check in result.checks if not check.passed] == []
    return result
