-- Format 3, as the service stored it on 2026-12-20 under the tests' storage key. Never edit it.
PRAGMA foreign_keys = off;
BEGIN TRANSACTION;
CREATE TABLE audit_anchor (
      seq bigint primary key, mac text not null, signature text not null);
CREATE TABLE audit_entries (
      seq integer primary key, at integer not null, patient_hash blob, user_hash blob,
      request_id text, address text, client text, organization text, source text, outcome text,
      details blob not null, mac blob not null) strict;
INSERT INTO "audit_entries" VALUES(100000,1797768000521,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,X'00030431C4B2DE2BFC66CDB1805BFD0E4F16C88330124E5C4669A0E20D99A4365BB6',X'4EE836ED9E773476A1BCCEDFFEA765613680CFD3C8B192A95D515F8A164ADFFC');
INSERT INTO "audit_entries" VALUES(100001,1797768000491,NULL,X'61BA36485AC55C7FF39135917AD700','5bba0f32-48ea-4bcb-aa4b-e001a1281bca','127.0.0.1','ehr','1.2.246.10.99999999.10.0','database','success',X'0003090F1214FAF8ABEB332641D38678EBA851C1AFDE14D6B711E62BC3353C4984DDB75AEB169C04B3F6319D65B5F007B5A71E0D19D75CC0B28B2CFB15A079A1680A15FC7C5E1F41BD3912E35ACE44425924EF50C39D6ED62848CA',X'136CEEA0A7FA8C2E78C78F0A9A5F9A01133675CB8B0BF3299CB0FBA955A8EEFB');
INSERT INTO "audit_entries" VALUES(100002,1797768000519,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,X'00033774C0462F4FC5E695563C24D271AE22BA6281EF6E6BE228DB7C6766BD7120EE',X'10D0B046A6BD9558C9099C07B2AB189E276D7882C7442EA73E943D38C4F02013');
INSERT INTO "audit_entries" VALUES(100003,1797768000580,NULL,X'61BA36485AC55C7FF39135917AD700','2e50543a-aebd-45fe-84e9-d0746c1cc7d9','127.0.0.1','ehr','1.2.246.10.99999999.10.0','database','success',X'00036A988D4990A82C6EF25B962946AD50F4A6CDA342C37AB878416214BB25051A9C2E8674F9A9F77BAF2FFBD5F2FD5E458BF898D251527E58376FFFE50906B8222C3C40AE698500D0FC3896D7065A0E13D94ACC9637FF239163DDE3',X'F8989FC3AFE53EA1528ECE0C864B0F9EBA20D443DD8DEE604319E23BFCF7EEA1');
INSERT INTO "audit_entries" VALUES(100004,1797768000850,X'B6DD3CF035316345E8EE3B1D856C40',X'61BA36485AC55C7FF39135917AD700','66f8f0a4-f617-4e9b-b696-51710d07eca1',NULL,'ehr','1.2.246.10.99999999.10.0','kanta','success',X'00038FF9457B60AA6E471F391863B7EC293EB742B32D9F6F7CE76A8AF5A4B1F0E80EDF3620BE20966C8163061B182EC7DCC7DC44707BAE901C796AF10B693750343C565430CE46C2DCE24DE075D6F2614B89A844C46E28384FDBDFBA0444BCBB079A078D5C549952B4E3006CA6F4EA26A61C450E957C1B7F4B1FC3FDBB2524EAC3C8B725C0FE7362B455675BF223357680A9940C7258F6B9CC185F057F4E74B6000186560E4EBB087EFBB477',X'76E7D088148117097CEB8F734F1F5615D5777AC753BDFE1BD7DB18A27855B9A8');
INSERT INTO "audit_entries" VALUES(100005,1797768001234,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,X'00037B92252C800C5C792F17CF74587F6E6A02D700D2A0C9386DD536A37C01D7AE8D7977C61B8A997CDCCCC719096D688A72F0DA5543EC9A21A446A6B4D791C000B0BDC42542CB760A2F5E0D2340F963336546EF2D3CC29A86F4CDB5311695113BB81915',X'98B32D99A7CBFD1944F96D6D3700E70D71738D8DA1D8EE27B2C8E1D504630090');
INSERT INTO "audit_entries" VALUES(200000,1797768001160,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,X'000381D4C6CD672F4004572125AAC189FA0E1C564665FD70A6D55E4E60CF3987903005ED67BE573A8866C41F4B6922A863BA5FCE9908E72C218E158019F5D033A73717D1D8CB5BFFBBCC89E9C31CD4AADAB7A642D7982489DF9498DF1D7502EFF11F1462',X'6980B5047303D9EB7006F80F7BC5D59DFE57388D4E64B28CDD79F0FF7EC95051');
INSERT INTO "audit_entries" VALUES(200001,1797768001150,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,X'0003F419E9FE4F785020ADDA90F979C5E46AEC4335ED2A2212963248AEF01A75BBC82CB5B366671319496556801E303ED8FFC4B99EC9E56F158314EC2B1A08D2B5FF317D992E1E2FC47276F470E5246C807D73DEB9FAE6BD1063E6B90DE1AA8A3FF42D90',X'D0FEA057DBC66575556C4FDA3B653537F1AE8E314AA4F44C85A34470EF6E8446');
INSERT INTO "audit_entries" VALUES(200002,1797768001151,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,X'000325C05B73FD7A42D2F598C199B327ACFDB64CC0FA174C812A2B9A15ED101440996C77C76247088490281D6840A8FA03464D4B10B1B94B88B1DBBDE69C0D4BEAC35A90ABBBAAB1752D8E3449A4188E0B0E2EA571908A6ADD59DCBD508B19A554BD3A74',X'DDAA2479BDD31615FE4C95E0D79B53F5265A61E72D89F7624B957068B2FD70C3');
INSERT INTO "audit_entries" VALUES(200003,1797768001192,X'B6DD3CF035316345E8EE3B1D856C40',X'61BA36485AC55C7FF39135917AD700','18322e4b-2afa-4fc3-b62a-7fd3beaeb608','127.0.0.1','ehr','1.2.246.10.99999999.10.0','kanta','success',X'00039C32E8847F1F62C0B96955DEA120B8076A843D8748C3F747973AD72FC3DFD8564A136FCAABBDB977859A7D7E590537CAD7804990788CD353BE5C2C4BD505C846F0A791728ABAD3D8424CD946DBA63C2F765A4E38FD267800CEBC382A6A07D102442BFEE1BCED7C363920FB03ADF2DA30608285B5C95B917A453FFC5797E15902EEA96DACAEA92E676E4957EB887F0C516ED25BEE19BAFF3EC746F27927DA1210B065A73F8DE18C5F7B',X'851107E437BAB4B14BE7D5A5A48373FF21A6FF18EF1090BCE393C3B2C1594279');
CREATE TABLE audit_log (
      seq integer primary key, at bigint not null,
      request_id text not null, address text, client text, organization text, patient_hash text,
      source text not null, outcome text not null, details text not null, mac text not null);
