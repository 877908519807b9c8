export function isSameList(a: readonly unknown[], b: readonly unknown[]): boolean {
  return a.length === b.length && a.every((item, index) => Object.is(item, b[index]));
}

/** Remembers the last result of some work for each subject, for as long as the subject lives. */
export class Memo<Subject extends object, Result> {
  private readonly last = new WeakMap<Subject, { inputs: readonly unknown[]; result: Result }>();

  /** `inputs` must hold everything but the subject that the result depends on. They are compared by identity. */
  get(subject: Subject, inputs: readonly unknown[], work: () => Result): Result {
    const last = this.last.get(subject);
    if (last && isSameList(last.inputs, inputs)) return last.result;
    const result = work();
    this.last.set(subject, { inputs, result });
    return result;
  }
}
