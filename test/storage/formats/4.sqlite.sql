-- Format 4, as the service stored it on 2026-12-20 under the tests' storage key. Never edit it.
PRAGMA foreign_keys = off;
BEGIN TRANSACTION;
CREATE TABLE audit_anchor (
      seq bigint primary key, mac text not null, signature text not null);
CREATE TABLE audit_entries (
      seq integer primary key, at integer not null, patient_hash blob, user_hash blob,
      request_id text, address text, client text, organization text, source text, outcome text,
      details blob not null, mac blob not null) strict;
INSERT INTO "audit_entries" VALUES(100000,1797768000528,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,X'0003CAFB955F9F5C31F2E76807C853095753B6C93171CEF2AE3494E5C2A255338357',X'740807C696CCC3B55F5516FC401ADD2CC0B96B43A3D7724B8260678F0D30D05B');
INSERT INTO "audit_entries" VALUES(100001,1797768000505,NULL,X'8FAA6A3FEE236260719320874AF597','4bcfc3b5-d4e2-418d-a568-483f6232a453','127.0.0.1','ehr','1.2.246.10.99999999.10.0','database','success',X'00031869D6495640AEDEB55284EF017FCDD36201C24943C5BA93929D1CAAB2AA9021E0A19F6AA8C68F3EB834AC315E49195CB25B940368A8C06E22E733097C2777C4581C216A02A2107162CC6EC0428860B468A103DC03960149D1',X'AA19A55DEA6C32B99D0BD4F3275DD2A199D695AEF78822A29136A99A94A081B9');
INSERT INTO "audit_entries" VALUES(100002,1797768000526,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,X'0003249983283C836C8FF82098816042BF2BF0B5B891B019FF957D2F6A9D60404F18',X'72F5D039C377B035D2BC428EBD8E00E4EDE70B1DF69B3795DB0F412D5CE6ED69');
INSERT INTO "audit_entries" VALUES(100003,1797768000602,NULL,X'8FAA6A3FEE236260719320874AF597','4fbd406c-db71-4b76-8561-a87c8bd3942e','127.0.0.1','ehr','1.2.246.10.99999999.10.0','database','success',X'0003DBC7B0D18AF858A827FBC3F206028CE42B1AD3CC3139AE3CEAF469866F2512ADFCA850451F062D7A1D67126C24C6450439DB26A58ABB4E2B1156483E5EB70220390B7CF2AFADD0DB467EAFCAA273D0033186D1F43419E6A2FAB5',X'8C07F51D19CAFE2E9EC65A23C51D9CB9DF2DDCF9C2DD4CD9608F7EDF2B3451A9');
INSERT INTO "audit_entries" VALUES(100004,1797768000886,X'D4C3CB57DF19280BFFDA220FB41078',X'8FAA6A3FEE236260719320874AF597','9bf147b9-b002-46f8-aa1f-7b5c012dcd47',NULL,'ehr','1.2.246.10.99999999.10.0','kanta','success',X'0003CAFA7B7A91E4281B6FFD5152D9FD0541DA466AF23AC0188A2F257496140A3B365AE9E95981B109D41AADE16AC22101182B5C8DC0A09EFF2FC837E00C3A374C8E645D558F89D9C34E52F213C51AE84E1C429E663B58604960142150203E6D286FE0E8E9898815363FD007432DFEC6307CEFFF059DA97D5EE0461C523825611EE5D3C7E4D23F71C476858D0B5BBC29E78F0FC1D290CC1EB4A1BA1060DE01841EC750CC206C7CC4225B9E88',X'21744FB015BD6A22B5A7C4C27667BABEA5BB61F1723EF9300249C5860CDB5ED1');
INSERT INTO "audit_entries" VALUES(100005,1797768000950,X'D4C3CB57DF19280BFFDA220FB41078',X'8FAA6A3FEE236260719320874AF597','dc55e3a0-66e2-456e-afab-a0411031601e','127.0.0.1','ehr','1.2.246.10.99999999.10.0','cache','success',X'0003D67F7FDC4DBFBDFD95002C5999723145F5FBF6F35702A7BAB7D96A2BF06F9F026C2903982643F1272FE63DDC0F1234901AD18C10B2A640314D29C643CB0770F9A6BBDAA3143A485F9F200492B5519B5511FCBE9EA3925482DCB25C03441AD8AA93AA652E686D52D9A57937DE77B89F0629C546E3BF177AF5ABEE659D4011B4D7A54B294AFB44AF9AD5C5E93DC48C40B2D6F0980FC91F63847B2F9B892A40AAAC000BD40FFF140FBC',X'D75FA02DA13E87AE75E2FF9D4C01334F34847E2DF6C0E33579792700E2631A05');
INSERT INTO "audit_entries" VALUES(100006,1797768000972,NULL,X'8FAA6A3FEE236260719320874AF597','4b35da49-4754-4f2b-bb4b-8284538040ca','127.0.0.1','ehr','1.2.246.10.99999999.10.0','database','success',X'0003E7B5C12C1B00B808957EA67865512506A74831EE1CE9C8794E352DDE2A2D6E4D2C319C765EC1F6A22766D67C8F90CF7519D2F8CA7F0C86B81A86D32E7BFC9B5902B46E39CEE7E318177ECBDE10F39526414481BFF9248A93869D192753',X'67D329B9B4A8923751B1232E290916994DDA0F63B6A32C77B6074FB3FE45CC69');
CREATE TABLE audit_log (
      seq integer primary key, at bigint not null,
      request_id text not null, address text, client text, organization text, patient_hash text,
      source text not null, outcome text not null, details text not null, mac text not null);
