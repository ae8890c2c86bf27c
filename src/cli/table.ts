const GAP = '  ';
const NARROWEST = 10;

/**
 * Text from outside as one line that a terminal only shows. A control character could move the
 * cursor or reorder the line, and so hide a warning.
 */
export function plainText(text: string): string {
  return text
    .replace(/\s+/g, ' ')
    .replace(/[\p{Cc}\p{Bidi_Control}]/gu, '\uFFFD')
    .normalize()
    .trim();
}

/** Aligned columns under their headings. To fit the width, cells are wrapped and never cut. */
export function tableLines(
  headings: readonly string[],
  rows: readonly string[][],
  width = Infinity,
): string[] {
  const cells = [headings, ...rows].map((row) => row.map(plainText));
  const widths = headings.map((_, column) =>
    cells.reduce((widest, row) => Math.max(widest, row[column]?.length ?? 0), 1),
  );
  const widthAt = (limit: number): number =>
    widths.reduce((sum, each) => sum + Math.min(each, limit) + GAP.length, -GAP.length);
  let limit = Math.min(Math.max(...widths), width);
  while (limit > NARROWEST && widthAt(limit) > width) limit -= 1;
  const fitted = widths.map((each) => Math.min(each, limit));

  const rule = fitted.map((each) => '-'.repeat(each));
  const [head = [], ...body] = cells.map((row) => rowLines(row, fitted));
  // Rows of several lines would run together.
  const between = body.some((lines) => lines.length > 1) ? [''] : [];
  const spaced = body.flatMap((lines, index) => (index > 0 ? [...between, ...lines] : lines));
  return [...head, rule.join(GAP), ...spaced];
}

function rowLines(row: readonly string[], widths: readonly number[]): string[] {
  const columns = widths.map((width, column) => wrapped(row[column] ?? '', width));
  return Array.from({ length: Math.max(...columns.map(({ length }) => length)) }, (_, line) =>
    columns
      .map((lines, column) => (lines[line] ?? '').padEnd(widths[column] ?? 0))
      .join(GAP)
      .trimEnd(),
  );
}

/** Breaks at spaces, and inside a word only if it is longer than the line. */
function wrapped(text: string, width: number): string[] {
  return text.match(new RegExp(`\\S.{0,${width - 1}}(?= |$)|\\S{${width}}`, 'gu')) ?? [];
}
