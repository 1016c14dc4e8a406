// Works out R0 for the sliders' values, from the matrices that Wabah derived. Each derivation holds in a region, where
// some terms have given signs. Outside every region, R0 is not known.

function findR0(describeR0, sliders) {
  const { terms, regions } = describeR0(sliders);
  const signOf = value => (Number.isFinite(value) ? Math.sign(value) : 2);
  const region = regions.find(({ watched, signs }) => watched.every((term, i) => signOf(terms[term]) === signs[i]));
  const valueOf = term => (term === undefined ? 0 : terms[term]);
  const radiusOf = entries => (entries ? findGenerationRadius(Array.from(entries, valueOf)) : NaN);
  return { settled: radiusOf(region && region.settled), atStart: radiusOf(region && region.atStart) };
}

// The spectral radius of FV⁻¹, given the entries of F and then those of V. NaN if that is no next-generation matrix.
function findGenerationRadius(entries) {
  const size = Math.sqrt(entries.length / 2);
  const indices = Array.from({ length: size }, (_, i) => i);
  const f = indices.map(i => indices.map(j => entries[i * size + j]));
  const transposedV = indices.map(i => indices.map(j => entries[(size + j) * size + i]));
  const solveRow = factorMatrix(transposedV);

  // Every infection must end: the times that are spent in the compartments are finite and positive.
  const times = solveRow(indices.map(() => 1));
  const matrix = f.map(solveRow);
  const isProper = times.every(time => time > 0 && time < Infinity) && matrix.flat().every(entry => entry > -1e-12);
  return isProper ? findSpectralRadius(matrix) : NaN;
}

// It is the limit of the n-th root of the size of the n-th power, which repeated squaring reaches quickly.
function findSpectralRadius(matrix) {
  let power = matrix;
  let logarithm = 0;
  for (let squaring = 0; squaring < 45; squaring++) {
    const size = Math.max(...power.map(row => Math.max(...row)));
    if (size === 0) {
      return 0;
    }

    logarithm += Math.log(size) / 2 ** squaring;
    const scaled = power.map(row => row.map(entry => Math.max(0, entry) / size));
    power = scaled.map(row => combine(null, 1, row, scaled));
  }
  return Math.exp(logarithm);
}

// As in a report, R0 at the start is given too if it is 1 % away, or on the other side of 1.
function differsAtStart({ settled, atStart }) {
  const share = Math.abs(settled - atStart) / Math.max(settled, atStart);
  return share > ((settled > 1) !== (atStart > 1) ? 1e-9 : 0.01);
}
