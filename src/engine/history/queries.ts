export const historyQueries = {};
