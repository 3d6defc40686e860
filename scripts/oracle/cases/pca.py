"""Principal components, against scikit-learn's full SVD. It works in float64 here, and is rounded afterwards."""

import numpy as np
from sklearn.decomposition import PCA

from oracle import Call, case


def float_of(*arrays):
    return 'float32' if all(array.dtype == 'float32' for array in arrays) else 'float64'


def fit(points, components):
    model = PCA(components, svd_solver='full').fit(points.astype('float64'))
    fields = {
        'components': model.components_,
        'mean': model.mean_,
        'variances': model.explained_variance_,
        'varianceRatios': model.explained_variance_ratio_,
    }
    return {name: values.astype(float_of(points)) for name, values in fields.items()}


def is_settled(points, components):
    """Whether rounding decides nothing: the variances lie apart, and one entry of each component is the largest."""
    try:
        with np.errstate(all='ignore'):
            kept, every = fit(points, components)['components'], fit(points, None)
    except ValueError:
        return True
    ratios = np.append(every['varianceRatios'], 0)
    sizes = np.sort(np.abs(np.pad(kept, ((0, 0), (0, 1)))))
    return (
        every['variances'][0] > 1e-9
        and (-np.diff(ratios)[: len(kept)] > 0.01).all()
        and (sizes[:, -1] - sizes[:, -2] > 0.001).all()
        and (np.abs(np.cumsum(ratios) - (components or 2)) > 0.001).all() | isinstance(components, int)
    )


@case('pca', weight=5)
def pca(g):
    shape = g.pick([(g.int(3, 10), g.int(1, 4)), (g.int(2, 5), g.int(4, 9))])
    points = g.array(shape, special=g.pick([0] * 19 + [0.1]))
    if points.dtype.kind != 'f' and np.abs(points.astype('float64')).max() > 9:
        return None
    shifted = points.dtype.kind == 'f' and g.chance(0.3)
    if shifted:
        points = g.view(points + points.dtype.type(1e6))
    components = g.pick([None, 0.6, 0.9, 1, 2, g.int(1, min(shape) + 1)])
    atol = 1e-4 if points.dtype == 'float32' else 1e-8 if shifted else 1e-11
    return Call(fit, points, components=components).within(4, atol) if is_settled(points, components) else None


def transform(points, model):
    fitted = PCA()
    fitted.components_, fitted.mean_ = (model[name].astype('float64') for name in ('components', 'mean'))
    fitted.explained_variance_ = np.ones(len(fitted.components_))
    return fitted.transform(points.astype('float64')).astype(float_of(points, model['components']))


@case('pcaTransform', weight=2)
def pca_transform(g):
    cols = g.int(1, 5)
    points = g.array((g.int(1, 4), cols + g.chance(0.05)), special=0)
    components, mean = (g.array(shape, ('float32', 'float64'), special=0) for shape in [(g.int(1, 3), cols), (cols,)])
    atol = 1e-4 if float_of(points, components) == 'float32' else 1e-12
    return Call(transform, points, {'components': components, 'mean': mean}).within(4, atol)
