export const chartQueries = {};
