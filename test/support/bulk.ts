import { expect } from '@jest/globals';
import { until } from './cleanup.js';

export async function kickOff({ get }, group, query = '') {
  const { status, headers, text } = await get(`/fhir/Group/${group}/$export${query}`);
  expect([status, text]).toEqual([202, '']);
  return headers['content-location'];
}

/** The status answer that ends the polling. */
export const settled = ({ get }, location) =>
  until(async () => {
    const answer = await get(location);
    return answer.status !== 202 && answer;
  });

/** The resources in a manifest's files of one kind. */
export async function download({ get }, files) {
  const resources = [];
  for (const { type, url } of files) {
    const { status, text } = await get(url);
    const lines = text
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect([status, ...new Set(lines.map(({ resourceType }) => resourceType))]).toEqual([
      200,
      type,
    ]);
    resources.push(...lines);
  }
  return resources;
}

/** A whole export, as a client sees it. */
export async function exportOf(service, group, since) {
  const location = await kickOff(service, group, since ? `?_since=${since}` : '');
  const { body: manifest } = await settled(service, location);
  const bundles = await download(service, manifest.deleted);
  return {
    location,
    manifest,
    time: manifest.transactionTime,
    output: await download(service, manifest.output),
    bundles,
    deleted: bundles.flatMap(({ entry }) => entry.map(({ request }) => request.url.split('/')[1])),
    errors: await download(service, manifest.error),
  };
}
