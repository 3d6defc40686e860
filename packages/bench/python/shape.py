import numpy as np

from harness import serve, timed


def each(
    expressions: list[str], timing: dict, a: np.ndarray, mask: np.ndarray, p: np.ndarray, **indices: np.ndarray
) -> list[dict]:
    """Times each expression. Indices get NumPy's own index type, which spares it a conversion."""
    names = {name: index.astype(np.intp) for name, index in indices.items()}
    names.update(np=np, a=a, mask=mask, p=p, v=a.ravel(), nested=a.tolist(), scratch=a.copy())
    names.update(rng=np.random.default_rng(1))
    return [timed(eval(f"lambda: {expression}", names), **timing) for expression in expressions]


serve(globals())
