-- Format 4, as the service stored it on 2026-12-20 under the tests' storage key. Never edit it.
PRAGMA foreign_keys = off;
BEGIN TRANSACTION;
CREATE TABLE audit_anchor (
      seq bigint primary key, mac text not null, signature text not null);
CREATE TABLE audit_entries (
      seq integer primary key, at integer not null, patient_hash blob, user_hash blob,
      request_id text, address text, client text, organization text, source text, outcome text,
      details blob not null, mac blob not null) strict;
INSERT INTO "audit_entries" VALUES(100000,1797768000611,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,X'000312772C169EA7A1612AE09204308A0E50A3EC66C3086535D82AEEF28C140DB9F4',X'9000F769D39CCEEDDBB6BEBBE39B2799AF4B845BC92164B3636E22031FA33050');
INSERT INTO "audit_entries" VALUES(100001,1797768000538,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,X'0003C03C04EDF8726B8D5A227329C63CB1157C805386219088FB240EE677A67EA265',X'72B75EEA5021E03E56F492D9439361CA518FC8D8E84AC4272CFE74F3EFA1B6C1');
INSERT INTO "audit_entries" VALUES(100002,1797768000604,NULL,X'5747947C8FF84639E1653B0BA1818A','66b35f94-2ee0-4d25-8828-5e7ad942b4db','127.0.0.1','ehr','1.2.246.10.99999999.10.0','database','success',X'0003C222CEA91905F2CC5F643587CAB866E5193C71373CC843F41C62C14BAD46D546CC7B484A9F6BB406F14D8AA3AB0E567A6CA7FC7CB2DEB801AD15A6B52E803FEA45109341B7882A0BA183AA99097307ECE2BA5129BD8563A8B7',X'F74752104AC99C3AEAC02829106B38DD6B94577475110FF6AEB575A38DB2E784');
INSERT INTO "audit_entries" VALUES(100003,1797768000689,NULL,X'5747947C8FF84639E1653B0BA1818A','9c4c88a7-973b-4fb5-bdfc-c26b841e4699','127.0.0.1','ehr','1.2.246.10.99999999.10.0','database','success',X'00036859F6D68FDD58A159F69EEF461D1037D93A1C3CBDE34DFFE81B3946CCDCF2506411B01603B5B2977BBCD2BFC7CB803D3743329FA0970E3CA7FEBE3B35DB6CD43B6A0983FA8E1F2C00FF99F0C1B4A9A499F004169205DE492B08',X'A4EA69938450AD948377EEB3D1E0904700B56B9B14B0BB1D409972F21DEA794B');
INSERT INTO "audit_entries" VALUES(100004,1797768000955,X'494603BE56D1ED0810C017949FBEE6',X'5747947C8FF84639E1653B0BA1818A','a6bbb8d6-993d-4f91-a1cb-d292e3f77e6c',NULL,'ehr','1.2.246.10.99999999.10.0','kanta','success',X'00038765F846C66329CF87023B33BACE8319C28B427ABC03207F9D2871E5D25CFD5507AAB6CA383E03B2178FC8388DE75F0233F49C1F411FE141A25EF4CEC72F02026FBF75DA4FC29B5F43D41FAFA9DAAF51D2A5E2364B619D6D041F30A809DAF31A588651E6258D9610168CC754F9BD61329C5E1479A632141E617F1564642DD3539B623254BE4160B751E684EBF119BD4C23C4656106EA7AAA30B7DADADE68E3AA8F887AEF9B94E7965DF8',X'6701A944A971BE1BE3BC9A88EA5253192C2D429514B1267D3F059AB2C3E332A4');
INSERT INTO "audit_entries" VALUES(100005,1797768001097,X'494603BE56D1ED0810C017949FBEE6',X'5747947C8FF84639E1653B0BA1818A','d9f0df68-3c1d-4408-b74e-63bffa4bc740','127.0.0.1','ehr','1.2.246.10.99999999.10.0','cache','success',X'0003871483C0760E3C6EBAF11D91E57E81889B8293780E3B2F22F5119990A085491124C3D62CE2A33B63A205D1E4EFBF22C13710BB70971C10B879705EB03A4A226A066021569A27F9738A0480FC6A3775B06893AAC0D5B01FBD7A0E9CF3D245AFF0994F823174099ACD387EE5AFBBE5F49CD625DAD1BE46EEF2486BBAB58EB914ECCA9C9DF799D7B7C89D3F7C21BFD8B198BA9547787788E1634FCAB380A24D532FBB7E750E173398',X'3BA6A3E7E525C7AA250447BC21022228EF118FA92EADC19F0B20B5B5B534DA92');
INSERT INTO "audit_entries" VALUES(100006,1797768001118,NULL,X'5747947C8FF84639E1653B0BA1818A','131410fc-e7d0-45f0-9721-a8d6521346f4','127.0.0.1','ehr','1.2.246.10.99999999.10.0','database','success',X'000316D660D5F004E84907B14F98B2E8A386094D5EF1A79FF2ECFCEC17E3CAF1550790B2DBF43A2FF67446619AB935CC19CD34DC3AA576C6D4848C13639B2997449E2F667A389CF3F1CBFC41B129714B266634E37532E11EB882CA0C39A7B8',X'1E45E1BAEB89578956416DD9E58F419A4DF294A5AAA55BCECD7525F495441E91');
CREATE TABLE audit_log (
      seq integer primary key, at bigint not null,
      request_id text not null, address text, client text, organization text, patient_hash text,
      source text not null, outcome text not null, details text not null, mac text not null);