CREATE TABLE audit_log_users (seq integer primary key, user_hash blob) strict;
CREATE TABLE observation_head (head bigint not null, retry_after bigint not null default 0);
INSERT INTO "observation_head" VALUES(2,0);
CREATE TABLE observations (seq integer primary key autoincrement, at bigint not null, patient_hash text, role_hash text not null, details text not null);
INSERT INTO "observations" VALUES(1,1797768000844,'_2DARfPplHvz4beodil7ynt9','etgnPL-1RuUr2tCBLXaDRXzD','3.DuZ-fIfylpmrkuEs4E0cIczm4lQyIhMjcoZ0y4ZxlRvi3qdg3ABbqs-5B4-jtoIn3uDq42WVtHQpDPutvWJKnsvHG_YrzgSx-KigfgCbaiRMjsnJbW7ye8U8Ammh3f16QFfMXcL5k-C6LHQenbvDbZay4m9DkZ1YlNc_1vKhsMC_G5xpwioVik9SoarxCEKyqx_TKo66Kd7GnnFicFD6O2X50akP8mek_wU4Ze3MskY1-08ZGh4GOgnmF2xSYMtptMj2C7rnUjvUKlMnaccRT8EfkQ4CLwaXKbWSQCcUKHSIuQFUijHMNsQZ8hN7LDSJ6tHdrBxPznhKOzZiPGBey71yWBl_kYQuodJcJtsKgg7HRHJ3PUXfSYAM8SZq0vUZvNIXUnUljch_Vx6Yb9eELQaccMGn4BQi91XM76GyhFUSQGXk7bGBTA7xnevQ_AbRtTnhMpuIRTX7p04bm8qcsSygI82dWY8nYWiptWRJMg');
INSERT INTO "observations" VALUES(2,1797768001183,'_2DARfPplHvz4beodil7ynt9','etgnPL-1RuUr2tCBLXaDRXzD','3.D0MBx-8YzWGVTe62F9K7GMCRY9abj6LxIHX0oRKOMU0F7DVkjOqewtfLW4ly8lf5x2RtgFsoRkPEG4xSQDFNlU_mhNsAGZSsHhkFocJ2j-eNnrkHZQa2wANQM3-xBUd6UPcVC5fbVKZzHD4nLelqO5E2zad0CH9a67O_mSGcMRO_84RCVeRDhXXzPBrtgmqgRmiVJzz3u0Ei7MZbKHCxE0pkyfrumcWsAU3JoX-LDwtBSSpPBAhsdS48QMmihjnOjDgROPW35Tk0DmWzot2jXU9O2Ut_1fgB-0ARTSb48TDHPgzAfiJNwC_ySZMQfoZ9CKvTClileZSVNRrPrfWeLKujPFGc8Ywuhl6AEz5tUKnXkm1K_hCzdABUSPlNiQvYY9t2IiUArPwyISOIhki_wTHQKh0_7IUYIGMA-yZoimspd_E9PwkfiNZPvikBfVz_hLarA4E_yWhgkLH8s9d4nQ5EQ0LriQS3HhbDzPoISw');
CREATE TABLE schema_version (version integer primary key);
INSERT INTO "schema_version" VALUES(1);
INSERT INTO "schema_version" VALUES(2);
INSERT INTO "schema_version" VALUES(3);
CREATE TABLE storage_keys (
      id integer primary key, purpose text not null, wrapped text not null);
