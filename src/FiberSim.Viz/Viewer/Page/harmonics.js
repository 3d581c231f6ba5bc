/**
 * The even, real harmonics in MRtrix3's basis and order, by the recurrence of the normalised Legendre functions.
 * @param {number} degree @param {number} polar The angle from z. @param {number} azimuth
 */
export function harmonicsAt(degree, polar, azimuth) {
  const values = new Float32Array(((degree + 1) * (degree + 2)) / 2),
    z = Math.cos(polar);
  let first = 1 / Math.sqrt(4 * Math.PI);
  for (let m = 0; m <= degree; m++) {
    let before = 0,
      legendre = m === 0 ? first : Math.SQRT2 * first,
      factor = Infinity;
    for (let l = m; l <= degree; l++) {
      if (l > m) {
        const next = Math.sqrt((4 * l * l - 1) / (l * l - m * m));
        [before, legendre, factor] = [legendre, next * (z * legendre - before / factor), next];
      }
      if (l % 2 === 1) continue;
      values[(l * (l + 1)) / 2 - m] = legendre * Math.sin(m * azimuth);
      values[(l * (l + 1)) / 2 + m] = legendre * Math.cos(m * azimuth);
    }
    first *= -Math.sqrt((2 * m + 3) / (2 * m + 2)) * Math.sin(polar);
  }
  return values;
}
