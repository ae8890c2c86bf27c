-- Format 2, as the service stored it on 2026-12-19 under the tests' storage key. Never edit it.
PRAGMA foreign_keys = off;
BEGIN TRANSACTION;
CREATE TABLE audit_anchor (
      seq bigint primary key, mac text not null, signature text not null);
CREATE TABLE audit_log (
      seq integer primary key, at bigint not null,
      request_id text not null, address text, client text, organization text, patient_hash text,
      source text not null, outcome text not null, details text not null, mac text not null);
INSERT INTO "audit_log" VALUES(1,1797681600388,'cbf693f0-dbfc-4ecf-bbc4-4621c12f4e7c','127.0.0.1','ehr','1.2.246.10.99999999.10.0',NULL,'database','success','3.N_ZMR17B95TKqXBqm8jAIbsrCrxkNyt0dCPiCcd7cIK0z1nsU79sglloiWFVq72oRbO4Lha7A8qoiAiDdoon9OXSm_SbQPg7J01nQ8mc3VgJMZfPdel7QtBY_3EI4G2IYKtLVZzQEVf0NEc-8ShMIRUXSKOcZOuJXWTpBaCuYcs4g9odsbldqd4kX6XTDvk9GuRvJ7I4ZkXI105SFFvr5T8NTD8xjTV4vU6I8FMjDevHCvQLWAPPBIFaRVF4fvFifl65gUoLKIC8NdOXQM36Sj6Sl94QdJNeyPNfD4hhGWndVQHFrFyR1ZVxH99WEfGxTE5sfmjj1sF1D39yK57u7g','d3afb8c5933d7e34f82f18f689768face4862f09f499797704a8b4ec4fd42310');
INSERT INTO "audit_log" VALUES(2,1797681600439,'f581a7ac-b8f0-4d04-8670-ad6eea0cd2f6','127.0.0.1','ehr','1.2.246.10.99999999.10.0',NULL,'database','success','3.swcGVabUu7Oqxq7Z_gwkG4Ebpglmg8G0RX-f2U0yZIdr13E_muZSCvOU9qVDbsTcS50ASJ-KF58j1Vb9tg5oS_D5tcxFxk-yQFzmxf3SQ1Ww40-jVfLguSiqz_RJgaGQA5ZSenGl2egFLehpWpF6ZSFsvQuxfb1zpIlrKT_D4RTlbkss8SkOEe5FBDf6Qroh_06aG_gv31t_wgHF5Mf7qReJnqE66d5xCch-B-4jYRqetD1gGsVKGu_Pb9HonSpDHGS-1Aexr0xNN3dHkpKKWIDfdDgaJh2RmcSPR5UIGIv1lNTrrCPGgtr9TvQ2TWuR4e8QtrrLOgLJsNmEIoU','0efec9dea0ba8ab27f22707f216336a29d08b89bd65b9b750266fb0970c272d5');
INSERT INTO "audit_log" VALUES(3,1797681600673,'92ef510b-72fd-46bc-959b-dcaf6fdd108f',NULL,'ehr','1.2.246.10.99999999.10.0','YgrEqNAqHcdhb9AtGseGrNui','kanta','success','3.Y8v_r_8ETTZu_gLUEXd92UM1OuzwvTZ7Ql49lX6ZKH8fdrzZ7D6vFY47aKoX9QSDrZ0tedIwt9Z08zjI0EApLa6shH8heKMxnz8WUbrXu88yj7cjyH58gyfgfdaUBRFs-wyCkt7oN8WIk2hYWCBALU3imXqAFL0cVgrvN-krN_7U9E0xJSUpJGIE5H5-guNemo8iAIq08QnUBADxu6w7GF9XSBTgtClmr9CLlwLo_ue2xq49nx0OCXkbXrVCj6ulF7VuSwqjlsavrp8qubVymGmK5jGfuC-Pkeb2fBFiogVNLbWaDKwrpl2csWX72d7p9ADbEzHSeMzZLH0Xfkext4K4IpxLCYRICDyuYphJcLtEtZiRxznOFO7Dfd7fgwI1sT3Z1sBa9otybzyML0zcgMpqE21P096scnZrPvZSZRsbxwS_dtRfi79aRdKeCrOpQPNOE-cI9pI0UcXpFcxBh0fa8eft0EcBJBgv_juAP4DtYTAL_J7Wt738Q8OsIM_AjWV7XX04SovXSkxUlo7V27c86BXN_Z82ZIfzzfkNI_aPlX8zRk34K9qsnFheG0GUc2tCH9yP8U8JG5fjmOL1ktxrnc3cMySJYMf8EjbtMDMHYKVz1Y3I_Z5dkV0II8TdiD02cJVUtMZeR6fxT0769KM6TTFRKW5E6SlJduXlObb9S0QeEjjQR2EZFPU6qIZRecJJnowA16hZS29qiw3584kVflHOpIkZ9N4iMe7leFC6d8hIE3wCt4a7q_7Kv0ngpmZkkBba2IKTnScImSYRtHGgODk1rsWaY5Y3efh_PMPY-A','ea51a92e8b1f598ec010b0842980397aebb6a6a409177ec92af4b2e4ab71ee7a');
INSERT INTO "audit_log" VALUES(4,1797681600728,'be50cd9b-10ff-4cd0-8053-ce6caaa4f09c','127.0.0.1','ehr','1.2.246.10.99999999.10.0','YgrEqNAqHcdhb9AtGseGrNui','kanta','success','3.UCzCzeWDG8bRVavlVVBwpdD5ptPHGbRJIndKzneKec1uEjYVlC0vTuKrYu6zxPyiUVKa5KWmFeaJkO6LLe6V6r_Ng5BqZZ05NRwydipq1Tt44DwxTQHQ1HSQkCa6yG8FnCIFGx8Gs6E86ZFZb4ojRgHQqqvjqciQ9j26URVC_T0jZ47tIfD0fo-V18D_CShcT440O982XMrFBzcTPNh7jP4kR1sif7PxhDUyFHnpAlG3C_04aE7jMChEDwyWmibl5kq6rx7QLPc03pfiM3oxX1jyzt1I0JZQcj-Yu0T1H5Tdmbz7YkRk3zSoJkDjcUNno11ZTtTPnj8RkrnyBQSoDZk_imai0Zijlyy5aQKoSLncdRJ7wELFbaE_JzSoeb4E9mBZFEy_wD1-MXbfi5Gjeco_lTeBwL1_eDfDwv6l1jK86da-YK-uYG5ymx2nuoS4yaajbyaQcvUs3tXRqLNw0buQgVN5tUx6BOuEd77t9vQ0Pg-hjSD6Z_6TiXrllHhmpe2GLS3I-aTw4W3S0DIMva0fYDe-uSC9pWJA4k0bSVbXiZ_iQLhxKYRFChSgnWcdD19yTn5tZru__mFgc7Utr0Rd1e48KwWk3ZFqj7XhpIS_V_DFBrTPksLfRfhHpXU5mAQJ2Zc_Bm2KzmFsUwHa8Fw2blKRe7_QwEJTtS5Twh-9dWxaToJ1rc8NYi9Xj1gXxHHPlopzh9Ho7CdfWvmw24EpX47dFpsNPeLRF877H6snJsZVZu7FoI3m5Zt0_aAmIZXdtHRexCevMQsmZKiHSlel4TTG23T2tYFJkyGYpw','7cddb1d56142d5b3e5eadd57cbe09215d0d87a54dec6749647b11ab0fc1249fd');
CREATE TABLE observation_head (head bigint not null);
INSERT INTO "observation_head" VALUES(2);
CREATE TABLE observations (seq integer primary key autoincrement, at bigint not null, patient_hash text, role_hash text not null, details text not null);
INSERT INTO "observations" VALUES(1,1797681600669,'YgrEqNAqHcdhb9AtGseGrNui','XS3sxvYOUOVUHnbImCBj3zx-','3.npyCDOt8qKuLjGRXCsvAFh_LjN6o68_T9juFgxAEyP2o1brdFVNbhIS6nfGSJga760glLKwx8DtXQavhac-pgumZd9QhT5-rAz9dXp-322_pdszFuzAsdoVmnpGAsFBuJ8QrTrPNSsCdkFCDktAUoKuBf4qZTTzhDhILlkYpBBNJFz_Dntl0e8OIrVbeprm_5MfT7w3Do32E4aYcyNgSkO2c35pUG_oe508xP70dvvI__R3XreFrPqlnXVRO1tZuQ30');
INSERT INTO "observations" VALUES(2,1797681600724,'YgrEqNAqHcdhb9AtGseGrNui','XS3sxvYOUOVUHnbImCBj3zx-','3.lfaPTw6NZPB1s6No6dBfvwu0Shy9LGGzkupwG8DYhFqI_glrpYtxLUX9-WKHaDPo9vgcIwTZzoU7SMRBP3eyWBGG-42lANzQhRX6LZX4uV1LzHfdOXTCAMQgoQlldMz4rx6jpgz84Bsilzs02inTHH37nYGrTglTHvNAXU_RCuHfma-FLuipfSF8SVBjy6y4En1kf5elpo22LMhv0TXuEerwd_b53hIi1Q5xxoQLBOqAwZ4sghtPivHuTM2_IG8dPxc');
CREATE TABLE schema_version (version integer primary key);
INSERT INTO "schema_version" VALUES(1);
INSERT INTO "schema_version" VALUES(2);
CREATE TABLE storage_keys (
      id integer primary key, purpose text not null, wrapped text not null);