CREATE TABLE audit_log_users (seq integer primary key, user_hash blob) strict;
CREATE TABLE observation_head (head bigint not null, retry_after bigint not null default 0);
INSERT INTO "observation_head" VALUES(1,0);
CREATE TABLE observations (seq integer primary key autoincrement, at bigint not null, patient_hash text, role_hash text not null, details text not null);
INSERT INTO "observations" VALUES(1,1797768000950,'LN68BW85KbLH6OcDN3FcAGP3','a92ylHE3r1-BBIt82uGB9CWH','3.rAN-G0zJyCUbYsUIg4TaaQm63pQOyn7fwYopTJamK5LWRaFxbes40MzewYxQ52i3Ed2HpJZ4PWLWEvmZkpg9z4Sr1C6ta-6sCDjuaL4az1s5Bb7HxUZRaCrLUmTU4oc7ca5m3RBBMU-dHF6zkRindTy1Y5mDi-gQ89x5XxRdq62Ula3ZQN8EVL1JdUVEABCQJNE0t9pAnj-DS-wgsLRUXkomJCkqiJxg5uK8iCR901CNNBzmRCqwYwvy6twiRBfv_UEBmTsEwi553fOb34fi5HiZAVki0gfcd5NhgkIczpeT-9bQfiagXMJYKGIxZJDSu4MqmzdblWxOz3mXz9Ee8YjkCleFbdZ44VXxH1O743hnV2nbZeLXmUHXfc7k3nbFCUN4EyCu4p6kb9Qn0InstKzwstU-SzFsc70WhdNo8_wlyxTdY9SDSe0Sv8allK7Cz_cx5LoZNXuOEH5_KZUEhKdbmC2BsGrIDYzNKS-Tt6iCyQPGPSHrYA3AHLjExu5cBb9Tyvfj8Rz2H0EdshKm9jM');
CREATE TABLE schema_version (version integer primary key);
INSERT INTO "schema_version" VALUES(1);
INSERT INTO "schema_version" VALUES(2);
INSERT INTO "schema_version" VALUES(3);
INSERT INTO "schema_version" VALUES(4);
CREATE TABLE storage_keys (
      id integer primary key, purpose text not null, wrapped text not null);
INSERT INTO "storage_keys" VALUES(1,'lookup','ttyKbbv8A82ozNCXVAk0NJXOL-DMpfpQSceSTTc4gSF4oiSVDgxrDh3baGctAqNiQhNhN-oK4dJNDx5Q');
INSERT INTO "storage_keys" VALUES(2,'chain','RjVJfTIMa489xaaTr41c3Cr-kQei3kTLbbvuy8KlwQ6ts93tPqO3-vCyG3YqJkcwtjm2acb21a7zKcsy');
INSERT INTO "storage_keys" VALUES(3,'data','sk0nIZO5dZbOfCbwniCwpefe6Vh6TARXv8ExtPTVJmeH8Lrpr7eiw8ujFCnTheRzEbD5WYi1RwxlOdEj');
CREATE TABLE sync_batches (
      run_id text not null references sync_runs on delete cascade, number integer not null,
      patient_hashes text not null, available_at bigint not null default 0, failures integer not null default 0,
      primary key (run_id, number));
