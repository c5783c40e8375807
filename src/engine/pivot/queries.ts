export const pivotQueries = {};
