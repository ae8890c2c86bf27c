-- Format 3, as the service stored it on 2026-12-20 under the tests' storage key. Never edit it.
PRAGMA foreign_keys = off;
BEGIN TRANSACTION;
CREATE TABLE audit_anchor (
      seq bigint primary key, mac text not null, signature text not null);
CREATE TABLE audit_entries (
      seq integer primary key, at integer not null, patient_hash blob, user_hash blob,
      request_id text, address text, client text, organization text, source text, outcome text,
      details blob not null, mac blob not null) strict;
INSERT INTO "audit_entries" VALUES(100000,1797768000573,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,X'0003C8D19BED80D9320A7F619FB241815BE00923276345F891567FB61BD8D68E9056',X'8673AA2210F8B9EF2FF5404B2C9950042384E79D211DD6044CB60B71D4E313C6');
INSERT INTO "audit_entries" VALUES(100001,1797768000550,NULL,X'F24F2E5D156F5A825BDA5AC76A63C6','234a37be-9503-48f0-880d-9ab5491f428d','127.0.0.1','ehr','1.2.246.10.99999999.10.0','database','success',X'0003A064621C87CF843489AC89D1B492B65D7DEE1694DEC1315DF117DF9EC6CB142324A0F94866D4A882781401E1A7A153813F4EDC920B43074D946E76124587A17A1B5B6FD211813B623A2C30192FF0E6ACC4AB899D966432A9B2',X'420238C84032358C77A043FB643B7CC195E4B9D001AEEB2A0295F5BA771C4E9A');
INSERT INTO "audit_entries" VALUES(100002,1797768000571,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,X'00035405E95706F836848A49E1045BD7C766C68A1E38314EA7CC292B24473D733936',X'6C5F54F5FCEA3C132EB5FAB641439B1A00358FE8BB7BFA2128C6031253E60432');
INSERT INTO "audit_entries" VALUES(100003,1797768000623,NULL,X'F24F2E5D156F5A825BDA5AC76A63C6','321d76da-c45e-4d11-b0d1-ced9bd8e2cd4','127.0.0.1','ehr','1.2.246.10.99999999.10.0','database','success',X'0003523AC7855A46A8F58570D505B7B170D303555C0A6E546621E86309ED1829F1AF46E3B7EAD583CAE47F4CFDDE7D242C0403176C7F9F22804A1C6EB20CF5031B3D658EC3CF72FD733B9732538BDB641B487226C9F33F82243EFAE9',X'0F7F43D3A2594843A05B6A9F0922B0A90715E6251188054B6088FC48CA538305');
INSERT INTO "audit_entries" VALUES(100004,1797768000884,X'F2B53258544224933A96903A387C39',X'F24F2E5D156F5A825BDA5AC76A63C6','58aade75-9dc6-4e4c-a870-2fbe018d7c38',NULL,'ehr','1.2.246.10.99999999.10.0','kanta','success',X'0003E9F25DC1D51E4C95539613C30C33DE99F0ADC9882BED285F9012712B7741E4B482380439BAA708F2E1C66CDE35DF48922DC33C5F03CA419EB38BB8347CEE1D7BA0F40D1F96B35E3042F964E8049ABDD1BD6C2C8A434B0F52ED4EF693F75B42FC32D4441F968E608CC7B35D80A273AC3F8EED2A0F14AE6F3CAAC2579E149975ED1BD9791BAF75BE0085B5A84FFCD8F9436CFE429FE7C8A113FCB8166FE7528B8AD2393D1296C7AEA8D75535',X'2C094C05426D72AE2519F420F5CE42A2837C36AC4165621D701E4DA660891FC4');
INSERT INTO "audit_entries" VALUES(100005,1797768001291,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,X'0003925822A2F54FF1B0F92F1BD5D42853FE76E182FDE961C1797B6E4611B2677D9F13F9878EF98F2DE31E05489ACB8D6136A64AB91C57868909881CC85EDF4A0D90D29393AF768CF9CB5F2255975C214EB42B203C329E0ADEDEDC18F9679FEDEEA4A09B',X'C6853387786EB4450925328CAE4741A5863650A5DA3B7C219A82F9A9075F16AD');
INSERT INTO "audit_entries" VALUES(200000,1797768001204,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,X'0003BC78BA3A5C597B829545E101B0BC722B266A6DC40C7DDDD94FAEF2A22C93DAA777F8AC83E3314ED635942B1F00D75DDF87D1791C68EBAFEBAC83C03E556BB007C5CFE54A1DD300E3A4BAB06410AF7C4A7825F61F7E9056783AEAF8DC523DF2835A28',X'451B85CAAF2DC4A755032620CAF641D52E730B226772370FBBBA655B8E58AD91');
INSERT INTO "audit_entries" VALUES(200001,1797768001195,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,X'0003AA5017FC283AFB88C73964C38B59628EED100B8324876D989E3CC7494EB66E202207CF14C43F784EB4AD418C31BF9C61C630AE7FB2DF8C5DB25825F27E70483E263FE80D9E305BCF0FE386EF0AF0611C3D14F5BC8E78E5E1CAF1A1725AEAE07404EC',X'EE511219B44A03DE00EB4CD05AAC0A2924F378B64803141662C749032B68D472');
INSERT INTO "audit_entries" VALUES(200002,1797768001196,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,X'00034F7400ECE44F6A756EC3FD976724EBA41D5D446C18E5BE831BB23282AC3ECD02479FE75B71470CD18DEFA08F2D4747E5EEF386904F284F685F41F0A1CB2CFD3C24B2F5D27E910D9EA16CC24673C618772C07E67CE76A95A72138A6C2E10B767FB4B2',X'0524ED7E6C140C7FFF6DAAC63523E303805EA1A2F43A3D78419D917FAC37D7D1');
INSERT INTO "audit_entries" VALUES(200003,1797768001239,X'F2B53258544224933A96903A387C39',X'F24F2E5D156F5A825BDA5AC76A63C6','02e44cb4-11b5-47ed-882a-0e112bda70bf','127.0.0.1','ehr','1.2.246.10.99999999.10.0','kanta','success',X'00031F9485F31E6D1753863000136BD8E2325999B143C66D8835D57A9CBFCB44A08D94BBC19DFC9EFB0B2C6393C91AF50272A0C2075524B1217172C27354F1B073014C1FD9DA4F4E968019A29879D2BBDF2D31773F98C8F3FBA119261F34314B2E3F96FDB4F4B37BD9309001F84EDB4CE73D421BF636EB6CA165957760967E606C661D52C53C1D4E17871FFA6D799BB95D1A98C194E3F1C679DDC90F16335D73E87D733E1226FBDF7C46',X'15B362F8FD878206E29D821CFC526BF277DEB97926056DD40A65BC0927E68D0C');
CREATE TABLE audit_log (
      seq integer primary key, at bigint not null,
      request_id text not null, address text, client text, organization text, patient_hash text,
      source text not null, outcome text not null, details text not null, mac text not null);
