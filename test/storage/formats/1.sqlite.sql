-- Format 1, as the service stored it on 2026-12-19 under the tests' storage key. Never edit it.
PRAGMA foreign_keys = off;
BEGIN TRANSACTION;
CREATE TABLE audit_anchor (
      seq bigint primary key, mac text not null, signature text not null);
CREATE TABLE audit_log (
      seq integer primary key, at bigint not null,
      request_id text not null, address text, client text, organization text, patient_hash text,
      source text not null, outcome text not null, details text not null, mac text not null);
INSERT INTO "audit_log" VALUES(1,1797681601172,'eda7f3e6-f973-4ac4-aa53-1b551f0ae274','127.0.0.1','ehr','1.2.246.10.99999999.10.0',NULL,'database','success','3.hpUuhLAsIPjP4Y5JA2lR3lL31Zkx0H6cU_lwP140HN5ADQ9cXxfAxlOYtpLDUstJtqg-ESzGJE_4zYlRyC1zLxC737VjsihH3w8hXPMEb1Fs8iPBU_SFzQBzFOwnN5C7KhN4hQn9wKWZHP20RYepKS1QS3v71cp94373-XGg-pVL7wJVRl14BO8flQm-02M6FWzvoioq0il9FkI91WZ1XurW03Ctu2VStpMLkuK1F9McsZqIor3oigIzKTEBhqCw_49-_COuY_wNI8JXtOJnq34eGMzNP-hrVEjjNZGOC4iVONnFuSTNJab2SAv-eJj2yc-tBANVXPhncvQC7ivmfA','ef4da5cd41985593b6f16aec5410a0e3711f6fa4006268626669fc93cb71043e');
INSERT INTO "audit_log" VALUES(2,1797681601251,'0a744fc7-5709-4703-971f-81f6d6a2ef72','127.0.0.1','ehr',NULL,NULL,'database','success','3.QWuNrJHBeQqjPJq7cedg-Fdi15rTagBnw8_Xh4vPEWhlMwcnGUf0h9xnZl0YalvGObKHW1isYk-IduwZiIRRCzYXBt36_cAyVHS01Xai-K3IX8BNTuTpTA','1a66c800ab263d35b1724b864b34dde14525c7fb5d6a91ef7d326a4f6c0cfa68');
INSERT INTO "audit_log" VALUES(3,1797681601509,'088f6673-4814-4deb-9233-a8fabaaebbf5',NULL,'ehr','1.2.246.10.99999999.10.0','vjJBLcIc_NUAG_GGNYXl9D3Z','kanta','success','3.FHKvgWkMGWH29xEXxBJyTltLjAbc1r6YHHEdbyeL7DTxp-eJm5Mf54yG1MfDRXOMTmeQRSLtsVhCb1XW43FTzBUY6HfqKhnKnxOAzG6EffWqNXFKzloT-uRonR3kH50Q7XeZ2k6j7LKjC5NzdtOAnbgxzVjjYAvmbbL8S6SoMO0XnYcz2pENM1rkSmyHf9XgElgB9-RMRppoUcBAzFvN0UyrV29wErFl0oIMGFCUtEt8qA4GGvWe47Z4J13wxD8-IllD9Cp8Bnfsf2ZsvrM0D18Wthumgtql1rT8282_CITCgbllW4OJtrFK83W2jaevFenI2sZ1-HcVl_E0fXxRAz0fXJWa-ix0xrj7k7iTZ2Kc00SHVaD5xxkMRguSTjUEUg3LayObe9x39qGdsuJ5_bP0jxoGWX7uLAm0IrE5zIk_rIvhlaWWLsgcuwMS9dc9U6D44MwoDfjNmuDFPQf0qN6bMVmhoy8iyZVnvpvs7ZOg5HLVfljQCEqPgqQeXoVfgvuDbmhMf9AilcBi8CpDZJk-GSKfNCCVwvw0VvUmetUHKeHq5uI1qcpIZRreq97U4hFeUcAUBm0xEEqqnorhi59X_fI2XCg4TWPQKanDOkwHf01xFZ0tFqhwnLetDu_DbHSjpwKjmAA9YzVFSv5jmmG0D-Dv3Oxi8nF_htmkInx8aMx1VhYzphxU_sXmk6WuAo-yXXECDVxeu5yGzsZLFEthSXr-d4cJ_vlv6JYstZc5AAK-9RQiIPYzduHD6xzajDQ6F0DsvbuHux5J1S5C8e-BxxlhsFFEhjFHMfvSEco-Pg','5caab50a3abb0f529aa77b5fd42a991001fa6e17a8a572f932968f77bb44370f');
INSERT INTO "audit_log" VALUES(4,1797681601569,'35ce5767-453f-4753-a258-5f317a4384cf','127.0.0.1','ehr','1.2.246.10.99999999.10.0','vjJBLcIc_NUAG_GGNYXl9D3Z','cache','success','3.dTCim_BSvpRadYPlMTe9FYABMXsKbdO4xpDVlACjg-frGllypOPQVMDmnRj1In6zorSS6CsEHxElDwP-0-XN9Y361ctHG9yMMr8WcYieHlXjBNn3_3NDeYo_hAJfsz2L9UGqsSkJNJxRz5aSdbGBbq3_f1mkmurFOuSbnpopbKM3hRZ9C9Q7IK92ghrFDFny8GWebgRd5yPtGL5E5zzhde_NRc5e53RFAWKNO-Wa-QDPs3qXMwgYUWiJBzBvHXdJUuAhamvOQnzUSwhKullP6x7sl7embtDBSvnmkqVr0Vy-hH9XbdzH2wS6gbTf86ndvQAZg8FthyAlaLi5M7IO0LAZpA-ddUp9_H5Ja5ZlOrgtEchNtkTQtAF-WOCzcZiUjXeQOacM6QXTYK0pU1gBUI4UhMogJKmgu7THmtbzDzPrYoNmGlC9lwX4kTNxYL1Ox0XChyxLdOoUMmIADHGhBvb5s1eRCNxPTgWOkxHoUf1eiJn55iok4VQO4BHhkW1_ZTBfkAQNq3Zyr2z57I3pzwlADkcknSElPn-rOliG0avOPRsZ7hzn6xDVYSwDTUOZBqggDsC-3FgRy8ZYlhLkOwkeqz4eb8HLzaS8XpA_eCf4mBGR26p1Ma6j6o07ptXDYbmN0fzzoXoPcFldNZzmIGpGjv8T6d9ggYiVLb6193NGURkLHOUUPMj1N86_hnwacEcLIWdNCjK-dONNDPdpJzCIyHdNAdYh8rMvkjoSZ8lhYWauNyih2a5pIWefBBKojD7mvK53NAN9A1mN7fAJ_CqtAsbYrBGPp6GZQrYOKQ','8b827538927b3264f2ae39a2105e846acbe85fc709e94328fa05c9d1312c4df0');
CREATE TABLE schema_version (version integer primary key);
INSERT INTO "schema_version" VALUES(1);
CREATE TABLE storage_keys (
      id integer primary key, purpose text not null, wrapped text not null);