INSERT INTO "storage_keys" VALUES(1,'lookup','kxDdDkSzpqr51AnNxdCg5BdzcgdszPXPWlQgEhfcfx2qxkN4puuR3dDJPpJ2ke0XCAIEbJEKpSC1rraf');
INSERT INTO "storage_keys" VALUES(2,'chain','chejgbHtMyMaZ1RWJtqYQg6hv-M6VnkzQmGsDYF87EXqACq8kt-Drh8q_53RaRq23r0W1K_H5VQUjEbz');
INSERT INTO "storage_keys" VALUES(3,'data','2OS-uWPM6u1L4wRV2XXvTLmdWML0nnfelcjVyaRb2KiEl92Zd_jDbhlNLpf5L7Md5izGbgvDIBiecFeO');
CREATE TABLE sync_batches (
      run_id text not null references sync_runs on delete cascade, number integer not null,
      patient_hashes text not null, available_at bigint not null default 0, failing_since bigint,
      primary key (run_id, number));
CREATE TABLE sync_changes (
      list_id text not null, seq bigint not null, patient_hash text not null, at bigint not null,
      change text not null, primary key (list_id, seq),
      foreign key (list_id, patient_hash) references sync_patients on delete cascade);
INSERT INTO "sync_changes" VALUES('bdc8319b-4dcc-44ee-9ac2-3e94b00b3731',1,'_2DARfPplHvz4beodil7ynt9',1797768000874,'3.Q_iE9yZzUZG_dmP5HgO8H4k2SYEAj3xj7ikmx86K9JGFKayfeubSHfGHemCWMSxPDdJbOFI-ZXvfCNqOEnXje-2KOIrxlWBleh29cbeskqL548H1gPpJ2cmDu2CTBCR4VvLwhgkx9_jtfeG-XFRfO9wEakQyR8tWjavc4nkw-wZktINj8KbTpCWvjTcpaugcD2Ra8fN6q7bk');
CREATE TABLE sync_checkpoints (
      list_id text not null references sync_lists on delete cascade, seq bigint not null,
      token text not null, primary key (list_id, seq));
INSERT INTO "sync_checkpoints" VALUES('bdc8319b-4dcc-44ee-9ac2-3e94b00b3731',1,'_FtQGnB-LIy5');
CREATE TABLE sync_imports (
      list_id text primary key references sync_lists on delete cascade, id text not null,
      patients text not null);
CREATE TABLE sync_lists (
      id text primary key, client text not null, name text not null, context text not null,
      schedule text, time_zone text not null, webhook text, expires_at bigint not null,
      next_run_at bigint, last_change bigint not null, purged_through bigint not null,
      notified_through bigint not null, unique (client, name));
