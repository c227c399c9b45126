/** The fewest insertions, deletions, replacements and swaps of neighbours that turn a into b. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = rows[i] = [i];
    for (let j = 1; j <= b.length; j++) {
      const replace = rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swap = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? rows[i - 2]?.[j - 2] + 1 : NaN;
      row[j] = Math.min(replace, rows[i - 1][j] + 1, row[j - 1] + 1, swap || Infinity);
    }
  }
  return rows[a.length][b.length];
}

/** The known word that a mistyped one most likely stands for. */
export function nearest(word: string, known: readonly string[]): string {
  const typed = word.slice(0, 64).toLowerCase();
  const costs = known.map((candidate) => {
    const related = typed.length > 2 && candidate.length > 2 &&
      (candidate.includes(typed) || typed.includes(candidate));
    return editDistance(typed, candidate.toLowerCase()) / (related ? 4 : 1);
  });
  return known[costs.indexOf(Math.min(...costs))];
}
