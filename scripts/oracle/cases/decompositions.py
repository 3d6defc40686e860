"""The linalg namespace. Vectors whose signs are open are compared by adapters/decompositions.ts."""

from collections.abc import Callable
from typing import Any

import numpy as np

from inputs import Inputs
from oracle import Call, case

ORDERS = [None, 'fro', 'nuc', 1, -1, 2, -2, np.inf, -np.inf]


def side(g: Inputs) -> int:
    return g.pick([0, 1, 2, 2, 3, 3, 3, 4])


def stack(g: Inputs) -> tuple:
    return g.shape(1, 2, size=2) if g.chance(0.3) else ()


def matrices(g: Inputs, square: bool = False) -> np.ndarray:
    m = side(g)
    shape = (*stack(g), m, m if square and g.chance(0.95) else side(g))
    return g.array((m,) if g.chance(0.03) else shape, special=0)


def is_regular(a: np.ndarray, deficient: bool = False) -> bool:
    """Whether no singular value is small, or with `deficient` small but for those that are plainly zero."""
    if a.ndim < 2 or a.size == 0:
        return True
    s = np.linalg.svd(a.astype(float), compute_uv=False)
    return bool(np.all((s > 1e-2 * s[..., :1]) | (deficient & (s <= 1e-16 * s[..., :1]))))


def reference(name: str) -> Callable:
    return getattr(np.linalg, name.removeprefix('linalg.'))


def close(call: Call, *inputs: np.ndarray) -> Call:
    """NumPy takes some steps of a float32 problem in float32."""
    single = any(x.dtype == 'float32' for x in inputs)
    return call.within(ulps=64 if single else 4096, atol=1e-4 if single else 1e-10)


def right_sides(g: Inputs, a: np.ndarray) -> np.ndarray:
    rows = a.shape[-2:][0] + g.chance(0.05)
    shape = (rows,) if g.chance(0.4) else (*g.broadcastable(a.shape[:-2]), rows, side(g))
    return g.array(shape, str(a.dtype) if g.chance() else g.dtype(), special=0)


@case('linalg.solve', weight=2)
def solve(g: Inputs) -> Call | None:
    a = matrices(g, square=True)
    b = right_sides(g, a)
    return close(Call(np.linalg.solve, a, b), a, b) if is_regular(a) else None


@case('linalg.inv', 'linalg.det', 'linalg.slogdet')
def eliminations(g: Inputs, name: str) -> Call | None:
    a = matrices(g, square=True)
    if a.flags.writeable and a.ndim > 1 and a.size and g.chance(0.15):
        a[..., 0] = 0
    elif not is_regular(a):
        return None
    function = (lambda a: np.linalg.slogdet(a)._asdict()) if name == 'linalg.slogdet' else reference(name)
    return close(Call(function, a), a)


@case('linalg.matrixPower')
def matrix_power(g: Inputs) -> Call | None:
    a, n = matrices(g, square=True), g.int(-2, 5)
    if n < 0 and not is_regular(a):
        return None
    call = close(Call(np.linalg.matrix_power, a, n), a)
    # The products are taken in another order, and their terms may cancel.
    call.tolerance['atol'] *= 10.0 ** max(n - 1, 0)
    return call.differs('the first power is a copy', n == 1, then=np.copy)


@case('linalg.cholesky')
def cholesky(g: Inputs) -> Call:
    a = matrices(g, square=True)
    if a.ndim > 1 and a.dtype != bool:
        a = np.array(a)
        for i in range(min(a.shape[-2:])):
            a[..., i, i] = 40 if g.chance(0.95) else 0
        a = g.view(a)
    elif a.ndim > 1:
        a = np.eye(a.shape[-1], dtype=bool)
    return close(Call(np.linalg.cholesky, a, upper=g.chance()), a)


@case('linalg.qr', weight=2)
def qr(g: Inputs) -> Call | None:
    a, mode = matrices(g), g.pick(['reduced', 'complete', 'r'])
    # The sign of a reflection is open where rounding decides whether an element is zero.
    if a.ndim > 1 and a.dtype.kind == 'f':
        a = g.view((a + np.array([g.random.random() for _ in range(a.size)]).reshape(a.shape)).astype(a.dtype).round(3))
    elif min(a.shape[-2:]) > 1:
        return None

    def factors(a: np.ndarray, mode: str) -> Any:
        return np.linalg.qr(a, mode) if mode == 'r' else dict(zip('qr', np.linalg.qr(a, mode)))

    return close(Call(factors, a, mode=mode), a)


@case('linalg.eigh', 'linalg.eigvalsh')
def symmetric(g: Inputs, name: str) -> Call:
    def solved(a: np.ndarray, upper: bool) -> Any:
        w, v = np.linalg.eigh(a, 'U' if upper else 'L')
        return w if name == 'linalg.eigvalsh' else dict(eigenvalues=w, product=v * w[..., None, :] @ v.mT)

    a = matrices(g, square=True)
    return close(Call(solved, a, upper=g.chance()), a)