CREATE TABLE audit_log_users (seq integer primary key, user_hash blob) strict;
CREATE TABLE observation_head (head bigint not null, retry_after bigint not null default 0);
INSERT INTO "observation_head" VALUES(2,0);
CREATE TABLE observations (seq integer primary key autoincrement, at bigint not null, patient_hash text, role_hash text not null, details text not null);
INSERT INTO "observations" VALUES(1,1797768000878,'lHIMkMxypW4mSTVe0nEX5sr7','-eCTomd-Jt1sPxhEmmxVWvXb','3.DM3ezmXCSNQJsYfeQbg_duZpw9RC9ed7Im8_lTjJIxqX9mlKwQl-beqVvLsVPu4Nn94VIizftbmQEDTyaAdeJGHKPyEaSancSslUNbFiFyBczJ46ilQxmfgK5MHIzTF4cNzaKCqocHjBssyovRf8X5pTYnb7FGzeto0w_GxyaFvKC6GvfYb1YgFT_2D-piG8ufRAOxUgiAy90cpfIAE0VmeWff--7hxitqpjxI-OQMnPFexdY5UDreFm7JsEiv-NbKSqSsdBXQnsZobcUs4JKNovzYC_I7iR8EmzO-tvHj76wNsDixBck-EkojK77EZljdrRMKFccAUCvJmA9uQvJUi41n1FnRjVmOUPcl_aYHlUsNUlQLGXS-4TUEBeB1VIcUWvpAo34dLyYmkpP3lqSIg29Wn1f91yEID2OUXlmkNJqxNCHR8JiOV0SZu3hepk6j4CfmCyfR4YqMjPnPpk4oKdsYt8Dh-Rgf6aGQjdug');
INSERT INTO "observations" VALUES(2,1797768001232,'lHIMkMxypW4mSTVe0nEX5sr7','-eCTomd-Jt1sPxhEmmxVWvXb','3.I9j_3PhCmKU2F8MOrkHcCmLSh_0SKQl0NzgBKdzZXY5adZptixd0f6qlC-Uw-pA7jo-VLRNB3VMoz6KcZHY4aSynJIGZiBgKsokTPz3lUGSueOqCg1wcz5h0p4tgcLu8vQow3PlAaFC3gwJ7XBkxDSDcH9HgTT7FpgUpkofoAGydQpPvyLKO0rwTEeNqxBQF1p7GyF3wYGu-qjmhL49w-xkzacIlAQFbf32boiosxNhtuq95GNPS3VoUCeHt_diOXUnijlOsW1551CELa-qwqKUlktZzIAlqw1XCyQvg3QA0_ZY4B_cuLo3laVsAxh1_Y_jbKDfh0Qq2fcxHkujoPThXN1c-HxznWF5Oass9bqSL-AutuMBZ912aMPuGkN-PqmgwWjbmhX7pcG28xXj5o8e2yROf8aPB3qLUWt0D0JPB5PAZNbJtJ0e3A2kIiZJAiTBIPRbFC5bxsAfiGWOoJiwTIW4r6NEURyFP6T0hpQ');
CREATE TABLE schema_version (version integer primary key);
INSERT INTO "schema_version" VALUES(1);
INSERT INTO "schema_version" VALUES(2);
INSERT INTO "schema_version" VALUES(3);
CREATE TABLE storage_keys (
      id integer primary key, purpose text not null, wrapped text not null);