INSERT INTO "storage_keys" VALUES(1,'lookup','TDqvGhO2AT9sEzJ0xhE87gNOilA-ZyQeRWC2GPcamX4EbYw3mSk3joXtIkk15JEABoQnOAXQYU6Lze0M');
INSERT INTO "storage_keys" VALUES(2,'chain','DEKvLQU63QjleAU5Vzlz4K7fX-rZ8tSx5sS03sHDJ3LtcgxQatTTkeMvaWY2hIsSmJO8h3ZxnfHe0mim');
INSERT INTO "storage_keys" VALUES(3,'data','rXgHJN7VcxRpsPK6K7sj9Ol0HDQdHGHMHaRZSgQMEblQS2dRBZYK0UNR6KJypHArzhnL4C6p9ZeatlHf');
CREATE TABLE sync_batches (
      run_id text not null references sync_runs on delete cascade, number integer not null,
      patient_hashes text not null, available_at bigint not null default 0,
      primary key (run_id, number));
CREATE TABLE sync_changes (
      list_id text not null, seq bigint not null, patient_hash text not null, at bigint not null,
      change text not null, primary key (list_id, seq),
      foreign key (list_id, patient_hash) references sync_patients on delete cascade);
INSERT INTO "sync_changes" VALUES('5436d2c1-749f-47da-af11-60dcdf6f56c8',1,'YgrEqNAqHcdhb9AtGseGrNui',1797681600690,'3.z1joSeDGxACZeFhpDTMZchi8DAFv_bOWXsY0buKRl2ZNRZ9Avwfuoi9Yf_UIillOM5jcmGZJCR8ZGrtJCkLuGmJ_vtwpoBK_YDPmGv-FFDrHa7jZiaa1gqoyGMQWVSkJwxSsWNoNFE1QgLW0-Ha7erCQdM9QMukI-zer4MhQ8gl0dodM864C02EqL3AgBLSJ166nirVknJcu');
CREATE TABLE sync_checkpoints (
      list_id text not null references sync_lists on delete cascade, seq bigint not null,
      token text not null, primary key (list_id, seq));