@case('linalg.svd', weight=2)
def svd(g: Inputs) -> Call:
    def solved(a: np.ndarray, fullMatrices: bool | None) -> dict:
        u, s, vh = np.linalg.svd(a, full_matrices=fullMatrices is not False)
        k = s.shape[-1]
        return dict(s=s, product=u[..., :k] * s[..., None, :] @ vh[..., :k, :], uu=u.mT @ u, vv=vh @ vh.mT)

    a = matrices(g)
    return close(Call(solved, a, fullMatrices=g.pick([None, True, False])), a)


@case('linalg.svdvals')
def svdvals(g: Inputs) -> Call:
    a = matrices(g)
    return close(Call(np.linalg.svdvals, a), a)


def cuts_clearly(a: np.ndarray, limit: float | None, relative: bool = True) -> bool:
    """Whether no singular value lies so near the limit that rounding would decide its side."""
    if limit is None or a.ndim < 2 or a.size == 0:
        return is_regular(a, deficient=a.dtype != 'float32')
    s = np.linalg.svd(a.astype(float), compute_uv=False)
    return bool(np.all(np.abs(s - limit * (s[..., :1] if relative else 1)) > 1e-3))


@case('linalg.lstsq', weight=2)
def lstsq(g: Inputs) -> Call | None:
    def fitted(a: np.ndarray, b: np.ndarray, rcond: float | None) -> dict:
        return dict(zip(['x', 'residuals', 'rank', 'singularValues'], np.linalg.lstsq(a, b, rcond)))

    a, rcond = g.array((side(g), side(g)), special=0), g.pick([None, None, 0.3])
    b = right_sides(g, a)
    return close(Call(fitted, a, b, rcond=rcond), a, b) if b.ndim < 3 and cuts_clearly(a, rcond) else None


@case('linalg.pinv')
def pinv(g: Inputs) -> Call | None:
    a, limit = matrices(g), g.pick([None, 0.3])
    options = {g.pick(['rcond', 'rtol']): limit} if limit else {}
    call = close(Call(np.linalg.pinv, a, **options), a)
    is_empty = a.size == 0 and a.dtype.kind != 'f'
    call.differs('pinv of empty integers is float64', is_empty, then=lambda x: x.astype(float))
    return call if cuts_clearly(a, limit) else None


@case('linalg.matrixRank')
def matrix_rank(g: Inputs) -> Call | None:
    a, (key, limit) = matrices(g), g.pick([('tol', None), ('tol', 2.5), ('rtol', 0.3)])
    call = Call(lambda a, **options: np.asarray(np.linalg.matrix_rank(a, **options))[()], a, **{key: limit})
    return call.indices() if cuts_clearly(a, limit, key == 'rtol') else None


@case('linalg.cond')
def cond(g: Inputs) -> Call | None:
    a = matrices(g, square=g.chance(0.8))
    if a.flags.writeable and g.chance(0.1):
        a[...] = 0
    elif not is_regular(a):
        return None
    p = g.pick(ORDERS)
    # NumPy refuses the nuclear norm of the NaNs that stand for a missing inverse.
    return close(Call(np.linalg.cond, a, p=p), a) if p != 'nuc' or is_regular(a) else None


@case('linalg.matrixNorm', 'linalg.norm')
def matrix_norms(g: Inputs, name: str) -> Call:
    a, order, keepdims = matrices(g), g.pick(ORDERS[1:]), g.chance(0.3)
    if name == 'linalg.matrixNorm':
        return close(Call(np.linalg.matrix_norm, a, ord=order, keepdims=keepdims), a)
    return close(Call(np.linalg.norm, a, ord=order, axis=g.pick([None, (-1, 0), (-2, -1)]), keepdims=keepdims), a)


@case('linalg.vectorNorm')
def vector_norm(g: Inputs) -> Call:
    a = g.array()
    options = dict(ord=g.pick([0, 1, 2, 2, 3, -1, np.inf, -np.inf]), axis=g.axes(a, none=0.3), keepdims=g.chance(0.3))
    return Call(np.linalg.vector_norm, a, **options).within(ulps=32)


@case('linalg.matmul', 'linalg.outer', 'linalg.cross', 'linalg.vecdot', 'linalg.tensordot')
def products(g: Inputs, name: str) -> Call:
    shapes = [(3,), (3,), (3,), (2,), (3, 3), (2, 3)]
    a, b = (g.array(g.pick(shapes), ('int32', 'float32', 'float64'), special=0) for _ in 'ab')
    options = {'linalg.tensordot': dict(axes=g.int(0, 1)), 'linalg.cross': dict(axis=g.pick([-1, -1, 0]))}
    return close(Call(reference(name), a, b, **options.get(name, {})), a, b)


@case('linalg.diagonal', 'linalg.trace', 'linalg.matrixTranspose')
def last_axes(g: Inputs, name: str) -> Call:
    a = matrices(g)
    if name == 'linalg.matrixTranspose':
        return Call(np.linalg.matrix_transpose, a)
    return close(Call(reference(name), a, offset=g.int(-1, 1)), a)
