export const statisticsQueries = {};
