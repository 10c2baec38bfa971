"""The web pages: handing in, practice and the instructor's desk."""