CREATE TABLE sync_changes (
      list_id text not null, seq bigint not null, patient_hash text not null, at bigint not null,
      change text not null, primary key (list_id, seq),
      foreign key (list_id, patient_hash) references sync_patients on delete cascade);
INSERT INTO "sync_changes" VALUES('0145713b-e763-4f94-ae90-48eb6bf0d0b6',1,'LN68BW85KbLH6OcDN3FcAGP3',1797768000984,'3.yjIQeJ-va2Oi-CQWdfc2HIBaqbkFMui4znSS_58aeDrANg086-IoC-_ewP3mNxdb-0VfAijQFovVKYxWuZBOukTE6zYx2nqwC_Ti4ESJPNycCZEXyj1RAtFDknNXN8Q2IFyL3fd3GD39xl9uZtBmCRmCNehL0Bl0kkJPXGpraM9ZnSxh811mjSAst8onH0Lj117FNa93Shpy');
CREATE TABLE sync_checkpoints (
      list_id text not null references sync_lists on delete cascade, seq bigint not null,
      token text not null, primary key (list_id, seq));
INSERT INTO "sync_checkpoints" VALUES('0145713b-e763-4f94-ae90-48eb6bf0d0b6',1,'yfStJF1iqDDP');
CREATE TABLE sync_export_omissions (
      export_id text not null references sync_exports on delete cascade, list_id text not null,
      patient_hash text not null, cause text not null, primary key (export_id, patient_hash),
      foreign key (list_id, patient_hash) references sync_patients on delete cascade);
CREATE TABLE sync_exports (
      id text primary key, list_id text not null references sync_lists on delete cascade,
      run_id text, state text not null, step integer not null, turn_at bigint not null,
      dated_from bigint not null, details text not null);
INSERT INTO "sync_exports" VALUES('e753b89d-6486-4eb5-93f4-57646827b046','0145713b-e763-4f94-ae90-48eb6bf0d0b6',NULL,'complete',3,1797768001660,1797768000819,'3.W3ghgz62ZFkmklem9o07AaeXqdptrdsqwJ0KN_x09ZxrDUoLbh8jxd2e8HanZR4qGM4brM6VZq2-Jlh0h8o9lgyNRumvL56J0SWe6iIbUoaPmw3UcIEXFBtdjlQkKKI_uOYq5tLQHAt8RYBtr_XqfczBmj4gad5v0JtH1ViROS3W0GgNxuJkaYgEoj0HGk5At2RnEf7bczxSJpsmGLrvTZw9kE7f3SFNAr19XweLWQ2BSHGwNDEJb5Gj_MHkmsPvu15OKQcsjR3mmf8yIfm47yKidQnb36bXmzVDsaStHCg5TLiaXI_feNhX6Bsb2r5BWls4Vqg4pIZaYIhM');
CREATE TABLE sync_imports (
      list_id text primary key references sync_lists on delete cascade, id text not null,
      patients text not null);
CREATE TABLE sync_lists (
      id text primary key, client text not null, name text not null, context text not null,
      schedule text, time_zone text not null, webhook text, expires_at bigint not null,
      next_run_at bigint, last_change bigint not null, purged_through bigint not null,
      notified_through bigint not null, exported_at bigint not null default 0, changes_since bigint not null default 0, unique (client, name));