CREATE TABLE audit_log_users (seq integer primary key, user_hash blob) strict;
CREATE TABLE observation_head (head bigint not null, retry_after bigint not null default 0);
INSERT INTO "observation_head" VALUES(1,0);
CREATE TABLE observations (seq integer primary key autoincrement, at bigint not null, patient_hash text, role_hash text not null, details text not null);
INSERT INTO "observations" VALUES(1,1797768000874,'KPa9VR3Z2a0tLNYdD1H1LXZz','Lbk7o22yfPA2Uz9pCKLRbLKW','3.GXZjMFVQeWQR9Cts9QfpT0EeRyZzBq-ed6Q1lareOkrWjSX10BMe1VX6kteABcE_smXhYbvXXxuPq4YAbC4GDEA-AERlcF6Lu0_5RyPT2OKhPmorI9zXNgKEnxFUnKnEoWUYcVtdYXZywXktWU3l1zVe9_6rUek9t787nsJSwPVff8DHK1coUjEg2aV_ZJ5DqukWSZsV-bj-vDpeUCUj4PRDXiVkvsL68jMAWOaDpkC82OelstHvTapbxiz-C6XgwBPYhKqZamoVnlzFzNqNoc1gAMh5o9xKhsJspNpLwYENjKtsF4QqUK5crQzecgc5QcbwybOwIzbPuvMRsJy3Md2Qc_HqUrnnSr8eXqUDoaRC3RMqVTDZ8qifKCpZL2XvL7AhcTSUWF25HN6q2qxgVT1ay5RSifF8H9j40fKa4cqWOhF1rwb-fC_hZJSYj2GNzocuC2HeZFbFW35QSQc4FP0tk3v1_HIyoTGxpWbW47ujpk3LLslG9qscx14SQKbvW3dWqGNlc4FRez_XZYFmUYK0YLAFKnuFToor2DYB5pIHRCfA_ffLcgm-Dd3bzBPoYMtfgoBvFkskUZko_8vEeQ');
CREATE TABLE schema_version (version integer primary key);
INSERT INTO "schema_version" VALUES(1);
INSERT INTO "schema_version" VALUES(2);
INSERT INTO "schema_version" VALUES(3);
INSERT INTO "schema_version" VALUES(4);
CREATE TABLE storage_keys (
      id integer primary key, purpose text not null, wrapped text not null);
INSERT INTO "storage_keys" VALUES(1,'lookup','XGHJdQuzdA1fCBjMDuMsSoczOiUk9CvuodR_kH6-AqXEKHOQI2l8v6-YNEPVaNcDa0j9CoK9Ebs1aIz-');
INSERT INTO "storage_keys" VALUES(2,'chain','B5aPsJaIYNkWOc2ALozfmgak35_lF3nPpFvx41WlbHlzsTigK5T6Js4DyaYJHhuOk70U3LSLlmjnr4bS');
INSERT INTO "storage_keys" VALUES(3,'data','EQ4u3WUI42x1TUwNeW9tuAnQoMalxO-T9hF-vdaV8hVe4N63U2GLC0obtA8zj63pcbk35FsmLqzgf6VB');
CREATE TABLE sync_batches (
      run_id text not null references sync_runs on delete cascade, number integer not null,
      patient_hashes text not null, available_at bigint not null default 0, failures integer not null default 0,
      primary key (run_id, number));