INSERT INTO "storage_keys" VALUES(1,'lookup','ZYsT2_4bj5jxxwai-XlbFPCp58ygQUY3CinCRPwTGDdIZ2ZZLW7XqlOc79X7GrVoCKAf9O4SdTaulzuR');
INSERT INTO "storage_keys" VALUES(2,'chain','uSbsTK_HGG0EzzS7UHxRfAk-OGRMkOoQdDx8_JaYKV_OfjWnHIMI3QNv52No9AWRMzdoRYucVJ53aj6U');
INSERT INTO "storage_keys" VALUES(3,'data','fpJ2WQ-Cf_rhWC7wpNPROmqqZQrRj1eK7b5ed5fAo7Bwn3fOo81KEDN6JsdNDZJfzhO3MPkIjdDhw8Uy');
CREATE TABLE sync_batches (
      run_id text not null references sync_runs on delete cascade, number integer not null,
      patient_hashes text not null, available_at bigint not null default 0,
      primary key (run_id, number));
CREATE TABLE sync_changes (
      list_id text not null, seq bigint not null, patient_hash text not null, at bigint not null,
      change text not null, primary key (list_id, seq),
      foreign key (list_id, patient_hash) references sync_patients on delete cascade);
INSERT INTO "sync_changes" VALUES('c5d1c2f4-f2ce-4d2f-95c9-cabfefab11d0',1,'vjJBLcIc_NUAG_GGNYXl9D3Z',1797681601543,'3.rvI6sI01AxYfXfhj9rWlvIRrNrM4QaEvsP4HawHZy8cR4_LRxoLIhFl1QANfedCjbDixA_UoyFX3P1v0bOeQumBCJ_Yfnt4wAfCyuLusiE5K7gSzkHQZlAaCL6mMxRNk684GMZY_hmI1K2HUz8m_Rnsdhm_nRkI41f7xaWH2vhuYbc84kLPlhNqsNy_h_uzpBx-u4nGRksTA');
CREATE TABLE sync_imports (
      list_id text primary key references sync_lists on delete cascade, id text not null,
      patients text not null);
