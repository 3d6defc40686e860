"""A real photograph: scikit-learn's china.jpg, by danielbuechele (CC BY 2.0), scaled up from 640 x 427."""

import numpy as np
from PIL import Image, ImageOps
from sklearn.datasets import load_sample_image

from harness import serve


def colours(width: int, height: int) -> np.ndarray:
    picture = ImageOps.fit(Image.fromarray(load_sample_image("china.jpg")), (width, height), Image.Resampling.LANCZOS)
    return np.asarray(picture).reshape(-1, 3)


serve(globals())