CREATE TABLE sync_changes (
      list_id text not null, seq bigint not null, patient_hash text not null, at bigint not null,
      change text not null, primary key (list_id, seq),
      foreign key (list_id, patient_hash) references sync_patients on delete cascade);
INSERT INTO "sync_changes" VALUES('2e49f55c-b8c2-4e10-85b8-b5dc74f6c4d7',1,'KPa9VR3Z2a0tLNYdD1H1LXZz',1797768000914,'3.Y3X3zBZvZl1hslM_1JRvJLaMBglM5ntb01ZoigmBVTn8Vj9H7gZPfZ0dJ4d9qjAlc2PqIpzNJ1u1EyFYwzGDaQpBBxKcmt-NbfJAhpwaJr7uPlpnb7j0IGgS32CDFxhhTgZ31ddlMVmSDY7w_4dy-kpi5jP_7Jd15OAbr8SJhMg7RZnoiHWuvZer4tGPw3RTIsDW0cXyNBV6');
CREATE TABLE sync_checkpoints (
      list_id text not null references sync_lists on delete cascade, seq bigint not null,
      token text not null, primary key (list_id, seq));
INSERT INTO "sync_checkpoints" VALUES('2e49f55c-b8c2-4e10-85b8-b5dc74f6c4d7',1,'w-zHgy0f27lX');
CREATE TABLE sync_export_omissions (
      export_id text not null references sync_exports on delete cascade, list_id text not null,
      patient_hash text not null, cause text not null, primary key (export_id, patient_hash),
      foreign key (list_id, patient_hash) references sync_patients on delete cascade);
CREATE TABLE sync_exports (
      id text primary key, list_id text not null references sync_lists on delete cascade,
      run_id text, state text not null, step integer not null, turn_at bigint not null,
      dated_from bigint not null, details text not null);
INSERT INTO "sync_exports" VALUES('e473adcd-fa35-49a0-bff3-b7a5965f8608','2e49f55c-b8c2-4e10-85b8-b5dc74f6c4d7',NULL,'complete',3,1797768001052,1797768000786,'3.S9f-LbAoFKGj_zyLYfoprGLcvGxAme56uYL1Lwl9eYAuRlC0OAfcS0m1xztp4bzaiM2LD7AD30l3hLJfaG6KxtSBKYgy72x-NU8UpZTrBzjiJT_96Qn_pfmbE5y3MSdBQoWlQhrFnl6Jv4PB849f8VgRPkmL6mE9sKKiSaUEiTDrM1a2GhO7QtRI4TL_7XFmMQLsVZIbUH0sWff--chrbikJckKVke5g5UVcwpMWUg_upMGc2mmsvc8KOjm2t5KwHZI1V_AQ3vpThgQh7tr_4_diZojSRsKsgZCth7E6P-j1XabnBV_JMr1ocwwLpn0Z0pRkO3nF4W3Eqc3OChhDmwKCEJBcf-xwFBmGMSzlAWjzlLLerWGd5va59-eS4Hw');
CREATE TABLE sync_former_lists (name_hash text primary key, ended_at bigint not null);
CREATE TABLE sync_imports (
      list_id text primary key references sync_lists on delete cascade, id text not null,
      patients text not null);
CREATE TABLE sync_lists (
      id text primary key, client text not null, name text not null, context text not null,
      schedule text, time_zone text not null, webhook text, expires_at bigint not null,
      next_run_at bigint, last_change bigint not null, purged_through bigint not null,
      notified_through bigint not null, exported_at bigint not null default 0, dropped_at bigint not null default 0, changes_since bigint not null default 0, unique (client, name));
