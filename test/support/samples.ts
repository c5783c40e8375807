export const times = (length, make) => Array.from({ length }, (_, index) => make(index));

/** Unrounded draws from a seeded `Random`, by the name of their distribution. */
export const DRAWS = {
  normal: (random) => random.normal(10, 1, 12),
  lognormal: (random) => Math.exp(random.normal(0, 0.5, 12)),
  weibull: (random) => 3 * (-Math.log(1 - random.next())) ** (1 / 1.5),
};
