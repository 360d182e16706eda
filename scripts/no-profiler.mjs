// Secretlint's profiler keeps every mark and searches them all on each call, which makes a long run quadratic.
export const secretLintProfiler = { mark() {} };
