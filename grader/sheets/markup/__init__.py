"""Authors' Markdown and LaTeX, and anybody's text, in each format."""
