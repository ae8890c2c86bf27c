import { Module } from '@nestjs/common';
import { KantaConnection } from './connection.js';
import { KantaService } from './kanta.service.js';
import { Resilience } from './resilience/resilience.js';
import { RetryAfter } from './resilience/retry-after.js';

@Module({
  providers: [KantaService, KantaConnection, Resilience, RetryAfter],
  exports: [KantaService],
})
export class KantaModule {}