INSERT INTO "storage_keys" VALUES(1,'lookup','huGh6mRr9ehUKRMymwjfjYELa41mCQv2O1t9Eh4UzbEEzvNwFlX3QOni0jTNfkEZg0o45HMPypKs7uTm');
INSERT INTO "storage_keys" VALUES(2,'chain','kOX5Ew5UgWvmmjbJD3aOJZq46thyBs87vU1RBUoiH-pOkGSx0o_RT3zUI07eiOXI1CYJLybbSKN8SZKp');
INSERT INTO "storage_keys" VALUES(3,'data','RhOrr-G38elUewO98QVTZsdULXPGu-liiPbBCndPxPzFOiTYkzW_5A00yiIkp9I478OEvbtr1-KUCjZK');
CREATE TABLE sync_batches (
      run_id text not null references sync_runs on delete cascade, number integer not null,
      patient_hashes text not null, available_at bigint not null default 0, failures integer not null default 0,
      primary key (run_id, number));
CREATE TABLE sync_changes (
      list_id text not null, seq bigint not null, patient_hash text not null, at bigint not null,
      change text not null, primary key (list_id, seq),
      foreign key (list_id, patient_hash) references sync_patients on delete cascade);
INSERT INTO "sync_changes" VALUES('e4fc05bd-a3c9-47aa-b42f-c17a2d3391a2',1,'lHIMkMxypW4mSTVe0nEX5sr7',1797768000909,'3.d1bLOpN85m85u9ToIAE7eFaonubqrepBVZiVyvMfEjSirn2qegaG0cC88R4w-uhFLnUvYE-8-Hkl9xXV9_qZvZ4PaemAd7B4G98VNKndU-iwr22V9d6D2dbZhp8asQZKoEzdBdIXsCbA31mPtpY3cXsML7P3zBJyOq_ZDdaE9LZLY_1pBuGegbDsRLDiMdUemKyLNfnLBvCT');
CREATE TABLE sync_checkpoints (
      list_id text not null references sync_lists on delete cascade, seq bigint not null,
      token text not null, primary key (list_id, seq));
