export const LANGUAGES = ['fi', 'sv', 'en'] as const;
export type Language = (typeof LANGUAGES)[number];

/** The language that an Accept-Language header likes best. Finnish when it names none of ours. */
export function languageOf(acceptLanguage: string | undefined): Language {
  const weights = new Map<string, number>();
  for (const range of acceptLanguage?.toLowerCase().split(',') ?? []) {
    const language = /^\s*([a-z]+|\*)/.exec(range)?.[1] ?? '';
    const weight = Number(/;\s*q\s*=([^;]*)/.exec(range)?.[1] ?? 1) || 0;
    weights.set(language, Math.max(weight, weights.get(language) ?? 0));
  }
  const weightOf = (language: string): number => weights.get(language) ?? weights.get('*') ?? 0;
  // In a tie, the one named first wins.
  const named = [...weights.keys()].flatMap((name) => LANGUAGES.filter((ours) => ours === name));
  const liked = [...named, ...LANGUAGES].filter((language) => weightOf(language) > 0);
  return liked.sort((a, b) => weightOf(b) - weightOf(a))[0] ?? 'fi';
}
