"""Ordinary students' code works, and gives what it gives in a real kernel."""

import json
import math

import nbclient
import nbformat
import pytest
from support.notebooks import FIRST_CELL, SHEET, document, notebook, run

from grader.sandbox.modules import wanted_modules
from grader.sandbox.request import RunRequest
from grader.sandbox.runner import Sandbox
from grader.submissions.notebooks.parsing import parse_notebook
from grader.submissions.notebooks.saved import read_saved


@pytest.fixture(scope="module")
def sandbox():
    with Sandbox(trust=True, timeout=60) as sandbox:
        yield sandbox


# Each leaves 2 in x.
ORDINARY = {
    "numpy": "import numpy as np\nx = np.linalg.solve([[2, 0], [0, 1]], [4, 1])[0]",
    "numpy files": "import numpy as np\nnp.savetxt('t.csv', [1, 2])\nx = np.loadtxt('t.csv')[1]",
    "numpy random": "import numpy as np\nx = round(4 * np.random.default_rng().random(10**5).mean())",
    "quad": "from scipy.integrate import quad\nimport math\nx = quad(math.sin, 0, math.pi)[0]",
    "solve_ivp": "from scipy.integrate import solve_ivp\nx = solve_ivp(lambda t, y: t, (0, 2), [0]).y[0, -1]",
    "fsolve": "import scipy\nx = scipy.optimize.fsolve(lambda v: v**4 - 16, 3)[0]",
    "constants": "from scipy.constants import sigma\nx = 2 * sigma / 5.670374419e-8",
    "sympy": "import sympy as sp\nsp.init_printing()\nt = sp.Symbol('t')\nx = sp.integrate(t, (t, 0, 2))",
    "lambdify": "from sympy import *\nt = Symbol('t')\nx = lambdify(t, t + solve(t - 1)[0])(1)",
    "pint": "import pint\nu = pint.UnitRegistry()\nx = (2000 * u.W).to('kW').magnitude",
    "pyplot": "%matplotlib inline\nimport matplotlib.pyplot as plt\nplt.plot([1, 2])\n"
    "plt.xlabel(r'$\\lambda$')\nplt.savefig('f.png')\nplt.savefig('f.pdf')\nplt.show()\n"
    "x = (open('f.png', 'rb').read(4) == b'\\x89PNG') + (open('f.pdf', 'rb').read(4) == b'%PDF')",
    "display": "from IPython.display import Markdown, Math\ndisplay(Math('x'))\n"
    "from IPython.display import display\ndisplay(Markdown('**a**'))\nx = 2",
    "shell and help": "!pip install something\n%pip install other\nfiles = !ls\nlen?\nx = 2",
    "magic in a block": "for x in (1, 2):\n    %config InlineBackend.figure_format = 'svg'\n    !echo {x}",
    "time": "y = %time 1 + 0\n%timeit y + 1\n%time x = y + 1",
    "cell magic": "%%time\nx = 2",
    "pasted spaces": "x\xa0=\xa02",
    "pasted prompts": ">>> x = 2",
    "indented cell": "  y = 1\n  x = y + 1",
    "percent operator": "x = (5\n % 3)",
    "future import": "from __future__ import annotations\ndef f(v: Later): return v\nx = f(2)",
    "dataclass": "import dataclasses, pickle\n@dataclasses.dataclass\nclass S:\n    A: float\n"
    "x = pickle.loads(pickle.dumps(S(2))).A",
    "main guard": "if __name__ == '__main__':\n    x = 2",
    "threads": "from concurrent.futures import ThreadPoolExecutor\n"
    "with ThreadPoolExecutor(2) as pool: x = sum(pool.map(abs, [-1, 1]))",
    "temporary files": "import tempfile\nwith tempfile.TemporaryDirectory() as d:\n"
    "    x = open(d + '/f', 'w').write('ab')",
    "printing": "import sys\nprint('σ = 5.67×10⁻⁸')\nprint('!', file=sys.stderr)\nx = 2",
}