INSERT INTO "sync_checkpoints" VALUES('e4fc05bd-a3c9-47aa-b42f-c17a2d3391a2',1,'b7OtE3oNTeMq');
CREATE TABLE sync_imports (
      list_id text primary key references sync_lists on delete cascade, id text not null,
      patients text not null);
CREATE TABLE sync_lists (
      id text primary key, client text not null, name text not null, context text not null,
      schedule text, time_zone text not null, webhook text, expires_at bigint not null,
      next_run_at bigint, last_change bigint not null, purged_through bigint not null,
      notified_through bigint not null, unique (client, name));
INSERT INTO "sync_lists" VALUES('e4fc05bd-a3c9-47aa-b42f-c17a2d3391a2','ehr','ward','3.8ww3KF7V_u9B6LAZwVtnTqUlIPUTSUyQCIDiGeYAw8BJEUs0orajXhHlxJO1EmL-SOa0K2ECCZIWRWo0YhImT_VWUiweldWHxtngsCxTIx73g-mMdTLm0A6R5Py1k9fChJB-Q7Ce9Gesl7o4JoqEBheC3sXq7hVr3zRe5_ROEX2NSaZIj90nEcRvM2zUYHf7sqs8bBUHSypYORxU_LMPjl0_u3In1EaqxDwz8JtT3Sqs8kSjiQCB26-CY8x4kMIw2qKMz7XoisranFs63wQaFKQ','30 3 * * *','Europe/Helsinki',NULL,1800360000549,1797816600000,1,0,1);
CREATE TABLE sync_outages (
      scope text primary key, first_run text not null, failures integer not null,
      cause text not null, last_at bigint not null, retry_at bigint not null, paused_at bigint);
CREATE TABLE sync_patients (
      list_id text not null references sync_lists on delete cascade, patient_hash text not null,
      code text not null, fingerprints text, fetched_at bigint, failure text,
      primary key (list_id, patient_hash));
INSERT INTO "sync_patients" VALUES('e4fc05bd-a3c9-47aa-b42f-c17a2d3391a2','lHIMkMxypW4mSTVe0nEX5sr7','3.eDKr5GhaStx-OX4vf7YZJTA7z8Xee2BaRILqZl1UPIcEzKybAJB5','3.TqBezbora1pKiyAUKGZvaQT6qroZ7STc_vFpoEIjWeZCfbND8F3Ws1ll-RqmlOu77xR0cntwGR0oa_VOEG0yzPvqc4hA-pyAQFbPZFDDHfOblkzq6gQBywOgCanazmFIP4pSglu8I-7up2ytfnls5MOJx-xhn1n647liMI2Cfa07wxNJr7xT1vRiTY57zi0dSqx5rqGY6qE2lzg3EUxbc5BxzxxinH9d2kwLVatosOrHqdb6lNoQXzZzK5f8dnz-q9QPJcZ6tBh1rfcdy-787kjwDsTh8F7K57VdImF6HXAfDPR3VRyAq6Irj4TUf2TrFO06imviLVwLFGqv7zuuuCBD4YSqfjQoUpms',1797768000819,NULL);
CREATE TABLE sync_runs (
      id text primary key, list_id text not null references sync_lists on delete cascade,
      state text not null, tick bigint, total integer not null, done integer not null,
      failed integer not null, error text, created_at bigint not null, updated_at bigint not null,
      finished_at bigint);