INSERT INTO "sync_lists" VALUES('0145713b-e763-4f94-ae90-48eb6bf0d0b6','ehr','ward','3.vnk70POIiGwn9HIcMqSe8EGSsTe7M4rSSBQi7t8aPWPXt51uLwfPMbkYf-0CcmZI3YrZhzhfP8n9lAC-8Rm8zFI7yHa96lxiyfhW09BAmCxjBNSYVmraq7qIrt4y8FfLdf8k68aepjGg2Rk0JsttF7NOgOmF-iACIPLmDtCRmC-kqZAl2M4xQZhtXFLfIPomHex-S2AG_l0A2IR22H3gV5tbY7Y8i4JDJ488CWHOJNrtUGFjFUyMonb2lH4owAoXBLvhBx_vsxRUiI66YNrq3JY','30 3 * * *','Europe/Helsinki',NULL,1800360000604,1797816600000,1,0,1,1797768001618,0);
CREATE TABLE sync_outages (
      scope text primary key, first_run text not null, failures integer not null,
      cause text not null, may_be_of_query integer not null, last_at bigint not null,
      retry_at bigint not null, paused_at bigint);
CREATE TABLE sync_patients (
      list_id text not null references sync_lists on delete cascade, patient_hash text not null,
      code text not null, fingerprints text, fetched_at bigint, failure text, omitted_at bigint,
      primary key (list_id, patient_hash));
INSERT INTO "sync_patients" VALUES('0145713b-e763-4f94-ae90-48eb6bf0d0b6','LN68BW85KbLH6OcDN3FcAGP3','3.njMAfxSobHksHjZE4Lb4Kto2kMCkOMjvs2__xrx2SxkTnZG5MIrW','3.zHQl4VNQxeLe2Kt4CBZ-KqaGxhv8c8yoPgGWCfXCensLPPCuVa9NASuFgWCZ80lovwXA5QRWm1HqqAWs_3M5QtJ0ZaH0b1q0ESpHGihc-PgVxNCplc6ZTGSzIHDx1kEUPFP_-cYbUrocHAprR77DvGKTt6C0pBKqyPtoNSS2bgVsdxjnZuq_XcUshrXTArU9m5vdzGaK7tX2yOCKR5jm39X6nPj8v4Iw5F2EXiiWawpykwmY95MTut7PDVAcr-ET-viS0Bl3MkFv2W-dqbUt8YZll2UVcy_wvf6Tfo8Rsqn8SxjF0IgcYn1xL7tQAtbqWc-Qf3Z1raVgvi-1Bc6q_CWDobv-XLVe6f03',1797768000819,NULL,NULL);
CREATE TABLE sync_runs (
      id text primary key, list_id text not null references sync_lists on delete cascade,
      state text not null, tick bigint, total integer not null, done integer not null,
      failed integer not null, error text, created_at bigint not null, updated_at bigint not null,
      finished_at bigint);
INSERT INTO "sync_runs" VALUES('a6bbb8d6-993d-4f91-a1cb-d292e3f77e6c','0145713b-e763-4f94-ae90-48eb6bf0d0b6','succeeded',NULL,1,1,0,NULL,1797768000701,1797768000986,1797768000986);
CREATE TABLE sync_snapshots (
      list_id text not null, patient_hash text not null, context_hash text not null,
      fetched_at bigint not null, answer text not null, observed_through bigint not null default 0, primary key (patient_hash, list_id),
      foreign key (list_id, patient_hash) references sync_patients on delete cascade);