INSERT INTO "sync_checkpoints" VALUES('5436d2c1-749f-47da-af11-60dcdf6f56c8',1,'srZqoxSRRQX1');
CREATE TABLE sync_imports (
      list_id text primary key references sync_lists on delete cascade, id text not null,
      patients text not null);
CREATE TABLE sync_lists (
      id text primary key, client text not null, name text not null, context text not null,
      schedule text, time_zone text not null, webhook text, expires_at bigint not null,
      next_run_at bigint, last_change bigint not null, purged_through bigint not null,
      notified_through bigint not null, unique (client, name));
INSERT INTO "sync_lists" VALUES('5436d2c1-749f-47da-af11-60dcdf6f56c8','ehr','ward','3.aX0DqTHZkqoOpTXas-qovinsOfdUnBskiljZV1JAZ5kqoP5MMSgcEcSLkhNVXF-904hWGRgsGwmk1DwwGBZ5lG8d4OWg5U2Z2PG9GLsoYgYiOxtKu9fOq4nXEYMcoNlPOMTHPjZ1IkdQ3-spMm65J90z89hLYW--RkCisZhsHyCrg56gjpwTsbCqtAQELORjAS_KCUrC1zNY_9ZV1SWCLd9ASRdl_345C5D6Vprdem5gDDpLP2DtSPUlLtHCNg76kzkxqPJbjszzWvvQcy88j_M','30 3 * * *','Europe/Helsinki',NULL,1800273600387,1797730200000,1,0,1);
CREATE TABLE sync_patients (
      list_id text not null references sync_lists on delete cascade, patient_hash text not null,
      code text not null, fingerprints text, fetched_at bigint, failure text,
      primary key (list_id, patient_hash));