INSERT INTO "sync_runs" VALUES('58aade75-9dc6-4e4c-a870-2fbe018d7c38','e4fc05bd-a3c9-47aa-b42f-c17a2d3391a2','succeeded',NULL,1,1,0,NULL,1797768000627,1797768000911,1797768000911);
CREATE TABLE sync_snapshots (
      list_id text not null, patient_hash text not null, context_hash text not null,
      fetched_at bigint not null, answer text not null, observed_through bigint not null default 0, primary key (patient_hash, list_id),
      foreign key (list_id, patient_hash) references sync_patients on delete cascade);
INSERT INTO "sync_snapshots" VALUES('e4fc05bd-a3c9-47aa-b42f-c17a2d3391a2','lHIMkMxypW4mSTVe0nEX5sr7','QaFaSryKThb3M9iswfgL63M0',1797768000819,'3z.wn8wYUDRUEK3ubNOJNPPAxB3ii-79gz5GooEHRIzJg50juWdLU5FGYcGLq4MkNZoN4qZ0XA_UpgDJpLZukUPVL4V96w3lrDg34b6yKj90l-_bueb17i-tdOAx1_jOT-ijSUCub8VJWXMWnnXDGAE3xpobGerdvT4ymhGGsK95Lr92hlowHvQSNhvC2qRmUU8ffFvTNZxJFkFm-4XQOBIgvirGWB37a6ioaUxJ5tdroAwcO2OyRWdKar_SGlUUMBJMwll2Z_x82DdsRjD145VB8Rqb80zveCFIwKrzHaDTnpU8OkKBrdkr6FWV6aBWGFC2rAUrQakGCBM_68wTHVkwGUb9UGaAwRhar8IrggLNjUWVWOLknw2znw3G9RWl13p0Pxu27x_hWtC0HcnPGlQrcJfrWyszpVuKTIXWwO5przDnzHFrYrK3RJ0_Q_uDTDY_0JIszjW84dBdqIPKp0heSfE7vdAXuHfG1KOpsZVMdEez6gcEkxEqu0CiDgiHhoOYFPNPjHuFuBfmwdRduNQGcvMlyM_MoyyhXleW06nkV37kgn3CztcXLUQ-zsdFUBq62XmyNAxsSrnO23Fms2s_yRUdPZE3eCD0Bf_e36xZh95TW6BtF8pfV7-yOynlAydaSHepp0-M4NzfCvzMwm7XQVNurOciNkaLQ0x7pVotfeq5gXcbXYgjDkfkr-KASQGXI2mLK-IdgpGeuJ_Z2gbtVLJMxPX4dnbPFhRqhkjUS8bIqoGpzdEQSWSm7L8RkvlIFym8BAy_yyekz-tNJPYefUxRGZsP1jPexoaS8adilkmwLdvheFq5nF2IrkjDdqq0ru49Iqe5d-gPSuZbMwAISQPbL_hHBdEuX8L-iFiMjoSBmF1UeYjzlXXZd1tntyT7oRnZiqUW8SeOsHsNS4xGQ2TYoVaXKGaVgi8eApjs7vjsvrLBiuNR1KVWXgnfgr64jbPu-M5YzYUG8-q4H6vImlIXKYYnFVDK5aVIQH8lzWY9yjV0zc5t1P4Hc01ywIRxTOIXTOCHL1F50B7lGMuNwDbqWGvN0YqrxQxmyVgVX7v3paHJMGEIG1rm69uixE1OGnP8z7K_Oos6NhGBoXfK8rlp97RSA0qfET3SaRgr4GaqHXPF_nhcNHMnbQsTmHwvZEnPnM4ZuOQ3MNjuD_w3_Oz7L6d74O1SW8YAEpFQdtN9LAdOJOM2EVBRA6bg92Y0X1mMh1bPgDy-DlL7Tj2L4K9JtY3kaC9NyZrV55iPamHtIb1GQVgFRtN1MR6R8CkwiwGos28zU_GohjzqVvxHrnUCJsh99WJOVs7uJQ7HGyziADXZktXl3qD9cPUuJtfVHIs969QdzemDJsaE_rTOjdo1ShCjOZKum2lmPYcSre6L67LNPjj8IJ3NvOZUMvVGAkSV-wyGgkkIisBzYPNk9_hpn--NBfsy4PgsrWdkHecjklwR-iVqYo0YXlu__4sUVYbXMEGl31feA1INacUgafXfa_MhvF_oL2nvajG_ra7D8sU-N0j0XlRdrjhiD9CXwSDIwmX0Mud00GVotzbMOM1ySvmzFumVX1T9GT-7RS8fOBuatmibWPQrRLxX7LR0R8PJOk_6GbHM88ac31uKiLUT4qUGwS9ARM13q3RxEI-iJyDbTY1Sjp1Nr2rTQ9oXfNLeIKE9txkDMqoKrpCbshfqL_KiEBYbBa6rlPHzTYGZVuplWu_XJpEzv2na6y9DLj7T8MRghCSt9Bl_z689N-QXdmoRrKWSsqLZ0Kl0pk--fEifRnYYcU1tHC2xX11-LeCwRIUQ95EtWTWNftTHklFHU4mYGPOhFEKFpmrwJM3GzUMATQNBDwFyXKBEJ1fjQH6CgF6eyi7TEp9iet9L-yl8HAQH4pRQbtjlQ8Z1Z6fknnBd1ksfgIs5wdxH_W__9rbmBSvBUTUyP9UkvNhK79Ac9upKiiN7xtOX-KaB0pCFFBVgcJh6AuOK9KjmYokhNhNG7YjAxYK8gy5oS58CPsrBB4MkBBQBqD3NLcLMyAHPg',1);
CREATE TABLE webhook_outbox (
      id text primary key, list_id text not null references sync_lists on delete cascade,
      destination text not null, payload text not null, attempts integer not null,
      next_attempt_at bigint not null);
