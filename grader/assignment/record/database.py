"""record.sqlite: what was issued, what came back, and the marks."""

import hashlib
import json
import logging
import os
import sqlite3
import stat
import time
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from typing import Any

from grader.assignment.record import connections, loss
from grader.assignment.record.connections import T
from grader.assignment.record.copies import is_copy_due, write_copy
from grader.assignment.record.schema import RECORD_FORMAT, statements_from
from grader.errors import RadgraderError

log = logging.getLogger(__name__)

FILE_NAME = "record.sqlite"
_BATCH_SECONDS = 0.25


class Record:
    """One connection, for one thread. Changes are lost unless `commit` follows them."""

    def __init__(self, folder: Path, *, may_be_new: bool | None = None) -> None:
        """By default a record is made only in a folder that shows no trace of an earlier one."""
        self.path = folder / FILE_NAME
        self.opened, self._committed = time.time(), time.monotonic()
        self._told_new = may_be_new
        if not self.path.exists():
            self._create()
        self.is_read_only = not (os.access(self.path, os.W_OK) and os.access(folder, os.W_OK))
        self._connection = self._guarded(lambda: connections.connect(self.path))
        try:
            self._prepare()
        except BaseException:
            self.close()
            raise

    @property
    def size(self) -> int:
        try:
            return self.path.stat().st_size
        except FileNotFoundError:
            return 0

    @property
    def was_changed(self) -> bool:
        """Through this connection."""
        return self._connection.total_changes > 0

    def rows(self, sql: str, *parameters: object) -> list[Any]:
        return self._guarded(lambda: self._connection.execute(sql, parameters).fetchall())

    def value(self, sql: str, *parameters: object) -> Any:
        """The first column of the first row, or None."""
        rows = self.rows(sql, *parameters)
        return rows[0][0] if rows else None

    def recall(self, key: str) -> Any:
        return json.loads(self.value("SELECT value FROM meta WHERE key = ?", key) or "null")

    def remember(self, key: str, value: object) -> None:
        self.rows("REPLACE INTO meta VALUES (?, ?)", key, as_json(value))

    def begin(self) -> None:
        """Keep other writers out until `commit`, for a change that depends on what is read first."""
        if not (self._connection.in_transaction or self.is_read_only):
            self.rows("BEGIN IMMEDIATE")

    def commit(self) -> None:
        self._guarded(self._connection.commit)
        self._committed = time.monotonic()

    def abandon(self) -> None:
        """Drop what is not committed."""
        self._guarded(self._connection.rollback)

    def checkpoint(self) -> bool:
        """Call between whole items of a long job. Returns whether all is committed.

        A commit waits for the disk, so it comes in batches.
        """
        if self._connection.in_transaction and time.monotonic() - self._committed > _BATCH_SECONDS:
            self.commit()
            time.sleep(3 * connections.POLL_SECONDS)  # a waiting hand-in gets its turn
        return not self._connection.in_transaction

    def check(self) -> None:
        """Read every page. Raises RecordLost."""
        if self.size % self.value("PRAGMA page_size"):  # SQLite would read the missing bytes as zeros
            raise loss.lost(self.path, "its end is cut off")
        if damage := self._guarded(lambda: connections.damage_in(self._connection)):
            raise loss.lost(self.path, damage)

    def keep_copy(self, name: str = "") -> None:
        """Of what is committed. A full disk must not stop the work, but damage must."""
        try:
            with closing(connections.connect(self.path)) as source:
                damage = write_copy(source, self.path.parent, name)
        except (OSError, sqlite3.OperationalError) as error:
            log.warning("No copy of the record %s could be kept: %s.", self.path, error)
        except sqlite3.Error as error:
            raise self._fault(error) from error
        else:
            if damage:
                raise loss.lost(self.path, damage)

    def finish(self, *, may_copy: bool) -> None:
        """Close it, after keeping a copy if it was changed and one is due."""
        with closing(self):
            if may_copy and not self.is_read_only and self.was_changed:
                self.abandon()
                if is_copy_due(self.path.parent, self.size):
                    self.keep_copy()

    def close(self) -> None:
        self._connection.close()

    def _may_be_new(self) -> bool:
        return not loss.had_a_record(self.path.parent) if self._told_new is None else self._told_new

    def _create(self) -> None:
        if not self._may_be_new() and not self.path.exists():  # another run may have made it meanwhile
            raise loss.lost(self.path)
        try:
            connections.create_private(self.path)
        except OSError as error:
            raise RadgraderError(f"Cannot write in {self.path.parent}: {error.strerror}.") from error

    def _prepare(self) -> None:
        version = self.value("PRAGMA user_version")
        if version > RECORD_FORMAT:
            raise RadgraderError(
                f"{self.path} has format {version}, from a later radgrader. Upgrade to open it."
            )
        # With less, a power cut can bring back the journal of a commit, which then undoes it.
        self.rows("PRAGMA synchronous = EXTRA")
        self.rows("PRAGMA fullfsync = ON")  # macOS
        if not self.is_read_only:
            connections.make_private(self.path, stat.S_IRWXG if version == RECORD_FORMAT else 0)
        if version < RECORD_FORMAT:
            if self.is_read_only:
                self._move_to_a_temporary_file()
            elif version:
                self.keep_copy(f"format-{version}")
            self._migrate()
        self.rows(f"PRAGMA query_only = {int(self.is_read_only)}")

    def _migrate(self) -> None:
        """One transaction, so that a killed run leaves the old format whole."""
        self.rows("BEGIN IMMEDIATE")
        version = self.value("PRAGMA user_version")  # another run may have been first
        if not version and (self.value("SELECT count(*) FROM sqlite_master") or not self._may_be_new()):
            self.abandon()
            raise loss.lost(self.path, "it holds nothing of radgrader's")
        for statement in statements_from(version):
            self.rows(statement)
        self.commit()

    def _move_to_a_temporary_file(self) -> None:
        original, self._connection = self._connection, sqlite3.connect("", isolation_level="IMMEDIATE")
        with closing(original):
            self._guarded(lambda: original.backup(self._connection))

    def _guarded(self, action: Callable[[], T]) -> T:
        try:
            return connections.patiently(action)
        except sqlite3.Error as error:
            raise self._fault(error) from error

    def _fault(self, error: sqlite3.Error) -> RadgraderError:
        kind = connections.kind_of(error)
        if kind in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB) or not self.path.exists():
            return loss.lost(self.path, str(error))
        if kind == sqlite3.SQLITE_READONLY and self.is_read_only:
            return RadgraderError(f"Cannot write in {self.path.parent}: it or its record is read-only.")
        return RadgraderError(f"The record {self.path} cannot be used: {error}.")


def as_json(value: object) -> str:
    return json.dumps(value, separators=(",", ":"))


def digest(*contents: object) -> str:
    """A short fingerprint of some JSON values."""
    return hashlib.sha256(as_json(contents).encode()).hexdigest()[:32]