INSERT INTO "sync_lists" VALUES('bdc8319b-4dcc-44ee-9ac2-3e94b00b3731','ehr','ward','3.piOGZRp2BiImgcPcxEMZJhgLxfMLrZL9V0tqL5HM6QPz5MD_4cWArcrkGJgmOnDW9e9guq9KEWeRSXsT_2M73YtJfdxqT04I_fagMKdWeruFxHxJKwNYC1yb9R1_4v7LRzttSv0s6Jlqjm6Z9lliOpyNrQsTPpbmN-mU6LnD6d9o0MYP8KTSEFIbIvljDOJxrg_3g-u5P57sQgGV3OaXLH1d4up_1DFPXohdU8m2IKx4ExKt3RYKeBzfWqx5RABmksv16NIc80t4aOS2P1dcHNc','30 3 * * *','Europe/Helsinki',NULL,1800360000491,1797816600000,1,0,1);
CREATE TABLE sync_outage (
      failures integer not null, since bigint not null, failed_at bigint not null,
      cause text not null, probe_at bigint not null);
INSERT INTO "sync_outage" VALUES(0,0,0,'',0);
CREATE TABLE sync_patients (
      list_id text not null references sync_lists on delete cascade, patient_hash text not null,
      code text not null, fingerprints text, fetched_at bigint, failure text,
      primary key (list_id, patient_hash));
INSERT INTO "sync_patients" VALUES('bdc8319b-4dcc-44ee-9ac2-3e94b00b3731','_2DARfPplHvz4beodil7ynt9','3.i7-NmAGoF_DwyShZSnNiOtb_9t8Qj6yx9uh0-4N4OWGnz9CjHgfR','3.3jvtrtz6AkhHpZCsvFMwVLVaOt0qIpX1_ne7kDKr4saCbcciAG7zJf63NrIuaQImIoRavn4BeQuXKKkEpiB6bFsUZ1UMeA01ezek08zADYQnA6MJ4ddzcSWptBeX1j0-gs7VJ-bqOyUISmXukgusGioto8ElUzxSRcRJ4FYseYYL9An7xSiXxsZ14XHgcAeTy9eY7yLDO1a8yfrXJizRGeq2vVN9iUQ9KerH2HWqebZtI7jBwfNtJXBTmXB3b-M7TC0-bhP_ZO-6eSEH4m4Tlg9o3kSsw9JwcJYQMKz7e5blhwh3hz1TtAkRpVshhCZsvtOIJiMfHBEIt2KAPQUZfLYeEBDt-LfK3s0V',1797768000774,NULL);
CREATE TABLE sync_runs (
      id text primary key, list_id text not null references sync_lists on delete cascade,
      state text not null, tick bigint, total integer not null, done integer not null,
      failed integer not null, error text, created_at bigint not null, updated_at bigint not null,
      finished_at bigint);
INSERT INTO "sync_runs" VALUES('66f8f0a4-f617-4e9b-b696-51710d07eca1','bdc8319b-4dcc-44ee-9ac2-3e94b00b3731','succeeded',NULL,1,1,0,NULL,1797768000585,1797768000877,1797768000877);
CREATE TABLE sync_snapshots (
      list_id text not null, patient_hash text not null, context_hash text not null,
      fetched_at bigint not null, answer text not null, observed_through bigint not null default 0, primary key (patient_hash, list_id),
      foreign key (list_id, patient_hash) references sync_patients on delete cascade);
