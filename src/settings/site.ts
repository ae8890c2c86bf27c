import { isIPv6 } from 'node:net';
import { Injectable } from '@nestjs/common';
import { Settings } from './settings.js';

/** Where the service is. Links come from the settings, never from a request's Host header. */
@Injectable()
export class Site {
  /** Set again once the service listens, as the setting may be 0 for any free port. */
  port: number;

  constructor(private readonly settings: Settings) {
    this.port = settings.server.port;
  }

  get listensEverywhere(): boolean {
    return ['0.0.0.0', '::'].includes(this.settings.server.host);
  }

  get localUrl(): string {
    const { host, tls } = this.settings.server;
    const name = this.listensEverywhere ? 'localhost' : isIPv6(host) ? `[${host}]` : host;
    return `${tls ? 'https' : 'http'}://${name}:${this.port}`;
  }

  get baseUrl(): string {
    return this.settings.server.publicUrl ?? this.localUrl;
  }
}
