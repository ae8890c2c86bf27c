// The servers that the adapter is measured against:
//   node rivals.js bare FILE                              sends the file's bytes
//   node rivals.js proxy URL CERTS AUTHORIZATION QUERY    asks Kanta, and parses and rewrites its JSON
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { Agent, request } from 'node:https';
import { join } from 'node:path';

function bare(file) {
  const bytes = readFileSync(file);
  const headers = { 'content-type': 'application/json', 'content-length': bytes.length };
  return (_, response) => response.writeHead(200, headers).end(bytes);
}

function proxy(url, certificates, authorization, query) {
  const [cert, key, ca] = ['client.pem', 'client.key', 'ca.pem'].map((name) =>
    readFileSync(join(certificates, name)),
  );
  const headers = { authorization, 'content-type': 'application/fhir+json', 'x-request-id': '1' };
  const options = { method: 'POST', headers, agent: new Agent({ cert, key, ca, keepAlive: true }) };
  return (_, response) =>
    request(url, options, (answer) => {
      const chunks = [];
      answer.on('data', (chunk) => chunks.push(chunk));
      answer.on('end', () => {
        const body = JSON.stringify(JSON.parse(Buffer.concat(chunks).toString()));
        response.writeHead(answer.statusCode, { 'content-type': 'application/json' }).end(body);
      });
    }).end(query);
}

const [kind, ...args] = process.argv.slice(2);
const server = createServer({ bare, proxy }[kind](...args));
server.listen(0, '127.0.0.1', () => console.log(`http://127.0.0.1:${server.address().port}`));
