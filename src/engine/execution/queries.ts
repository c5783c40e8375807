export const executionQueries = {};