INSERT INTO "sync_snapshots" VALUES('bdc8319b-4dcc-44ee-9ac2-3e94b00b3731','_2DARfPplHvz4beodil7ynt9','G2lboD3pJIaOWtQIE7kV0zRx',1797768000774,'3z.scW9BMv0Hs2mNeTsXcivCgEw9RAYjC96y9L2X0ZYDzLzNfet1Ljm7Z3HnfXfn3PohhYoW_d_DZgoUtYEIcZgT1Qtsv05zXKVj6YQhGY8DEuHbT0a57KpNo1YpLHgKuLNcVuHnQhg5pOifQcyCW-Tqhn5A1jDiCzVMFdQmQ_L1kJI_cmLHIyKKIqCPF6EPcnUQ18mm5Cj8fTy3H3MQazy4JRoqHk7kpinKtkrd-N63xPC5jlXT3sDSCNHKreM8UxrFeR_zeLC1ZoOT_mweC2dHgV9J2l7SPm8Xtdw47QEKP8OEI4wCZv_49Lm7RqXSYB5Za5pTwoSEEQI7snBW42GPg8G9kOGSKKrgQPYNTD4pNIFbBfIiLKSvqsn2Y-uJ4KKQ6i0l-azZebz9Ayqm7oJLptImGgFaTeiK7NBqly3wewi8xT8JBhvlIsmNApgIARSSdO8_KzRzWX03OjX2Q-kMmjGi9vUWsrlzn0FF55gJDW3-0Mxn6dD2y7BrEmpWXseO0zeZ4vrsVjdxJ9WOpbo1Z27DbdJWqVH8Mk7EKPtSEluUdmEVvwVUruXvARcd5VeYp9nDWPUm9HIer-0XFseoFIa6igr7rn0kOjNIoWQ5jE-wWvJl5039qOF57zJRr-1IdgJ6ndu2NvuTkAVrk0bSh0P5F5eoykhnq7FR_zt3GC2dfFsFKx7LF-qgPb2g0sjZCHkXeWTSnSPZiOgy9SXW77RMW7TUMBrtfFl6a4JmbbJF_KKR5qQgZ3yiVNxgvQMXkZ7EpDj8pDwJYMIVUraanV4T9rcPfEZb9JAztZ7QrFjM1R_RFV9TTUgDcED7dvVjISUeNYeg9PFDMlF2h4mvVMKc77ZPG9Y6hWSJZ_AjkgJpqUHlwFb6hDyrfT_KKih6lxqq4IjjF8o1jqnVS-KMNv_89uREgCtZlJ5dKt_P9arDR_N9MCYA-KYqt8SjeGPTE6EU4xKZjn4S_NOfx67DfL08Y4fX-2y3iz8wdTrgrLW5DnhTJ85--PFjcdTFTmSLFBUf2D3nai94HbB9gbj-Ux2ahUzwf-l0ujAeC6-sTei9HZoJpOrfNEwZ_SStyFFFT_a2dfBJXCnyrQN0yX02MEtxb5j1im19bLXVAOE5XsBnX7kiPA8qv7A19PLi16ZbHAXE-AM7XH4h76YZgm-iDX-gDdJhSq0_pYh1c5O2os4upw9SbO_iE9VWVymUTo7Y1ilFO844YAJ8hbRBlUiGnCbzqKMndjPoIBiuhO8DursUz9JPVIJZAFIA-L0puAY18xcQ8WCiT4VzZZMngVPC5dYdMFDujzExxpGKDwQVnclxZyR1QkSAUK22PZ2ZFuLqCAneyvTSZKEJvCuDfbvNJwYY0NjGSeyFkdbCI4svaKASmbqvfryKTQoa-m4isKZ7u1oEYJsHs6giX6zVNLsLEYIx2oQAADC9UYMfxesfxS4wB7zhnNprhdMCiMU0I0DRfwam66Rvk-pHh7LEWxHr_vBA4fqez_mMfuv6sbv6dWsC7_CSu_4FVOJxWQBiVIKGkHVvg425TXTdXBqo4FUZLswTzwJj8nciyCsbNA4t3ExfvuPWEo8KhP4T4UiYVS3_RHLvLu5VlUutuiKEMEpwkOBJ70MVIFK-LFHmC8X0YNXBipflNPvLgxxxtv4Y8u7SpMdPbQ1nlPL8fMpdvdjJIYkef6lmp08KnxC3QktkDhCPOIL7miudaTIKFXSfeKJmOwVKwI0MFRJEYNGGNm40J-YS3lDDTX1dR1yRKAoLChtKt7bHCVLRd1zcYTkqMDb-9ndolZI6g62qouaP7K-gwdoqzQbNGimpC6ksLV-qCV8xTf93nvHb99fmCYhZwBic7xFr7hFCZn_5myzoUIVFB7zyqcbtgaLMNxD08FXGapE3eY5Ioz4UX8TfluvSxA6p8FAO6mmVpgYVC02_48SMcHQ0w_y6q1NA173436olUH14xGkDeN27TmSXqfkbwrsa-f0stgBMnqNq3OP9TpxkCG3PS4gIWCJwY-0x1sOfDa8ZQ',1);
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
