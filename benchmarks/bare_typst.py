"""Compiles the sources in a folder to PDF in memory, on one reused compiler, and does nothing else."""

import sys
from pathlib import Path

import typst

if __name__ == "__main__":
    compiler = typst.Compiler(font_paths=typst.Fonts(include_system_fonts=False), ignore_system_fonts=True)
    for path in sorted(Path(sys.argv[1]).iterdir()):
        compiler.compile(input=path.read_bytes(), format="pdf")