CREATE TABLE write_probe (filler blob);
INSERT INTO "write_probe" VALUES(NULL);
CREATE INDEX audit_log_by_patient on audit_log (patient_hash, seq);
CREATE INDEX audit_log_by_time on audit_log (at);
CREATE TRIGGER audit_log_no_update before update on audit_log
      begin select raise(abort, 'the audit log is append-only'); end;
CREATE TRIGGER audit_log_no_delete before delete on audit_log when old.seq > coalesce((select max(seq) from audit_anchor), 0)
      begin select raise(abort, 'the audit log is append-only'); end;
CREATE INDEX sync_snapshots_by_time on sync_snapshots (fetched_at);
CREATE INDEX sync_changes_by_patient on sync_changes (patient_hash, list_id);
CREATE INDEX sync_changes_by_time on sync_changes (at);
CREATE INDEX sync_runs_by_list on sync_runs (list_id, created_at);
CREATE UNIQUE INDEX sync_runs_one_at_a_time on sync_runs (list_id) where finished_at is null;
CREATE TRIGGER observations_move_head after insert on observations
      begin update observation_head set head = new.seq; end;
CREATE INDEX observations_by_patient on observations (patient_hash, seq);
CREATE INDEX audit_entries_by_time on audit_entries (at);
CREATE INDEX audit_entries_by_patient on audit_entries (patient_hash, at)
      where patient_hash is not null;
CREATE INDEX audit_entries_by_user on audit_entries (user_hash, at)
      where user_hash is not null;
CREATE INDEX audit_entries_openings on audit_entries (at, seq) where seq % 100000 = 0;
CREATE INDEX audit_log_users_by_user on audit_log_users (user_hash, seq);
CREATE TRIGGER audit_entries_no_update before update on audit_entries
      begin select raise(abort, 'the audit log is append-only'); end;
CREATE TRIGGER audit_entries_no_delete before delete on audit_entries when old.seq > coalesce((select max(seq) from audit_anchor), 0)
      begin select raise(abort, 'the audit log is append-only'); end;
CREATE TRIGGER audit_log_closed before insert on audit_log
      when exists (select 1 from audit_entries)
      begin select raise(abort, 'a newer release has taken over'); end;
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('observations',2);
COMMIT;
