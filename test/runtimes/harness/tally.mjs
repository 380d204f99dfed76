/** Counts checks, prints each failure, and ends with 'N passed, N failed' and an exit code to match. */
export class Tally {
  passed = 0;
  failed = 0;

  /** Runs one check, which fails by throwing. What it returns is printed as a remark. */
  async check(name, work) {
    try {
      const remark = await work();
      this.passed++;
      console.log(`ok    ${name}${remark ? `: ${remark}` : ''}`);
    } catch (error) {
      this.fail(name, error.message);
    }
  }

  fail(name, reason) {
    this.failed++;
    console.log(`FAIL  ${name}: ${reason}`);
  }

  finish() {
    console.log(`${this.passed} passed, ${this.failed} failed`);
    process.exitCode = this.failed || !this.passed ? 1 : 0;
  }
}