CREATE TABLE sync_lists (
      id text primary key, client text not null, name text not null, context text not null,
      schedule text, time_zone text not null, webhook text, expires_at bigint not null,
      next_run_at bigint, last_change bigint not null, purged_through bigint not null,
      notified_through bigint not null, unique (client, name));
INSERT INTO "sync_lists" VALUES('c5d1c2f4-f2ce-4d2f-95c9-cabfefab11d0','ehr','ward','3.T_1lDCQrcFI111gYfgolgg-Ej27jCU1ptaBg_9ea3o7gCVZMRmWI0M_KZOCJfaYuVjH17dHLsI_HRbKsObZM11HUAb_EvPTYRpnP7Ae3qUAm6w9u11UBcb-IxsYpVhz8H70-5UMa9HrMebuPGUnyz693g6QwE1ER77xOVnm5oeSvOleqHU9ywxfzRipYLYGj4KLlP7vu0BgHLsV15eJjyFzXBFQIOv27Dr0Vd3RLBWKefBarlVb-jnKu4pGwAJYFQPVV8QX_HU9CmssQ7x7Yh5M','30 3 * * *','Europe/Helsinki',NULL,1800273601170,1797730200000,1,0,1);
CREATE TABLE sync_patients (
      list_id text not null references sync_lists on delete cascade, patient_hash text not null,
      code text not null, fingerprints text, fetched_at bigint, failure text,
      primary key (list_id, patient_hash));
INSERT INTO "sync_patients" VALUES('c5d1c2f4-f2ce-4d2f-95c9-cabfefab11d0','vjJBLcIc_NUAG_GGNYXl9D3Z','3.IIr5rH0wk9tY83VYJHdWy5ZZ5cV1xjBWNXy3rnbpCIsiDnkaHGJ5','3.TvJhalshrJslU7Wd9_H5h4R8FrhdiDN3as01HMYKMQoowvAfdwEuioJqBTC4UJjeC7e9vlybTxIDOioiBRcTYAieXbgfk81grqs3GbzRAy0bApz2SyTth6T9Akc1rQo9BrkEl2dYQ8m0Z7wOlMaJlTDo1v8QiR_ivMUGyuVcgF0BuURGjFLtKtQyJnTPOiFFP2s68UzYVpHZ-g5w3vKifCYeCNXdLvCwfAmAsADnLuzWog71t8ZgAaulwJpNECB1Fq1Eob3lsvK-nkQkKzPdHpZKLvIBqA6hY-ho2JR3w8-4ll79JPNE3tajlOO5TbknkMwrfNYPP8qjYy7vbK3E-w69LltdXw',1797681601371,NULL);
CREATE TABLE sync_runs (
      id text primary key, list_id text not null references sync_lists on delete cascade,
      state text not null, tick bigint, total integer not null, done integer not null,
      failed integer not null, error text, created_at bigint not null, updated_at bigint not null,
      finished_at bigint);
INSERT INTO "sync_runs" VALUES('088f6673-4814-4deb-9233-a8fabaaebbf5','c5d1c2f4-f2ce-4d2f-95c9-cabfefab11d0','succeeded',NULL,1,1,0,NULL,1797681601256,1797681601546,1797681601546);
CREATE TABLE sync_snapshots (
      list_id text not null, patient_hash text not null, context_hash text not null,
      fetched_at bigint not null, answer text not null, primary key (patient_hash, list_id),
      foreign key (list_id, patient_hash) references sync_patients on delete cascade);