INSERT INTO "sync_snapshots" VALUES('0145713b-e763-4f94-ae90-48eb6bf0d0b6','LN68BW85KbLH6OcDN3FcAGP3','jWaK7_kVSatucCKiipOcu6hi',1797768000819,'3z.wsT4RgaZWKwtFsDrrTgQ2eBcS7_rMtMyakERDa_SdzwT7TpOy_jr5hSCZqcRmNGWipk0x7fa1dq-9b9bwgDiDPBoIFl4iv1ZrhDMWFihRhyiA3fFgl_nO1qQsa_RRZdv0Oss5ZhEWQ9fa5QO1P1G6_Nref3_Wx9b0yiwyiX1NLU-qPjM_QocTM-GBXX5tJAg9cCwY7oN-qqQsjQQy164WjYtt_YeAqBU_nki6QoS2yWEymCMezQ_Ahc0T1tocSk3TBE9OPIegeH67jGhOaZMydI2jCe5NumMzl5hqrf0ZM9b25LkIiEQPYEQJkDzFBbWbn04kP6hvRXf4StBAuzuEUEN652Xj3XBnWAcfC-Q94MnRoN0wRrnBdTahWSD452bK2Y023LdAHhynW2TAUiHefLF5QvyS2LNs_rAQta6Emxw5zvHF8mBN0WotOogIxeq7XwNDExfGjlYI3UvCfi3mFALBzrPhQkzQ9xAHbBL7cyJRcakMYZLWGSz23CQUYWWfmF4hMx3pDaVWSUAkqt7wCwSEhVezt27axP-Ti3VSU6JrYqKOhvknnyWDpgnAcBO6Pt9HhAyhbqo0StjyENAJrwkxxXU5WP-WKJTsQXTJK_8h1eGUynCFUj1_3ac8VegG7jWiQcokoxtHi06yOEt77sFmJaVBjedKDvbI7rNtp_m_Igcxane8xO6WintQmIwndguoV2-JEyWkHx3FU8ZfoL_v5hknw3FN0YE2DmQ9-aQIOFPLNigh37rOM5fRkU-sx7KD5lGgxyYk6rE-2HQsUGzhmcikRegdtAzUyOR4BoFJ7w_7N28rimRy-8lXttzKXvNFX-_iwarY9klgwwsznIiK_aOrg67g22bclOGQ5tWEglG605JXZ4_fNwdcVX_x8ylisEufHKAxn0dI6ZN-cw-SkyUbnA11QiVOkg7USWQaU8LZkv5kqyiJlwwHn-NTc5PHCrqh_FHNT-frJZSoxOWFWkAB16CmcPQXVlUhIRDWww_q2pT-J2UqaarPWHCyZiWNgYmGHW_Om5UlMXdWNPRiaDFgtqo9fQZJ_qgf-zf8RTb3O8GXFauzesOvaLiS_Li5tNqCRPwNBNl8PmuXlgDQBO_0IRPJHCS1TW0ZUCP0D23fjqaxY_80ENtOD5ewP1cs_iuAcNHk_hFljhYTSqsOShEvODgRYovHmnHiXu28nr-6WloPTYMKWbFo-ZtUlBLd_vWXXT2iIdWtoouRBiRNBL_b3Zgm9PhyGfoun94Nxk5mlS-nVZ0SjoaKheNyKA6VRr2gxD27pwxPnEp5N1oJo1yE6ExjcBZc-oOyfUPZM9tGSGzqFUe4vSt3zy2kCzuZwxLUTad4ce54unUgeEdvkXjHLDQDK13vsjATkvdfnCasWapMGuX7hvkQjUOCpegcahg7o3L-Sp7DFwGkJHXCiNeLk7cUARaeRDO_NOpqEQeFPeeh5RmcicTgEXwm4FDesd9ld1oaqJaXfbL6tZsDIRhJTL_qjqn43QFFlkOas3QWBDBhLA1deP4qZmxOTyZ8-5SSBpwM7cQn718NsleK-_rD5hyt0i4KUi7PZs6DNcrwkrzBpU_UnLHMng2cRu7q60n0wxB-xSJNt66yIrFa5Q9F2CnEWZGO2WMEeSiIHN6gNJ4nSpkgpUuEsBpinQLEmjyJYaWYdTVGq84GnUYjdHGeXAtPF1B5Sj8ud4KLIVzv5-BkZYj5SQZBh_wsEX21r425xQ3zAtrSy8dK6kYH09ideAK-UopZM2MPJyHYxStix2_9qhYfj5feHOJ62XtXRjUoNp0fbUzNtSV-FMxmC1z0Ef4-4RlIpP2L8eF8fM4Om6i7Oee49iOMR7iZU1qkViTVfQ6WI5qwS1zgLTA1cA9xOo7sEY5hZkC2OvPl4LZyO8CALm7mouc1iuj00ZPghOFHnyeLFd0PmsAEnzhzL_Mv82VSio_w6FWUESfxTM5UTUzCz45352LG3Sylcn01hex6Vl7B0RRsm7GAQ-XCvCbeUnfP6GZEtg-C8I',1);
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
CREATE INDEX sync_export_omissions_by_patient on sync_export_omissions (patient_hash, list_id);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('observations',1);
COMMIT;
