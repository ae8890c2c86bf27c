export type Post = <Body>(path: string, body: object) => Promise<Body>;

const { rawJSON } = JSON as { rawJSON?: (text: string) => unknown };
export const KEEPS_DIGITS = rawJSON !== undefined;

/** A number such as 0.50 stays as written, for JSON.stringify to show. */
function keepDigits(_: string, value: unknown, context?: { source?: string }): unknown {
  const source = typeof value === 'number' ? context?.source : undefined;
  return rawJSON && source && source !== String(value) ? rawJSON(source) : value;
}

/** Calls as one user until `signal` is aborted. Paths start from this script's, for a proxy's prefix. */
export function poster(headers: Record<string, string>, signal: AbortSignal): Post {
  return async <Body>(path: string, body: object): Promise<Body> => {
    const isForm = body instanceof URLSearchParams;
    const response = await fetch(new URL(`../${path}`, import.meta.url), {
      method: 'POST',
      headers: isForm ? headers : { ...headers, 'Content-Type': 'application/json' },
      body: isForm ? body : JSON.stringify(body),
      cache: 'no-store',
      redirect: 'error',
      signal,
    });
    const text = await response.text();
    if (response.ok) return JSON.parse(text, keepDigits) as Body;
    throw new Error(`HTTP ${response.status}. ${causeIn(text)}`);
  };
}

function causeIn(text: string): string {
  try {
    const { detail, issue } = JSON.parse(text) as {
      detail?: string;
      issue?: { diagnostics?: string; details?: { text?: string } }[];
    };
    return detail ?? issue?.[0]?.details?.text ?? issue?.[0]?.diagnostics ?? '';
  } catch {
    return 'The answer did not come from the adapter.';
  }
}