INSERT INTO "sync_snapshots" VALUES('c5d1c2f4-f2ce-4d2f-95c9-cabfefab11d0','vjJBLcIc_NUAG_GGNYXl9D3Z','6fDcBniXcBUDNd4QcmPPcOHl',1797681601371,'3z.8eZcMcuxsZ5jyuljpy9Xwm9oqbFgBijFGXKiODTN6oHpMUU-l98hghV6l24rqXkwOGd0Gxl0aDGiO3MfvZE_Uzvk0l9l0V4fOH-STQiW0gB0RG8zDx0fnp8XR3i6hiiX3M_gsGVVGHB6wJ0hWAWbF1a_OlBa_32lxlEaBCDqjG8vUdoLRZ02a3Xhv7vY8KN4Eskz9M2LM5ic9fkMOFVLmOdlrRNi-HL7J2a1Ma_IAJNjjrpGGuD-klqI07uuwhomnhhwuiUdhihJyWd6ubBcgghrUwN8A8bV6PUtj07VOSAP7mWqj1LXr79EopYkqWQPj_yWKqhTqqHSCFz58FtqYSm4GXNS0ClMCczsyzD1PoGxHU1oqMxmrtCnpPfuwgh9wHxN7QIDgW8T3yidP6v17OKTYm13opFDE7Il7JTFaXowcr348uYbHqr0iu6y91lCQMLM2s8YVhZoj5nuMNB3lMQahEsm8Rti7otry7BAIgySZOiCyTIv7DhhvJkdEESGYQRZZ-VI5vSb7KMgVHQ84oEzPzuNZkGklzreN614B1OSV6imQnHMX_VAyYEZ7sZQZWRywiX7oiw8C_DW6MGyzuUOgzCsgJWL8uDB_wSVN9Qqk96C1e78spHw0AFSzIclBFXT5TOVUV4awYfx0Bo_IXBQf5fK7V1D7f3yb3vIQWCIkti-238xAIKjt6rMoTpURPp604LcIrjbidjhbYo6_YkPPvVNMIbsCMSbtIuayAN6av_s5mz5B-v8STLnI9kTFTFNEVJCekEvOUlK1PXnYM84HodVbHQf_G83s3AuHKMM64wCVJoDRjL5CHjbWEs9GWwHSDJ8LtrDOpdud4peteh0IBXI-L6ZT5-dRmKU8SMooI16S-9s5nfExcq5C_Pd7MIJ7asK9b9YQLBiE6h2TkIZDUOe1DOTt7RokyoPRALke252DiupghqOtLlzTWzdZ8v-6ewRyszAVjkqeJ5xq6eO-ihmOKNnNa63U98MgmByhtrriPXyaCiAs8ecIY7fDwOhTYJjF0w-IXdG9DWAY0VxJ21b2HnZROsg4vqHIGoMXKgLLgFwVNLAOagopkv2C2FD7omQFLrAtwYhmdPjul_K2YQYvwQ7jK8wTuOqV2cVxKfhA2fMxSz6IM7lS6XPBoDAoiBSoDiOzIIIFzHXWWzZWtap5UtrIeiSHgAFUXt_BprwYhx56--LgIvcmKzUOCylmMzeWwLfZshZrRJDeY3NNtOoS9W1-IgUXgv00fQWxXileDGOIkj0pNiY2W2b9nakgKtp7tWEOpu593qlb7vH5P5MvKbAI315owkFnWdT3oKPTZJFTH24f3gZMBYT5kEClopasDn-vWY00lmxsZLCdOZYE4knb-I8D_SPLwoOqXniUflYguve5tu_NA6cq7s3ycbVqW606nJi8YTTHbsuHLarGPsEiQ7m_WIS8f-ngI6stmJ7Yf5rxpgjET_9m96SeVFL3gIsliwsSq5BF8kYM4K_UFQmfqpwQpzgVsyCY9IFmjgcn47edUbFFWKcjD9Sn6b9b7c7I3vOOCDuodr3iAbkmbr8MUJ0iXesgPWJgDAzy2f-wWdmqzRg19wT7pO_1dQTFsg1r5OT39hxo68U--v0Lz5RhGzKq5UsZmDcdlU0YmRvV9AAymzcngjEIHA-2dlRuFoQ_4_1Rs_hup8UXN1OSWLKNNtYGgvx-6gXmgKKNC_NbQGmfny8u8O-O4Vz_nOUyJ5Yy_gTEj9UOn9Y3NMPL5TfSayCqU1Yy7ZoIuHsEIleKy9lSOd_NuqQuFY5Sh1up_1lMgXmdJsb49uBedNn7nvaV_4IXYFTYW9VCrI5VA3obykONKVavEbd2XBjjgY2YekNxb-8461PSvtiZvBlQd2Be8jCJJS8TZJ2_2_xREiP8JXt4wqnNilMwv3uxH3ARAjiLabz5Se60imi9DQPqhw3ChhDrFz2blNIBFgmzgn_C4WknSiCiZ-FHyXt-tybhup-IS8d_7-PUDT35fBLq0yFtMgEAwESj19avKRaOW057ixSbzbTpBcf0YiUwVLgGmFBkiNvGM7ysIObzGmAF_vLMy4');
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
COMMIT;
