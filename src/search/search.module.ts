import { Module } from '@nestjs/common';
import { PrescriptionsModule } from '../prescriptions/prescriptions.module.js';
import { StorageModule } from '../storage/storage.module.js';
import { SearchService } from './search.service.js';

@Module({
  imports: [PrescriptionsModule, StorageModule],
  providers: [SearchService],
  exports: [SearchService],
})
export class SearchModule {}
