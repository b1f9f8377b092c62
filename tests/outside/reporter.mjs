// Prints each failure, and then the totals as scripts/totals.py reads them.
export default async function* report(events) {
  let passed = 0;
  let failed = 0;
  for await (const { type, data } of events) {
    if (type === "test:pass") passed += 1;
    if (type === "test:fail") failed += 1;
    if (type === "test:fail")
      yield `FAILED: ${data.name}\n${(data.details.error.cause ?? data.details.error).stack}\n`;
  }
  yield `${passed} passed, ${failed} failed\n`;
}