INSERT INTO "sync_patients" VALUES('5436d2c1-749f-47da-af11-60dcdf6f56c8','YgrEqNAqHcdhb9AtGseGrNui','3.Nn8CS-zxIF2APVq-W0UDr2GtRFPyQ8itNoAnyFLAdJFyAsgjmdy3','3.pD4KQiVskiebdBdrKD45csiUWDA7BMfbqrbQ9oG4jpBGeEkGRQyNqsOzTadS83-M4v6WIJL0hcFUHvjOydGqxemiBOCDypGuE9xBrpQFAraf_ohkPfP1IT1cEvLin05Tr1rzbm7rKnhNRE9SOInIUeZB_8M8ATHIDGqDh3R3EtXseunje6VWvPlaaOczEMaOAAKc1jo_Ol1QmzsfM2QA1j-UkjVjAiU411jkjs4hurx152lBJxp6WAV5OSyqm5vPwk5854u6gTJGGlZRMA-2WKt6U2qiGpPy4LRMx1ZwTIw2h2F-cz7sYEHc-Iz0ijGuXpys94LLMTgTY0myoYxj9CFa_Nj2QDuH2UuLfIvdys1giPc',1797681600618,NULL);
CREATE TABLE sync_runs (
      id text primary key, list_id text not null references sync_lists on delete cascade,
      state text not null, tick bigint, total integer not null, done integer not null,
      failed integer not null, error text, created_at bigint not null, updated_at bigint not null,
      finished_at bigint);
INSERT INTO "sync_runs" VALUES('92ef510b-72fd-46bc-959b-dcaf6fdd108f','5436d2c1-749f-47da-af11-60dcdf6f56c8','succeeded',NULL,1,1,0,NULL,1797681600441,1797681600693,1797681600693);
CREATE TABLE sync_snapshots (
      list_id text not null, patient_hash text not null, context_hash text not null,
      fetched_at bigint not null, answer text not null, observed_through bigint not null default 0, primary key (patient_hash, list_id),
      foreign key (list_id, patient_hash) references sync_patients on delete cascade);
