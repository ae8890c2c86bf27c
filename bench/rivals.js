// node rivals.js bare|plain FILE: the servers that cache hits are measured against.
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';

const [kind, file] = process.argv.slice(2);
const bytes = readFileSync(file);

function bare() {
  const headers = { 'content-type': 'application/json', 'content-length': bytes.length };
  return createServer((_, response) => response.writeHead(200, headers).end(bytes));
}

/** Nest on Express, node-cache's defaults and res.json, with no authentication or audit log. */
async function plain() {
  await import('reflect-metadata');
  const { All, Controller, Module, Res } = await import('@nestjs/common');
  const { NestFactory } = await import('@nestjs/core');
  const { ExpressAdapter } = await import('@nestjs/platform-express');
  const { default: NodeCache } = await import('node-cache');
  const cache = new NodeCache();
  cache.set('patient', JSON.parse(bytes));

  class Routes {
    answer(response) {
      response.json(cache.get('patient'));
    }
  }
  Res()(Routes.prototype, 'answer', 0);
  All('*path')(
    Routes.prototype,
    'answer',
    Object.getOwnPropertyDescriptor(Routes.prototype, 'answer'),
  );
  Controller()(Routes);
  class Application {}
  Module({ controllers: [Routes] })(Application);
  const app = await NestFactory.create(Application, new ExpressAdapter(), { logger: false });
  return (await app.init()).getHttpServer();
}

const server = await { bare, plain }[kind]();
server.listen(0, '127.0.0.1', () => console.log(`http://127.0.0.1:${server.address().port}`));
