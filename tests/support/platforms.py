"""Sheets and bulk downloads shaped like those of Canvas and Moodle.

Each builder takes Students; give them a canvas_id or a moodle_id, and a name in the order First Last.
"""

import csv
import io
import re
import zipfile


def csv_bytes(rows, delimiter=",", encoding="utf-8"):
    out = io.StringIO()
    csv.writer(out, delimiter=delimiter).writerows(rows)
    return out.getvalue().encode(encoding)


def csv_rows(path, delimiter=","):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file, delimiter=delimiter))


def column_by(path, key, heading):
    """One column of a filled sheet, as in column_by(out, "Identifier", "Grade")."""
    header, *rows = csv_rows(path)
    return {row[header.index(key)]: row[header.index(heading)] for row in rows if row[header.index(key)]}


def zip_bytes(members):
    """From {name: bytes}."""
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return out.getvalue()


def _sortable_name(student):
    first, _, last = student.name.rpartition(" ")
    return f"{last}, {first}" if first else last


def canvas_rows(students, assignment="Radiation (502)", points="20.00"):
    about = ["Student", "ID", "SIS User ID", "SIS Login ID", "Section"]
    return [
        [*about, "Conduction (501)", assignment, "Current Score", "Final Score"],
        ["", "", "", "", "", "Manual Posting", "", "", ""],
        ["    Points Possible", "", "", "", "", "10.00", points, "(read only)", "(read only)"],
        *(
            [
                _sortable_name(each),
                each.canvas_id,
                each.id,
                each.login,
                "ME 301",
                "7.50",
                "",
                "75.00",
                "25.00",
            ]
            for each in students
        ),
        ["Student, Test", "99999", "", "5f0c1e7a9b", "ME 301", "", "", "", "0.00"],
    ]


def canvas_sheet(students, assignment="Radiation (502)", points="20.00"):
    return csv_bytes(canvas_rows(students, assignment, points))


def canvas_name(student, original, attachment=70001, late=False):
    name = re.sub(r"\W", "", _sortable_name(student).lower())
    return f"{name}{'_LATE' if late else ''}_{student.canvas_id}_{attachment}_{original}"


def moodle_rows(students, maximum="100.00", submitted=None):
    """`submitted` gives Last modified (submission) by student id."""
    header = ["Identifier", "Full name", "ID number", "Email address", "Status", "Grade", "Maximum grade"]
    header += ["Grade can be changed", "Last modified (submission)", "Last modified (grade)"]
    rows = [[*header, "Feedback comments"]]
    for each in students:
        time = (submitted or {}).get(each.id, "Friday, 10 October 2025, 10:22 AM")
        about = [f"Participant {each.moodle_id}", each.name, each.id, each.email]
        rows.append([*about, "Submitted for grading", "", maximum, "Yes", time, "-", ""])
    return rows


def moodle_sheet(students, maximum="100.00", submitted=None):
    return csv_bytes(moodle_rows(students, maximum, submitted), encoding="utf-8-sig")


def moodle_name(student, original, flat=False):
    return f"{student.name}_{student.moodle_id}_assignsubmission_file{'_' if flat else '/'}{original}"
