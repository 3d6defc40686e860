// The functions of `linalg` under their dotted names. Eigenvectors and singular vectors are multiplied out, since
// their signs are open.
import * as nd from 'ndshare';

const { matmul, matrixTranspose: transposed } = nd.linalg;

function eigh(a: nd.NDArray, options?: nd.TriangleOptions) {
  const { eigenvalues, eigenvectors: v } = nd.linalg.eigh(a, options);
  return { eigenvalues, product: matmul(v.multiply(eigenvalues.slice('..., None, :')), transposed(v)) };
}

function svd(a: nd.NDArray, options?: nd.SvdOptions) {
  const { u, s, vh } = nd.linalg.svd(a, options);
  const k = s.shape.at(-1);
  const product = matmul(u.slice(`..., :${k}`).multiply(s.slice('..., None, :')), vh.slice(`..., :${k}, :`));
  return { s, product, uu: matmul(transposed(u), u), vv: matmul(vh, transposed(vh)) };
}

export default Object.fromEntries(
  Object.entries({ ...nd.linalg, eigh, svd }).map(([name, fn]) => [`linalg.${name}`, fn]),
);