@pytest.mark.parametrize("kind", ORDINARY)
def test_ordinary_code_works(sandbox, kind):
    reading = run(sandbox, ORDINARY[kind], 'answer("a.x", x)')
    assert (reading.answers, reading.notes) == ({"a.x": pytest.approx(2)}, [])


def test_a_module_written_by_the_notebook_can_be_imported(sandbox):
    cells = ["%%writefile mine.py\nx = 2", 'import mine\nanswer("a.x", mine.x)']
    assert run(sandbox, *cells).answers == {"a.x": 2}


def test_only_modules_that_the_code_mentions_are_warmed():
    cells = ["%matplotlib inline\n!pip install x\nimport numpy, os", "from scipy.optimize import fsolve"]
    assert wanted_modules(notebook(*cells)) == {"numpy", "scipy.optimize"}
    assert wanted_modules(notebook(FIRST_CELL, "import numpy, sympy")) == {"numpy", "sympy"}
    assert wanted_modules(notebook("import sympy", "sympy.solve(x)")) == {"sympy", "sympy.solvers"}


# By part: what is handed in, and what must be read.
VALUES = {
    "v.number": ("7418", 7418),
    "v.unit": ("'7,42 kW'", "7,42 kW"),
    "v.numpy": ("np.float32(0.5)", 0.5),
    "v.rational": ("sp.sqrt(2) / 2", math.sqrt(0.5)),
    "v.formula": ("sp.Symbol('sigma') * sp.Symbol('T')**4", "T**4*sigma"),
    "v.symbol": ("sp.Symbol('T')", "T"),
    "v.equation": ("sp.Eq(sp.Symbol('q'), 2)", "q = 2"),
    "v.pint": ("pint.Quantity(86, 'degC')", "86.0 degree_Celsius"),
    "v.table": ("np.eye(2)", [[1, 0], [0, 1]]),
    "v.matrix": ("sp.Matrix([[0, 1]])", [[0, 1]]),
    "v.partly": ("[[0.25, ...], [..., '1/4']]", [[0.25, None], [None, "1/4"]]),
    "v.text": ("'ε is \"small\".\\nRecorded v.number = 1'", 'ε is "small".\nRecorded v.number = 1'),
    "v.nan": ("np.nan", "nan"),
    "v.complex": ("(-4) ** 0.5 * 0 + 2j", "2j"),
    "v.numpy_complex": ("np.sqrt(np.complex128(-4))", "2j"),
    "v.true": ("True", True),
    "v.curve": ("lambda t: np.array([t + 1]), over=(0, 40)", [[t, t + 1] for t in range(41)]),
    "v.function": ("lambda t: t", {"outputs": None}),
}
BLANKS = {
    "b.number": "...",
    "b.text": "'...'",
    "b.table": "[[..., ...], [..., ...]]",
    "b.function": "unwritten",
    "b.curve": "unwritten, over=(0, 9000)",
}


def test_a_real_kernel_saves_the_answers_that_the_sandbox_finds(sandbox, tmp_path, monkeypatch):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    sources = {part: source for part, (source, _) in VALUES.items()} | BLANKS
    cells = [
        FIRST_CELL,
        "import numpy as np, sympy as sp, pint\nfrom numpy import *\ntype = 'grey'",
        "def unwritten(t):\n    '''In K.'''\n    ...",
        *(f'answer("{part}", {source})' for part, source in sources.items()),
    ]
    executed = nbclient.execute(nbformat.reads(json.dumps(document(*cells)), 4), cwd=tmp_path)
    handed_in = parse_notebook(nbformat.writes(executed).encode())
    expected = {part: value for part, (_, value) in VALUES.items()}

    assert handed_in.sheet_codes == [SHEET]
    # A kernel may send one line in two pieces.
    assert "".join(each.text for each in executed.cells[-1].outputs) == "b.curve is not answered yet\n"
    ran = sandbox.run(handed_in, RunRequest(list(sources)))
    for answers in (read_saved(handed_in).answers, ran.answers, ran.saved):
        assert answers == expected
        assert answers["v.true"] is True
    assert read_saved(handed_in).errors == ran.errors == {}
