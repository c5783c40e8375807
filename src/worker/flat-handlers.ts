export const flatHandlers = {};
