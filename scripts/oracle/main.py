"""Checks ndshare against NumPy 2, and against scikit-learn where NumPy has no such function.

    npm run oracle                          a large fresh set, on every back end
    npm run oracle -- shape --project js    one area, on one back end
    npm run oracle -- shape --update        rewrite the committed fixture that `npm test` replays

To cover a function, add it to a file in cases/. Each file is an area with its own fixture.

    import numpy as np
    from oracle import Call, case

    @case('roll')                  # nd.roll; '.reshape' is a method or property of the first argument
    def _(g):                      # g draws seeded inputs: see inputs.py
        a = g.array()
        return Call(np.roll, a, g.int(-3, 3), axis=g.axis(a))    # nd.roll(a, 2, { axis: 1 })

Both sides get the same arguments on the same memory layout. The replay compares values, shapes, dtypes,
refusals, whether a result is a view, and what the inputs hold afterwards. oracle.py has tolerances and
declared differences. Where NumPy leaves a result open, export a function of the case's name from
packages/ndarray/test/oracle/adapters/<area>.ts: it is called in place of ndshare's.
"""

import argparse
import collections
import importlib
import itertools
import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

import oracle
from inputs import Inputs
from record import record

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
FIXTURES = ROOT / 'packages/ndarray/test/oracle/fixtures'
FIXTURE_BYTES = 140_000
FIXTURE_ROUNDS = 60


def draw_area(area: str, seed: int, rounds: int, budget: float) -> str:
    """One case a line. Each round draws every case `weight` times, until the rounds or bytes run out."""
    oracle.CASES.clear()
    importlib.import_module(f'cases.{area}')
    lines: list[list[str]] = [[] for _ in oracle.CASES]
    sources = [Inputs(f'{seed} {name} {make.__name__}') for name, make, _ in oracle.CASES]
    answered: set[str] = set()
    differences: collections.Counter[str] = collections.Counter()
    size = done = 0
    while done < rounds and size < budget:
        done += 1
        for (name, make, weight), source, drawn in zip(oracle.CASES, sources, lines):
            for _ in range(weight):
                call = make(source, name) if make.__code__.co_argcount > 1 else make(source)
                if call is None:
                    continue
                line, refused = record(name, call)
                drawn.append(line)
                size += len(line)
                differences.update(call.differences)
                if not refused:
                    answered.add(name)
    if unanswered := {name for name, _, _ in oracle.CASES} - answered:
        sys.exit(f'{area}: NumPy refused every case of {", ".join(sorted(unanswered))}; check the arguments')
    print(f'{area}: {sum(map(len, lines))} cases in {done} rounds, {size // 1000} KB')
    for text, count in differences.items():
        print(f'  declared difference in {count}: {text}')
    return ''.join(itertools.chain.from_iterable(lines))


def main() -> int:
    known = sorted(path.stem for path in (HERE / 'cases').glob('*.py'))
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument('areas', nargs='*', help=f'any of {", ".join(known)}; all by default')
    parser.add_argument('--update', action='store_true', help='rewrite the committed fixtures')
    parser.add_argument('--seed', type=int, default=random.randrange(10**9), help='repeat an earlier run')
    parser.add_argument('--rounds', type=int, default=300, help='draws of each case (default 300)')
    parser.add_argument('--project', help='one back end: js, wasm, or an instruction set such as avx2')
    options = parser.parse_args()
    if unknown := set(options.areas) - set(known):
        parser.error(f'no area {", ".join(unknown)}; the areas are {", ".join(known)}')
    if int(np.__version__.split('.')[0]) < 2:
        parser.error(f'NumPy is {np.__version__}; install NumPy 2')
    areas = options.areas or known
    if options.update:
        for area in areas:
            cases = draw_area(area, 0, FIXTURE_ROUNDS, FIXTURE_BYTES)
            (FIXTURES / f'{area}.jsonl').write_text(cases, newline='\n')
        return 0
    print(f'NumPy {np.__version__}, --seed {options.seed}')
    with tempfile.TemporaryDirectory() as folder:
        for area in areas:
            Path(folder, f'{area}.jsonl').write_text(draw_area(area, options.seed, options.rounds, np.inf))
        sys.stdout.flush()
        command = ['node', 'node_modules/vitest/vitest.mjs', 'run', 'oracle/replay.kernel']
        if options.project:
            command += ['--project', options.project]
        return subprocess.run(command, cwd=ROOT, env={**os.environ, 'ORACLE_FIXTURES': folder}).returncode


if __name__ == '__main__':
    sys.exit(main())