INSERT INTO "sync_snapshots" VALUES('5436d2c1-749f-47da-af11-60dcdf6f56c8','YgrEqNAqHcdhb9AtGseGrNui','m7MAo9bp5E85B5J8nKsDYZCy',1797681600618,'3z.geq-nYvHGbuiNY41vQUpYoDV-DkvXJIyj9Y5ckc9OWGYbwVXNxtCOS66klEeuwlgn_CbfjuA4q9_cQsQeq5BUxmqEFnGna3hgL6mW0PGOl_dt-CPsMO9gKGeggoX0kpbkDS5JMP4XYQWiHBOD9kY1ROALj5k_4WpD2-5-AsvAOwAcMu-t0cwae-H4Jc4SujLwMsopmLsN8Z_hgff0YC3PnKUg7C3STBmOuT-wt91O9eIOO-on539PQFphMbxXbFePWn9UoDifFsm1aVw7acQn6PqeMUZBxRUVDNKUffu3U4Kd0EZmKGZEeCedix7crtum67oXLWPEKQDJJZtMwXImpMg3smTUJcDeXcYMtRWBNyYqQY5L7jfVCi2I_8PuvnmPqWaLsHX8JBMXRVoPAQKy4O7m_tzp5gK0GoOx9FOyN_YIzA2vlB8zcUXHOJCCc3LlO2CO34DEx5bcug2SEw9m8d_F2nviedRuY-sksQJgT8Y-t4jXj_URg9nN1kR7PVc4YXlJ35mw34YasO0zsuU0OEZDl4XnXxcTi99jYTmsgfEU_jfuSa1x5WBev6PR0qADjbjLmrL1hOBrAAux28Yzb6LVqWw94cUz9AIYYSHFBs3s6cfbqFWtCdQFUUmBriDoFxBXz85OvWVvzLZbaT_tudcqo-JHWAzzBL_oMLHg4UX_ZXLgTf2zlTY0m5y6aFy8WPKnc6MqViWDqzhVVQJyAfhda3xKYyUaO6Wkze76o0QwiK3CGORx8JUf4skIhVwvNnzROBwA72d0cygpuOuCo-s4jlbc4UMEyCjnf_-9iiNJtvz4K5904v235ylYDfo_VuC80r7l4ynVzlOyaB_CgUNcQk0bOFd6v-5xU35RNuOLh6uPiQ8cqWkXNzI2P2d17MdwmfQ9x7ryXZeQ6njp1_noXP3JuITINXVlLc3JWxXwQQ7jC1iamW-HYjREEI_dIz2TURZYN5pAsj8_CWch0pG2WBR6vGEaamHoE2w2NpLhHLpiQKLsFwbITiBofJfmfu0J7aIrKsqfyTIuFiIL6EtGuK36i_a7l_FKWX79oW2UDN0pJYfeCVkN9AG7AeJ3TlGruOtjYKY6SkPpONWRc4ACxdw3zs5xZtoj4bfKeKtcjB6xivrHRGEpuv4RhEVJXIbD7cVPeVgDNOYEDCK-oDg7geyJ6ZNSekGYRZvvD9TlCbbv5Rb516vMLWBNDUZycip5eOUeP7whlDizJPP5w3GyXWNVCPiQ7CE55xY8iBcBlNtvN0MDRedejBiBrnnwBND1_pB45qCkEm0IlAfaHmLYpOq96dv7KUmVA-i6Fs4opSoix9qsSXuhpuQtsc0UGv7FyV8fMZvfiXfE3TwBMDsQeoPBe-lYXJm9jyKibwOEyZ4tvuk6ObtsVG6Ylq2DZf0lV3SQIZUpps-Tw00Kd7VjYsA_wHIfnCAcOYG9dR63rEczu3S55ohURp4Te5Pqys0i3tKaHG9ztKwc1a3cq3FHzHvan5U4Eucg1CxE53gbHBMPyYqjSjgk4HO0cGED8l7vQmypA74EjSOHLFd7wxBH5DTnOJ35-Nq9GylNRfTjuDpob1JjtXtnVnMSzVus_VEfn9nQuGd0mkTcPxy3VyxSOkorzt0tjEJkYdDZL3mlp9RYvXDehvH-FXXA0_Sn2BY8ntIdgocugmxS4qfSDyLHAI_6C_lpqTb23MLF_NxeXdY3U6jIxf220VCu_OApcvou_J84p0uBWsMmu5PCquY2_8QuVNlcfSg2ZRwQoi2KdMH0-glKKshPNsRUAmiL94urZ65KmEA3yKtPmGxzDed6Y0HZ9dqShEbOlHyQOC_dwO49JjkM-lvNPrr9VZSRmnA63gI18w4ErQQO84p5cO6mH4GxaftggUFmlwJS2dGSPeUyQBjZaevMdRg53Xo-UkgTAr7lNSw1lnOCSos-mo72FgF2oLMpg_RYT4fmfSJlIpUSU8f-PRkvEAlhcUMSBETHL-p1Joh180MaS3CBZBvNqgzbOWgtwNHAJVHnpWZG-XjyuLGzCDCT3u3jQ',1);
CREATE TABLE webhook_outbox (
      id text primary key, list_id text not null references sync_lists on delete cascade,
      destination text not null, payload text not null, attempts integer not null,
      next_attempt_at bigint not null);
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
CREATE INDEX sync_batches_in_turn on sync_batches (number);
CREATE TRIGGER observations_move_head after insert on observations
      begin update observation_head set head = new.seq; end;
CREATE INDEX observations_by_patient on observations (patient_hash, seq);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('observations',2);
COMMIT;
