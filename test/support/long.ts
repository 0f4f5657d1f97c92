/** `npm run test:long` adds the tests that take longest, so that `npm test` stays within a few minutes. */
export const isLong = import.meta.env.MODE === "long";
