// Dense matrices as arrays of rows, with arithmetic that shares nothing with the engine.

export const square = (p, entry = () => 0) =>
  Array.from({ length: p }, (_, i) => Float64Array.from({ length: p }, (_, j) => entry(i, j)));

export function dot(a, b, length = a.length) {
  let sum = 0;
  for (let k = 0; k < length; k++) sum += a[k] * b[k];
  return sum;
}

/** The lower Cholesky factor, or null when the matrix is not positive definite. */
export function cholesky(matrix) {
  const lower = square(matrix.length);
  for (let i = 0; i < matrix.length; i++) {
    for (let j = 0; j <= i; j++) {
      const rest = matrix[i][j] - dot(lower[i], lower[j], j);
      if (i === j && !(rest > 0)) return null;
      lower[i][j] = i === j ? Math.sqrt(rest) : rest / lower[j][j];
    }
  }
  return lower;
}

export const logDeterminant = (lower) => lower.reduce((sum, row, i) => sum + 2 * Math.log(row[i]), 0);

function solveLower(lower, b) {
  for (let i = 0; i < b.length; i++) b[i] = (b[i] - dot(lower[i], b, i)) / lower[i][i];
  return b;
}

export function solveUpper(lower, b) {
  for (let i = b.length - 1; i >= 0; i--) {
    b[i] /= lower[i][i];
    for (let k = 0; k < i; k++) b[k] -= b[i] * lower[i][k];
  }
  return b;
}

export function inverse(matrix) {
  const lower = cholesky(matrix);
  return square(matrix.length, (i, j) => +(i === j)).map((unit) => solveUpper(lower, solveLower(lower, unit)));
}
