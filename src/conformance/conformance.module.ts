import { Module } from '@nestjs/common';
import { ConformanceService } from './conformance.service.js';

@Module({ providers: [ConformanceService], exports: [ConformanceService] })
export class ConformanceModule {}
