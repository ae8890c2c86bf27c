import { expect, test } from '@jest/globals';
import { searchsetBytes } from '../../../src/fhir/bundle.js';

const json = Buffer.from('{"resourceType":"Basic","id":"ä"}');
const resource = { resourceType: 'Basic', id: 'ä' };

test('a page holds its links and matches, and never one fullUrl twice', () => {
  const links = [{ relation: 'next', url: 'https://example.org/fhir?page="2"' }];
  const match = { fullUrl: 'https://example.org/fhir/Basic/1', json };
  const bytes = searchsetBytes({ total: 5, matches: [match, match], issues: [], links });
  expect(JSON.parse(bytes.toString())).toEqual({
    resourceType: 'Bundle',
    type: 'searchset',
    total: 5,
    link: links,
    entry: [
      { fullUrl: match.fullUrl, resource, search: { mode: 'match' } },
      { fullUrl: expect.stringMatching(/^urn:uuid:/), resource, search: { mode: 'match' } },
    ],
  });
});

test('warnings without matches are one outcome entry', () => {
  const issue = { severity: 'warning', code: 'incomplete', message: 'Missing.' };
  const bytes = searchsetBytes({ total: 0, matches: [], issues: [issue, issue] });
  expect(JSON.parse(bytes.toString()).entry).toMatchObject([
    { search: { mode: 'outcome' }, resource: { issue: [{ code: 'incomplete' }, {}] } },
  ]);
});
