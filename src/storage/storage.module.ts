import { Module } from '@nestjs/common';
import { Settings } from '../settings/settings.js';
import { Keyring } from './keyring.js';
import { openStorage, Storage } from './storage.js';

@Module({
  providers: [
    {
      provide: Storage,
      inject: [Settings],
      useFactory: ({ storage }: Settings) => openStorage(storage),
    },
    { provide: Keyring, inject: [Storage], useFactory: ({ keys }: Storage) => keys },
  ],
  exports: [Storage, Keyring],
})
export class StorageModule {}