INSERT INTO "sync_lists" VALUES('2e49f55c-b8c2-4e10-85b8-b5dc74f6c4d7','ehr','ward','3.l85slIW3VZdzVEXVZBsFv3nlUr2FDBYVSDQUxA6-OHS7kA21AKZE53kck1gkX6VMLcYyYm1-5kNedcABMmxvDpENzGZT6xa6VUwJs-303pWpyw7hRP3rhmhGhDYtjwHvR5e3cIaaPtiGjcfsifA0OdA3pvMnwu26BDYHjy-VmDPxgO8rdDWHFIxbL3zzn4NHtxWRPm5AQwDuucCgsXKRP85I_6vWC_4ulLqvGwXwfJVV-OfDCEioJ5Tzyamwnyi5tZ46WYQ-_WOIX4DpTeBM5PU','30 3 * * *','Europe/Helsinki',NULL,1800360000504,1797816600000,1,0,1,1797768001021,0,0);
CREATE TABLE sync_outages (
      scope text primary key, first_run text not null, failures integer not null,
      cause text not null, may_be_of_query integer not null, last_at bigint not null,
      retry_at bigint not null, paused_at bigint);
CREATE TABLE sync_patients (
      list_id text not null references sync_lists on delete cascade, patient_hash text not null,
      code text not null, fingerprints text, fetched_at bigint, failure text, omitted_at bigint,
      primary key (list_id, patient_hash));
INSERT INTO "sync_patients" VALUES('2e49f55c-b8c2-4e10-85b8-b5dc74f6c4d7','KPa9VR3Z2a0tLNYdD1H1LXZz','3.noiK1KWerPkkLJSwrGUPCrJ_qc_EHPML5jRM6o1lu2EWfp1D-Sh_','3.sF2_YWFO5c0eKRuTGnoGpzmjQBSs5yygWabLlR2JntwZ00BDfDwXELSs6UIHgIH5zJyltKkFlWPjruSvX7NjMzlJokQR8NxxM4coN-c9jZfzWt42awsknmuwB1r8rszXLEYsfLggxTXaCp4RtSdrRkRz-Dr2Tf0FPrgbO6voAVP8dxkqYYqMyZjfcQbtjd79YODYyIy0IINF5rh2P6L1eH9MphBMxnFgzUusBhZ_WmogyTXwn9sjnG6nI-mG7rrVfhtJDOQ5JOXfmeuKFu_mDjTR4wzaOsA-d0SELE1qAIpfWjHUHOLA5CWAumBfXgbX2nk-L43GcmpIvu_g8tIyOGm1OV2b3PLMpaPr',1797768000786,NULL,NULL);
CREATE TABLE sync_runs (
      id text primary key, list_id text not null references sync_lists on delete cascade,
      state text not null, tick bigint, total integer not null, done integer not null,
      failed integer not null, error text, created_at bigint not null, updated_at bigint not null,
      finished_at bigint);
INSERT INTO "sync_runs" VALUES('9bf147b9-b002-46f8-aa1f-7b5c012dcd47','2e49f55c-b8c2-4e10-85b8-b5dc74f6c4d7','succeeded',NULL,1,1,0,NULL,1797768000612,1797768000916,1797768000916);
CREATE TABLE sync_snapshots (
      list_id text not null, patient_hash text not null, context_hash text not null,
      fetched_at bigint not null, answer text not null, observed_through bigint not null default 0, primary key (patient_hash, list_id),
      foreign key (list_id, patient_hash) references sync_patients on delete cascade);
