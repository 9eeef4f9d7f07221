/** Ends the output with the same line as the C tests, for tests/run.sh. */
export default class Count {
    passed = 0;
    failed = 0;

    onTestEnd(_test, { status }) {
        if (status === "passed") this.passed++;
        else this.failed++;
    }

    async onExit() {
        console.log(`${this.passed} passed, ${this.failed} failed`);
    }
}