INSERT INTO "sync_snapshots" VALUES('2e49f55c-b8c2-4e10-85b8-b5dc74f6c4d7','KPa9VR3Z2a0tLNYdD1H1LXZz','9w0RLt2H4T-FI9dINa-EKw2q',1797768000786,'3z.FD_3yGFJch7OB4TD7KIQQoXabhItSdVGrSOSh5ks6-gtmaOOl_ua02ZwSiP6LuXAfDEOdg4js-q_NCbJbLEx9D5xfodM3fZhJRt2CAuE-jm5-kWwr5wPX3_7qotp3Sz6hvcEwtpaGHPW6OXEWEA1002DKJDe0FnnK1tUsP3N-qm97TlekPXh6unmmehrsa6XEHTJzywzAXWfiPMp7O619nF8L4ImjA5f62LgmYUDH64bZARVmEW9e0ZQioZmewqyJ-fD4L2dIHDIRDKuQHcqMhdAhOV3Gai0d9Dg3X_R01JvyZBFra-ColaqOJI39aBprrvwoC2aAuYsmF8OA4loYj13pGYrR91AUyhB6G8nF6niOPxVscqeTacmBzce81iMSMaEk1IN7NbUQVHbz24RhNGdRfCi8g0-OLj4myyBV_DUbrkhbHczwZIYwLzkcEhRrwLrFgQeU6TuiXCDkdK9LYstaWPQboTZhirfsSzHCB-v34FyU5Tzve5GbP7Yj3UCAYlMrTfXTCNOONV4AhqZLZCJtSvqmDG3MklMw8_hNnGkKrBinoDPu8FjjIteUgoDEoK3U_g8JeZoJezuaI0lW5KJvuWRSZQKF4DYsefuftppCJ1VyVvI07ZvpFxKm4PBnZqorWqJ6Wahw7cZCGIXJGLYTPlG7vcHz6ggkRA8l04PX47GPzEIfpLYkwIxR5bm_ijMbFp6MZfbtoQXI_Q_G4m1414DUopC4F9CLpgRgvhUcrWahcHuusOvJLpba_3ux0X3aY4ir9bapxwlFTzxYwJpDDBnz31G6uvqblpgOxZU0hSwKb_whN_c3ygQESu8rmazOVXlNbmENbQkZ0rpPV6zakJ-L0A36Veh4S_4MYx7HPQt0YA1eY9Di5Xi_383KlJmNBG8T54IpRwqjD33TyT1b3Bh0BMXFb9_T_3aFQ-XC1OFYyMB-m05cADF4Kx5Hgcg62Jx9qOW89DraLBQgDTKy0u9sOoc1Ej_luAYkbQoXyIIojdg8lahU5Pu6UXfg0ftIoFr7tmIa75EQjjChet2WU5nk8dIUCyxFTV7PGiyFsPiUDUU7iYg__e4Q_L8tYllI7cTA401vWbPLzS3u9KTrazpnmj7ogEXY6LWPkuugIINo5iVUuGs4WWhtaqpChdrZPrcSPsBAYB9wiJUh7-HgGsSKfqkGv3YRnVhgLYAwqnIcSlqF3n2hFK-W5I3DIqCfJI_UEvxLdrgEBbk0_-Vl5JqTZe7oeL7aiA4X_ioa2ktrQitY1AWeeSNx9caAt77d9hXCHmI1cD7STmZejoQlwtVLAlBFebhpJXv99RzKQhkLEeTyMc_peWZBcPNcrXMqEm2ZvWRXa0PgIh0u0xH0owMIvS1pAL2nH17-PMWpmQiUnxzHevlz8xQVvl4tz_D3PxEAH0A2vO525nXP73nDXB7TFTuDo769wLUGlNweucMtbS-lBHl3qPL_9Gb914riFkqk7mE7hlx9zJBmB3kp8I8GxWq2WzLszgMpBQvi15CCDbJwOt3wtUzqVGxAnj9V6_xWfna2Vfmb5LYrXOVB1zArAxM_ZM5-EraJp_wTDH-hCWf-_5ei4OgTmPO-jmLdc6ut6QLKWyRapZ74K3SjnC1Q5YpAyEg23hNQbl45L-0LAss3hTt59OhMdgNwLtVgODb-xP-ztUSDYwFzShht8DGSLxrHRQ5GXo38Y4U_vA4lCTUpDCrlMW9bYZ6G-Mia7qBQzTAvC8JbetzEFSw1KwLHP0-bcWLc-BUPCRABPEQspdw_sKRNwKMGiSEpaPzeF-dBAFrW7wfqNM8GmiNddq0iHShNvYC2jUF-FlTPpnAH_cnzQgcEYBVVUnVP2urUShI5OXPmTdJGckkuWd-tE8CNz1XX2UCRCQYZvH3Qpxyp6waL4bpOBaKs5lWhMxBt7Srx8jAVfWv6fx9EondEJ24g060JE-ktN9GkVWhfNrtwNpxR7aUL1mHDWHss5fP3w-xFa1XBhDW-zGGkCO0LuMMZjEYOdnBloMkky7H_cf6',1);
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
